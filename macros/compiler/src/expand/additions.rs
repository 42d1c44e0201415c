//! The code that is generated for the modules of a marked item.

use ferroshade_syntax::convert::Converter;
use ferroshade_syntax::name::{Map, Name, intern};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Item;

use super::{instantiate, reload, report};
use crate::compiled::{Checks, Compiled};
use crate::link::ident;
use crate::pipeline::Outcome;
use crate::signature::entry::Entry;
use crate::source::{self, Site};
use crate::{cpu, glue};

/// What to append to each module of the marked item. The empty path means beside the item.
pub type Additions = Map<Vec<Name>, TokenStream>;

/// Appends `tokens` to `module`.
pub fn add(additions: &mut Additions, module: Vec<Name>, tokens: TokenStream) {
    additions.entry(module).or_default().extend(tokens);
}

/// The host side of `items`, which is made from their syntax alone.
pub fn for_items(krate: &TokenStream, items: &[(Vec<String>, Item)]) -> Additions {
    let mut additions = Additions::default();
    for (module, item) in items {
        let tokens = match item {
            Item::Fn(function) => Entry::parse(function).map_or_else(TokenStream::new, |entry| {
                glue::entry_module(krate, &entry, |aliases| {
                    let mut items = cpu::entry_items(krate, &entry, aliases);
                    let callback = entry.is_generic().then(|| instantiate::callback(&entry));
                    items.inside.extend(callback);
                    items
                })
            }),
            _ => [glue::for_item(krate, item), cpu::for_item(krate, item)]
                .into_iter()
                .collect(),
        };
        let module = module
            .iter()
            .map(|name| intern(name.trim_start_matches("r#")));
        add(&mut additions, module.collect(), tokens);
    }
    additions
}

/// Adds what the compiler made to the modules that it belongs in.
pub fn add_results(
    krate: &TokenStream,
    (outcome, site): (&mut Outcome, Option<Site>),
    converter: &mut Converter,
    additions: &mut Additions,
) {
    for (path, compiled) in outcome.output.each() {
        complete(compiled, (site, &path), &converter.spans);
    }
    for (instance, &waits) in outcome
        .output
        .instances
        .iter()
        .zip(&outcome.twins.instances)
    {
        let name = ident(instance.name, Span::call_site());
        let results = glue::compiled(krate, &quote!(#name::Instance), &instance.compiled);
        let waits = quote!(impl #name::Instance { const MAY_WAIT: bool = #waits; });
        add(additions, Vec::new(), quote!(#results #waits));
    }
    for (module, twins) in cpu::linked(krate, std::mem::take(&mut outcome.twins), converter) {
        add(additions, module, twins);
    }
    for (path, compiled) in &outcome.output.entries {
        let mut module = path.clone();
        let name = ident(module.pop().unwrap_or("_"), Span::call_site());
        add(
            additions,
            module,
            glue::compiled(krate, &quote!(#name::Shader), compiled),
        );
    }
    for absent in &outcome.absent {
        let check = absent.confirmation(|position| report::locate(&converter.spans, position));
        add(additions, absent.module.clone(), check);
    }
    if let Some((module, wgsl)) = &outcome.output.library {
        add_library(module, wgsl, additions);
    }
}

/// Adds what only the macro's own thread can tell to `compiled`, the entry point at `path` from `site`.
fn complete(compiled: &mut Compiled, (site, path): (Option<Site>, &[Name]), spans: &[Span]) {
    if let Checks::Text(_, tokens) = &mut compiled.checks {
        for (span, parts) in tokens.iter_mut().filter(|token| !token.0.is_none()) {
            let (line, column) = source::locate(*span).unwrap_or_else(|| {
                let span = report::locate(spans, span.first);
                (
                    format!("{}:{}", span.file(), span.start().line),
                    span.start().column + 1,
                )
            });
            parts[1] = format!("{line}:{column}");
        }
    }
    if cfg!(feature = "hot-reload") {
        reload::publish(site, path, compiled);
    }
}

/// Gives the marked `module` its `WGSL`.
pub fn add_library(module: Name, wgsl: &str, additions: &mut Additions) {
    let constant = quote! {
        /// The WGSL of this module's public functions that are not generic and take plain values.
        #[allow(dead_code)]
        pub const WGSL: &::core::primitive::str = #wgsl;
    };
    add(additions, vec![module], constant);
}
