//! Has rustc confirm what a unit took names to mean that it could not see.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

use super::ident;
use crate::resolve::{Assumption, Claim};

/// Code that compiles exactly if `assumption` is right. `span` is where the name was first used.
pub fn confirmations(krate: &TokenStream, assumption: &Assumption, span: Span) -> TokenStream {
    let span = Span::call_site().located_at(span);
    let name = ident(assumption.name, span);
    let steps = assumption.path.iter().map(|name| ident(name, span));
    let glob = (!assumption.path.is_empty()).then(|| quote!(use #(#steps::)* *;));
    let outer = quote!(AGlobInThisBlockHidesTheOuterName_ImportItByNameOrRenameOne);
    let probe = match assumption.claim {
        Claim::Item | Claim::Member => return library_item(krate, assumption, span),
        Claim::Agrees => quote!(#glob use #name as _;),
        // A constant of this name would make the pattern compare where we made it bind.
        Claim::Binds => quote!(#glob let #name = ();),
        Claim::NoValue => quote! {
            struct #outer;
            const #name: #outer = #outer;
            let _: #outer = { #glob #name };
        },
        Claim::NoType => quote! {
            struct #outer;
            type #name = #outer;
            { #glob let _: #name = #outer; }
        },
    };
    quote!(#[allow(dead_code, unused_imports, nonstandard_style, clippy::all, clippy::pedantic)] const _: () = { #probe };)
}

fn library_item(krate: &TokenStream, assumption: &Assumption, span: Span) -> TokenStream {
    let (name, root, rest) = (
        ident(assumption.name, span),
        &assumption.path[0],
        &assumption.path[1..],
    );
    let root = match *root {
        "core" => quote!(::core),
        "crate" => quote!(crate),
        _ => krate.clone(),
    };
    let rest = rest.iter().map(|&name| {
        ident(
            if name == "v1" { "rust_2021" } else { name },
            Span::call_site(),
        )
    });
    let own = (assumption.claim == Claim::Member).then(|| quote!(self::));
    if assumption.name == "f16" {
        // An import of this name is always ambiguous with rustc's unstable type.
        return quote!(const _: fn(#own #name) -> #root #(::#rest)* = |same| same;);
    }
    let alias = format_ident!(
        "{0}_is_taken_for_another_item__write_self_{0}_for_this_one",
        assumption.name,
        span = span
    );
    // An import that a glob and an outer scope both provide is ambiguous unless they agree.
    quote! {
        #[allow(unused_imports, deprecated)]
        const _: () = {
            use #own #name as #alias;
            {
                mod library { pub(super) use #root #(::#rest)* as #alias; }
                use library::*;
                use #alias as _;
            }
        };
    }
}
