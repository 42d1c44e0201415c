//! The expansion of `#[shader]`.

mod reemit;

use ferroshade_syntax::marks::{self, Mark};
use proc_macro2::TokenStream;
use quote::quote;

use crate::{cpu, glue};

/// Expands `#[shader(arguments)] item`.
pub fn shader(_arguments: TokenStream, item: TokenStream) -> TokenStream {
    let krate = quote!(::ferroshade);
    let mut edits = reemit::Edits::default();
    if let Ok(parsed) = syn::parse2(item.clone()) {
        add_glue(&krate, &parsed, &mut Vec::new(), &mut edits);
    }
    reemit::reemit(item, &edits)
}

fn add_glue(
    krate: &TokenStream,
    item: &syn::Item,
    path: &mut Vec<String>,
    edits: &mut reemit::Edits,
) {
    match item {
        syn::Item::Mod(module) => {
            path.push(module.ident.to_string());
            for inner in module.content.iter().flat_map(|content| &content.1) {
                add_glue(krate, inner, path, edits);
            }
            path.pop();
        }
        syn::Item::Fn(function) if marks::has(&function.attrs, Mark::CpuOnly) => {}
        _ => {
            let beside = edits.additions.entry(path.clone()).or_default();
            beside.extend(glue::for_item(krate, item));
            beside.extend(cpu::for_item(krate, item));
        }
    }
}
