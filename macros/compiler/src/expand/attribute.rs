//! `#[shader]`: the first expansion, which is the only one for a unit that has no foreign path.

use std::ops::Range;

use ferroshade_syntax::ast;
use ferroshade_syntax::convert::Converter;
use ferroshade_syntax::pin::prepare;
use proc_macro2::{LineColumn, TokenStream};
use quote::quote;

use super::additions::{self, Additions, add, add_results};
use super::configure::{self, Setting};
use super::host::{self, Location};
use super::{arguments, editor, late, outline, reemit, report};
use crate::error::Error;
use crate::link;
use crate::pipeline::{self, Caller, Job, Outcome};
use crate::resolve::Sources;
use crate::source::invocation;
use crate::unit::{Target, Unit};

/// Expands `#[shader(arguments)] item`.
pub fn shader(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let (item, mut setting) = configure::take_answers(item);
    let expanded = arguments::crate_path(arguments.clone()).and_then(|krate| {
        let call = Call {
            krate,
            arguments,
            item: &item,
        };
        match invocation::is_editor() {
            true => editor::expand(&call, &setting),
            false => expand(&call, &mut setting, &[]),
        }
    });
    expanded.unwrap_or_else(|error| {
        let (item, error) = (
            reemit::reemit(item, &Additions::default()),
            error.into_compile_error(),
        );
        quote!(#item #error)
    })
}

/// What `#[shader]` was given.
pub struct Call<'c> {
    /// The path of the `ferroshade` crate.
    pub krate: TokenStream,
    pub arguments: TokenStream,
    pub item: &'c TokenStream,
}

/// The float literals in the ranges of `doubles` are left without a suffix.
fn expand(
    call: &Call<'_>,
    setting: &mut Setting,
    doubles: &[Range<LineColumn>],
) -> syn::Result<TokenStream> {
    let mut pinned = prepare(call.item.clone(), doubles)?;
    let (parsed, syntax_error) = outline::parse(&pinned)?;
    let name = arguments::check_kind(&parsed)?;
    let location = setting.locate(&name, call.item)?;
    let (mut converter, unit) = setting.convert(parsed);
    if let Some(question) = configure::ask(call, setting, &converter) {
        return Ok(question);
    }
    let job = Job {
        caller: Caller::Attribute,
        is_well_formed: converter.errors.is_empty() && syntax_error.is_none(),
        validates: true,
        may_unpin: doubles.is_empty(),
    };
    let kept = location
        .site()
        .is_none()
        .then(|| unit.kept(converter.spans.len() as u32, host::call_site()));
    let mut outcome = pipeline::run(&job, || {
        Sources::new(unit, Some(host::own_crate()), location.site(), false)
    });
    let range = |(first, extent)| report::range(&converter.spans, first, extent);
    if !outcome.doubles.is_empty() {
        let doubles = Vec::from_iter(outcome.doubles.iter().map(|&span| range((span, span))));
        return expand(call, setting, &doubles);
    }
    if !outcome.for_host.is_empty() {
        let loose = outcome
            .for_host
            .iter()
            .copied()
            .map(range)
            .chain(doubles.iter().cloned());
        pinned = prepare(call.item.clone(), &Vec::from_iter(loose))?;
    }
    refuse_mixed_literals(&mut outcome, &converter, doubles);
    let mut additions = additions::for_items(&call.krate, &converter.host_items);
    add_links(call, location, &outcome.links, &converter, &mut additions);
    if let Some(kept) = kept.filter(|_| !outcome.links.exports.is_empty()) {
        add(
            &mut additions,
            Vec::new(),
            host::keep(Unit::key(location.id), kept),
        );
    }
    late::start(call, setting, &outcome.links, &pinned, &mut additions);
    add_results(
        &call.krate,
        (&mut outcome, location.site()),
        &mut converter,
        &mut additions,
    );
    let malformed = converter
        .errors
        .into_iter()
        .map(syn::Error::into_compile_error);
    let syntax_error = syntax_error.map(|it| {
        report::report(
            &[Error::doubt(ast::Span::at(1), it.to_string())],
            &[it.span()],
        )
    });
    let mut expansion = reemit::reemit(pinned, &additions);
    expansion.extend([
        location.confirmation(),
        host::bookkeeping(),
        report::apart(malformed.collect()),
    ]);
    expansion.extend(report::report(&outcome.errors, &converter.spans));
    expansion.extend(syntax_error);
    Ok(expansion)
}

/// Refuses a literal in a macro that one call makes an `f64`, and another leaves open. It has lost its
/// suffix for both.
fn refuse_mixed_literals(
    outcome: &mut Outcome,
    converter: &Converter,
    doubles: &[Range<LineColumn>],
) {
    for &span in outcome.defaulted.iter().filter(|_| !doubles.is_empty()) {
        let start = report::locate(&converter.spans, span.first).start();
        if doubles.iter().any(|range| range.contains(&start)) {
            let message = "this literal is an `f64` in one use, and nothing gives it a type in another; give that one a type";
            outcome.errors.push(Error::refusal(span, message.into()));
        }
    }
}

/// Adds the macros of the unit's items, and the confirmations of what it has assumed.
fn add_links(
    call: &Call<'_>,
    location: Location,
    plan: &link::Plan,
    converter: &Converter,
    additions: &mut Additions,
) {
    for (vis, path) in plan.exports.iter().cloned() {
        let (krate, unit) = (host::own_crate().id, location.id);
        add(
            additions,
            path[..path.len() - 1].to_vec(),
            link::export(vis, Target { krate, unit, path }),
        );
    }
    for (module, assumption) in &plan.assumptions {
        let span = report::locate(&converter.spans, assumption.span.first);
        add(
            additions,
            module.clone(),
            link::confirmations(&call.krate, assumption, span),
        );
    }
}
