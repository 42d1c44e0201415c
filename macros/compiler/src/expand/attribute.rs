//! `#[shader]`: the first expansion, which is the only one for a unit that names nothing outside.

use ferroshade_syntax::ast;
use ferroshade_syntax::convert::Converter;
use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::additions::{self, Additions, add, add_results};
use super::{arguments, configure, host, outline, prepare, reemit, report};
use crate::cpu;
use crate::error::{Error, Errors};
use crate::link::{self, Bundle, Fetcher};
use crate::pipeline::{self, Caller, Job};
use crate::resolve::Sources;
use crate::unit::Unit;

/// Expands `#[shader(arguments)] item`.
pub fn shader(arguments: TokenStream, item: TokenStream) -> TokenStream {
    expand(&arguments, &item, &[]).unwrap_or_else(|error| {
        let (item, error) = (
            reemit::reemit(configure::take_answers(item).0, &Additions::default()),
            error.into_compile_error(),
        );
        quote!(#item #error)
    })
}

fn expand(
    arguments: &TokenStream,
    asked: &TokenStream,
    doubles: &[Span],
) -> syn::Result<TokenStream> {
    let (item, config) = &mut configure::take_answers(asked.clone());
    let (item, config) = (&*item, std::mem::take(config));
    let krate = arguments::crate_path(arguments.clone())?;
    let pinned = prepare(item.clone(), doubles)?;
    let (parsed, syntax_error) = outline::parse(&pinned)?;
    arguments::check_kind(&parsed)?;
    let mut converter = Converter::new(config);
    let items = converter.unit(parsed);
    if !converter.config.unanswered.is_empty() {
        return Ok(configure::ask(&krate, arguments, item, &converter.config));
    }
    if converter.config.same_contexts.is_empty()
        && let Some(contexts) = converter.outer_contexts.in_question()
    {
        let config = &converter.config;
        return Ok(configure::ask_about_hygiene(
            &krate, arguments, item, config, &contexts,
        ));
    }
    let job = Job {
        caller: Caller::Attribute,
        is_well_formed: converter.errors.is_empty() && syntax_error.is_none(),
        validates: true,
        may_unpin: doubles.is_empty(),
    };
    let unit = host::unit(items, converter.has_cpu_only, item);
    let (additions, errors, doubles) = generate(&krate, &job, unit, &pinned, &mut converter);
    if !doubles.is_empty() {
        return expand(arguments, asked, &doubles);
    }
    let mut expansion = reemit::reemit(pinned, &additions);
    let malformed = converter
        .errors
        .into_iter()
        .map(syn::Error::into_compile_error);
    expansion.extend(report::apart(malformed.collect()));
    expansion.extend(report::report(&errors, &converter.spans));
    expansion.extend(syntax_error.as_ref().map(left_to_rustc));
    Ok(expansion)
}

/// Compiles `unit` or starts its linking. `converter` has made it from `source`.
fn generate(
    krate: &TokenStream,
    job: &Job<'_>,
    unit: Unit,
    source: &TokenStream,
    converter: &mut Converter,
) -> (Additions, Vec<Error>, Vec<Span>) {
    let (id, is_in_module) = (unit.id, unit.surroundings.is_in_module);
    let mut additions = additions::for_items(krate, &converter.host_items);
    let mut outcome = pipeline::run(job, || Sources::new(vec![unit], Vec::new()));
    for (module, twins) in cpu::linked(krate, std::mem::take(&mut outcome.twins), converter) {
        add(&mut additions, module, twins);
    }
    add_results(krate, &outcome, &converter.spans, &mut additions);
    if !outcome.encoded.is_empty() {
        let own = Bundle::of_unit(id, &outcome.encoded, &converter.spans);
        for group in outcome
            .links
            .groups
            .iter()
            .filter(|group| group.needs.is_empty())
        {
            add(
                &mut additions,
                group.module.clone(),
                link::exports(group, &own),
            );
        }
        Fetcher {
            krate,
            plan: &outcome.links,
            own: &own,
            source: &configure::with_answers(source, &converter.config),
            spans: &converter.spans,
            additions: &mut additions,
            is_in_module,
            names_made: 0,
        }
        .fetch_all();
    }
    for (module, assumption) in &outcome.links.assumptions {
        let span = report::locate(&converter.spans, assumption.span.first);
        add(
            &mut additions,
            module.clone(),
            link::confirmations(krate, assumption, span),
        );
    }
    let doubles = outcome.doubles.iter();
    let doubles = doubles.map(|span| report::locate(&converter.spans, span.first));
    (additions, outcome.errors, doubles.collect())
}

/// A syntax error, shown only if rustc, which words them better, finds none.
fn left_to_rustc(error: &syn::Error) -> TokenStream {
    let mut errors = Errors::default();
    errors.doubt(ast::Span { first: 1, last: 1 }, error.to_string());
    report::report(&errors.list, &[error.span()])
}
