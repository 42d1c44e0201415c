//! The two macros: `#[shader]`, and the hidden `link!` that finishes what it could not.

mod arguments;
mod configure;
mod host;
mod late;
mod outline;
mod prepare;
mod reemit;
mod report;

use ferroshade_syntax::ast;
use ferroshade_syntax::codec::Codec;
use ferroshade_syntax::convert::Converter;
use ferroshade_syntax::name::{Map, Name, intern};
pub use late::link;
pub use prepare::prepare;
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::compile::{Output, check_unit, compile, on_large_stack};
use crate::error::{Error, Errors};
use crate::link::{self, Bundle, Fetcher, Plan, Unit, ident};
use crate::resolve::Sources;
use crate::{cpu, glue};

/// What to append to each module of the marked item. The empty path means beside the item.
type Additions = Map<Vec<Name>, TokenStream>;

/// What can be worked out from one unit alone.
#[derive(Default)]
struct Analysis {
    plan: Plan,
    /// Empty if the unit has to be linked first.
    output: Output,
    /// Likewise.
    twins: cpu::Plan,
    errors: Vec<Error>,
    /// The unit as text, if another expansion is going to need it.
    encoded: String,
}

/// Expands `#[shader(arguments)] item`.
pub fn shader(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let (item, config) = configure::take_answers(item);
    expand(arguments, &item, config).unwrap_or_else(|error| {
        let (item, error) = (
            reemit::reemit(item, &Additions::default()),
            error.into_compile_error(),
        );
        quote!(#item #error)
    })
}

fn expand(
    arguments: TokenStream,
    item: &TokenStream,
    config: ferroshade_syntax::cfg::Config,
) -> syn::Result<TokenStream> {
    let krate = arguments::crate_path(arguments.clone())?;
    let pinned = prepare(item.clone())?;
    let (parsed, syntax_error) = outline::parse(&pinned)?;
    arguments::check_kind(&parsed)?;
    let mut converter = Converter::new(config);
    let items = converter.unit(parsed);
    if !converter.config.unanswered.is_empty() {
        return Ok(configure::ask(&krate, &arguments, item, &converter.config));
    }
    let unit = host::unit(items, converter.has_cpu_only, item);
    let (id, is_in_module, mut additions) = (
        unit.id,
        unit.surroundings.is_in_module,
        Additions::default(),
    );
    for (module, item) in &converter.host_items {
        let beside = additions
            .entry(
                module
                    .iter()
                    .map(|name| intern(name.trim_start_matches("r#")))
                    .collect(),
            )
            .or_default();
        beside.extend([glue::for_item(&krate, item), cpu::for_item(&krate, item)]);
    }
    let is_well_formed = converter.errors.is_empty() && syntax_error.is_none();
    let Analysis {
        plan,
        output,
        twins,
        errors,
        encoded,
    } = on_large_stack(|| analyse(unit, is_well_formed)).unwrap_or_else(|message| Analysis {
        errors: vec![Error::internal(message)],
        ..Analysis::default()
    });
    for (module, generated) in cpu::linked(&krate, twins, &mut converter) {
        additions.entry(module).or_default().extend(generated);
    }
    let spans = converter.spans;
    add_results(&krate, output, &spans, &mut additions);
    if !encoded.is_empty() {
        let own = Bundle::of_unit(id, &encoded, &spans);
        for group in plan.groups.iter().filter(|group| group.needs.is_empty()) {
            additions
                .entry(group.module.clone())
                .or_default()
                .extend(link::exports(group, &own));
        }
        Fetcher {
            krate: &krate,
            plan: &plan,
            own: &own,
            source: &configure::with_answers(&pinned, &converter.config),
            spans: &spans,
            additions: &mut additions,
            is_in_module,
            names_made: 0,
        }
        .fetch_all();
    }
    for (module, assumption) in &plan.assumptions {
        let check = link::confirmations(
            &krate,
            assumption,
            report::locate(&spans, assumption.span.first),
        );
        additions.entry(module.clone()).or_default().extend(check);
    }
    // Pinned literals would only add rustc's complaints to ours about an `f64`.
    let mentions_f64 = errors
        .iter()
        .any(|error| error.labels[0].1.contains("`f64`"));
    let mut expansion =
        reemit::reemit(if mentions_f64 { item.clone() } else { pinned }, &additions);
    let malformed = converter.errors.into_iter();
    expansion.extend(report::apart(
        malformed.map(syn::Error::into_compile_error).collect(),
    ));
    expansion.extend(report::report(&errors, &spans));
    expansion.extend(syntax_error.as_ref().map(left_to_rustc));
    Ok(expansion)
}

/// A syntax error, shown only if rustc, which words them better, finds none.
fn left_to_rustc(error: &syn::Error) -> TokenStream {
    let mut errors = Errors::default();
    errors.doubt(ast::Span { first: 1, last: 1 }, error.to_string());
    report::report(&errors.list, &[error.span()])
}

fn analyse(unit: Unit, is_well_formed: bool) -> Analysis {
    let sources = Sources::new(vec![unit], Vec::new());
    let mut program = check_unit(&sources);
    let mut analysis = Analysis {
        plan: Plan::new(&mut program),
        ..Analysis::default()
    };
    if !analysis.plan.foreign.is_empty()
        || analysis
            .plan
            .groups
            .iter()
            .any(|group| !group.exports.is_empty())
    {
        sources.units[0].encode(&mut analysis.encoded);
    }
    if !is_well_formed {
        // What is missing after a malformed attribute would give errors of its own.
        analysis
            .plan
            .groups
            .iter_mut()
            .for_each(|group| group.compiles = false);
        analysis.output.library =
            crate::compile::library_module(&program).map(|module| (module, String::new()));
    } else if analysis.plan.foreign.is_empty() {
        analysis.output = compile(&mut program, true, None);
        analysis.twins = cpu::plan(&mut program, &analysis.output.entries, None);
        analysis.errors = program.errors.list;
    }
    analysis
}

/// Adds what the compiler made to the modules that it belongs in.
fn add_results(krate: &TokenStream, output: Output, spans: &[Span], additions: &mut Additions) {
    for (mut path, compiled) in output.entries {
        let name = ident(path.pop().unwrap_or("_"), Span::call_site());
        additions
            .entry(path)
            .or_default()
            .extend(glue::compiled(krate, &quote!(#name), &compiled));
    }
    for absent in output.absent {
        let check = absent.confirmation(|position| report::locate(spans, position));
        additions.entry(absent.module).or_default().extend(check);
    }
    if let Some((module, wgsl)) = output.library {
        additions.entry(vec![module]).or_default().extend(quote! {
            /// The WGSL of this module's public functions that are not generic and take plain values.
            #[allow(dead_code)]
            pub const WGSL: &::core::primitive::str = #wgsl;
        });
    }
}
