//! The hidden macros that say which item a path leads to, and those that carry a crate's records.

use ferroshade_syntax::ast::Vis;
use ferroshade_syntax::name::Name;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;

use super::{fresh, ident};
use crate::source::carried::Record;
use crate::unit::{Target, encoded};

/// The attributes of a macro that other crates call.
pub const EXPORTED: fn() -> TokenStream =
    || quote!(#[doc(hidden)] #[macro_export] #[allow(non_local_definitions)]);

/// A macro called `name` that passes a request on to `link!`, with `target` as its answer.
pub(super) fn answering(name: Name, vis: Vis, target: Option<Target>) -> TokenStream {
    let (hidden, name, answer) = (
        fresh(),
        ident(name, Span::call_site()),
        Literal::string(encoded(&target)),
    );
    let (exported, vis) = match vis {
        Vis::Private => (quote!(), quote!()),
        Vis::Public => (EXPORTED(), quote!(pub)),
        Vis::Restricted { scope } => {
            let path = scope.split("::").map(|name| ident(name, Span::call_site()));
            (quote!(), quote!(pub(in #(#path)::*)))
        }
    };
    quote! {
        #exported
        macro_rules! #hidden {
            ({ $($link:tt)* } $request:tt) => { $($link)*! { $request #answer } };
        }
        #[doc(hidden)] #[allow(unused_imports)] #vis use #hidden as #name;
    }
}

/// The macro of the item that `target` is.
pub fn export(vis: Vis, target: Target) -> TokenStream {
    answering(target.path[target.path.len() - 1], vis, Some(target))
}

/// Code that leaves `record` in the crate's library.
pub fn carry(record: &Record) -> TokenStream {
    let (exported, name, text) = (EXPORTED(), fresh(), Literal::string(&record.literal()));
    quote!(const _: () = { #exported macro_rules! #name { () => { #text }; } };)
}
