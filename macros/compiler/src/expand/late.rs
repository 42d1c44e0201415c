//! `link!`: the second expansion, once rustc has fetched what a unit names outside itself.

use ferroshade_syntax::codec::{Codec, Reader};
use ferroshade_syntax::convert::Converter;
use ferroshade_syntax::name::Name;
use proc_macro2::{Span, TokenStream, TokenTree};

use super::additions::{Additions, add_results};
use super::{configure, report};
use crate::cpu;
use crate::link::{self, Bundle, Request};
use crate::pipeline::{self, Caller, Job};
use crate::resolve::Sources;
use crate::unit::Link;

/// Expands `link! { {crate} request {source} bundles.. }`.
pub fn link(input: TokenStream) -> TokenStream {
    finish(input)
        .unwrap_or_else(|message| syn::Error::new(Span::call_site(), message).into_compile_error())
}

fn finish(input: TokenStream) -> Result<TokenStream, String> {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let [
        TokenTree::Group(krate),
        request,
        TokenTree::Group(source),
        bundles @ ..,
    ] = tokens.as_slice()
    else {
        return Err("this macro only serves `#[shader]`".into());
    };
    let mut bundle = Bundle::default();
    bundles.iter().try_for_each(|token| bundle.absorb(token))?;
    let (keys, group) = match Request::decode(&mut Reader::new(&link::text(request), 0)) {
        Request::Relay { name } => return Ok(link::relay(name, &bundle)),
        Request::Finish { keys, group } => (keys, group),
    };
    add_links(&mut bundle, keys);
    let mut expansion = link::exports(&group, &bundle);
    if group.compiles {
        expansion.extend(generate(
            &krate.stream(),
            source.stream(),
            &bundle,
            &group.module,
        )?);
    }
    Ok(expansion)
}

/// Compiles what belongs in one `module` of the first unit of `bundle`, whose tokens are `source`.
fn generate(
    krate: &TokenStream,
    source: TokenStream,
    bundle: &Bundle,
    module: &[Name],
) -> Result<TokenStream, String> {
    let (texts, links, own_spans) = (bundle.texts(), bundle.links.clone(), bundle.first().1);
    let job = Job {
        caller: Caller::Link { module, own_spans },
        is_well_formed: true,
        validates: true,
        may_unpin: false,
    };
    let outcome = pipeline::run(&job, || Sources::new(Bundle::decode(&texts), links));
    let needs_spans = !outcome.errors.is_empty() || !outcome.absent.is_empty();
    let spans = if needs_spans {
        bundle.spans()
    } else {
        Vec::new()
    };
    let mut additions = Additions::default();
    add_results(krate, &outcome, &spans, &mut additions);
    let mut generated: TokenStream = additions.into_values().collect();
    if !outcome.twins.is_empty() {
        generated.extend(for_cpu(krate, source, outcome.twins)?);
    }
    generated.extend(report::report(&outcome.errors, &spans));
    Ok(generated)
}

/// Twins are made from the user's syntax, so the unit is converted again, to the same spans.
fn for_cpu(
    krate: &TokenStream,
    source: TokenStream,
    plan: cpu::Plan,
) -> Result<TokenStream, String> {
    let (item, config) = configure::take_answers(source);
    let mut converter = Converter::new(config);
    converter.unit(syn::parse2(item).map_err(|error| error.to_string())?);
    Ok(cpu::linked(krate, plan, &mut converter)
        .into_values()
        .collect())
}

/// Links the first unit's paths to the targets, which come in the order in which they were asked for.
fn add_links(bundle: &mut Bundle, keys: Vec<Name>) {
    let from = bundle.first().0;
    for (path, target) in keys.into_iter().zip(std::mem::take(&mut bundle.targets)) {
        if !bundle
            .links
            .iter()
            .any(|link| link.from == from && link.path == path)
        {
            bundle.links.push(Link {
                from,
                path,
                to: target.unit,
                position: target.position,
            });
        }
    }
}
