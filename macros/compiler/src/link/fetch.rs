//! The macro calls that have rustc follow a foreign path, and that wait for its answers.

use ferroshade_syntax::ast::{Ident, Vis};
use ferroshade_syntax::name::Name;
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::export::answering;
use super::{fresh, ident};
use crate::unit::encoded;

ferroshade_syntax::encodable! {
    /// What `link!` is to do with the tokens behind this.
    pub enum Request {
        /// Keep them as the target of the path with this key.
        Answer { key: Name },
        /// Give them back.
        Echo,
        /// They are a unit, which has waited so many rounds. Finish one of its modules.
        Finish { ticket: u32, module: Vec<Name>, round: u32 },
    }
}

impl ToTokens for Request {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        Literal::string(encoded(self)).to_tokens(tokens);
    }
}

/// The text of a string literal.
pub fn text(token: &TokenTree) -> String {
    let literal = syn::parse2::<syn::LitStr>(token.to_token_stream());
    literal.map(|literal| literal.value()).unwrap_or_default()
}

/// A foreign path that a unit needs.
#[derive(Clone)]
pub struct Wanted {
    pub key: Name,
    /// The module of the unit in which rustc is asked.
    pub module: Vec<Name>,
    /// The path from there, with an empty name for a leading `::`. It is empty if another unit has to ask.
    pub path: Vec<Ident>,
    /// Whether it may lead to a marked item even if this crate has none that no file shows.
    pub is_promising: bool,
}

impl Wanted {
    /// Code that has `link!` told where the path leads. `locate` finds where each name is written.
    pub fn fetch(&self, krate: &TokenStream, locate: impl Fn(u32) -> Span) -> TokenStream {
        let path = self
            .path
            .iter()
            .map(|it| (!it.name.is_empty()).then(|| ident(it.name, locate(it.span.first))));
        let (otherwise, request) = (
            answering("answer", Vis::Private, None),
            Request::Answer { key: self.key },
        );
        // The inner import hides the outer one only if the item has a macro.
        quote! {
            #[allow(unused_imports, unused_macros, deprecated, clippy::all, clippy::pedantic)]
            const _: () = {
                #otherwise
                { use #(#path)::* as answer; { answer! { { #krate::__private::link } #request } } }
            };
        }
    }
}

/// A call of `link!` that rustc expands only after all others that it can. It puts off a macro whose
/// name it cannot resolve yet, and this one is defined by the call behind it.
pub fn later(krate: &TokenStream, request: &Request, source: &TokenStream) -> TokenStream {
    let (name, echo) = (fresh(), Request::Echo);
    quote! {
        #name! { #request { #krate } #source }
        #krate::__private::link! { #echo use #krate::__private::link as #name; }
    }
}
