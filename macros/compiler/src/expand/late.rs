//! `link!`: the second expansion, once rustc has fetched what a unit names outside itself.

use ferroshade_syntax::codec::{Codec, Reader};
use ferroshade_syntax::convert::Converter;
use ferroshade_syntax::name::Name;
use proc_macro2::{Span, TokenStream, TokenTree};

use super::{Additions, add_results, configure, report};
use crate::compile::{Output, check_unit, compile, on_large_stack};
use crate::cpu;
use crate::error::Error;
use crate::link::{self, Bundle, Group, Link, Request};
use crate::resolve::Sources;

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
        let (texts, links, own_spans) = (bundle.texts(), bundle.links.clone(), bundle.first().1);
        let (output, twins, errors) =
            on_large_stack(|| compile_group(&texts, links, own_spans, &group)).unwrap_or_else(
                |message| {
                    (
                        Output::default(),
                        cpu::Plan::default(),
                        vec![Error::internal(message)],
                    )
                },
            );
        let mut additions = Additions::default();
        let needs_spans = !errors.is_empty() || !output.absent.is_empty();
        let spans = if needs_spans {
            bundle.spans()
        } else {
            Vec::new()
        };
        add_results(&krate.stream(), output, &spans, &mut additions);
        expansion.extend(additions.into_values());
        if !twins.is_empty() {
            expansion.extend(for_cpu(&krate.stream(), source.stream(), twins)?);
        }
        expansion.extend(report::report(&errors, &spans));
    }
    Ok(expansion)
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

fn compile_group(
    texts: &[(String, u32)],
    links: Vec<Link>,
    own_spans: u32,
    group: &Group,
) -> (Output, cpu::Plan, Vec<Error>) {
    let sources = Sources::new(Bundle::decode(texts), links);
    let mut program = check_unit(&sources);
    // The outermost module's expansion reports what is wrong with the unit as a whole, as those of
    // the other units do for them.
    let is_outermost = group.module.len() <= 1;
    program.errors.list.iter_mut().for_each(|error| {
        error.left_to_rustc |= !is_outermost || error.labels[0].0.first > own_spans
    });
    program.errors.own_spans = Some(own_spans);
    let output = compile(&mut program, true, Some(&group.module));
    let twins = cpu::plan(&mut program, &output.entries, Some(&group.module));
    (output, twins, program.errors.list)
}
