//! What a conversion asks of the crate around its code.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::macro_rules::Macro;
use crate::name::Name;
use crate::tokens::{is_punct, regroup};
use crate::{pin, text};

/// The place in a crate's source where the converted code stands.
pub trait Surroundings {
    /// The macro that `path` names, from these `modules` of the converted code. An empty first name
    /// stands for a leading `::`.
    fn find_macro(&self, modules: &[Name], path: &[Name]) -> Found;
    /// The contents of the file that an `include!` here names, or why they cannot be had.
    fn include(&self, path: &str) -> Result<Vec<u8>, String>;
    /// What `env!` gives for `name`.
    fn variable(&self, name: &str) -> Option<String>;
}

/// What the path of a macro leads to.
#[derive(Clone, Copy)]
pub enum Found {
    /// A `macro_rules!`.
    Rules(Definition),
    /// A procedural macro.
    Procedural,
    /// Nothing that can be seen, so it may be one of std's.
    Nothing,
}

/// A `macro_rules!` in a source file.
#[derive(Clone, Copy)]
pub struct Definition {
    /// The text between its braces.
    pub rules: Name,
    /// The edition of its crate.
    pub edition: u32,
    /// What `$crate` stands for.
    pub krate: Name,
    /// Whether it stands in marked code.
    pub is_pinned: bool,
    /// Whether it has `#[macro_export(local_inner_macros)]`.
    pub has_local_inner: bool,
}

impl Definition {
    /// The macro, with all its tokens `at` one span if that is given.
    pub fn parse(&self, id: u32, at: Option<Span>) -> Rc<Macro> {
        let mut rules = text::lex(self.rules, self.edition, at).unwrap_or_default();
        if self.is_pinned {
            rules = pin::prepare(rules, &[]).unwrap_or_default();
        }
        if self.has_local_inner {
            rules = with_local_calls(rules);
        }
        Rc::new(Macro::new(id, self.edition, self.krate, rules))
    }
}

/// `tokens` with `$crate::` before each call of a macro by its bare name.
fn with_local_calls(tokens: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let mut out = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        let has_prefix =
            at > 0 && (is_punct(&tokens[at - 1], ':') || is_punct(&tokens[at - 1], '$'));
        let is_call = |name: &Ident| {
            matches!(&tokens[at + 1..], [bang, TokenTree::Group(_), ..] if is_punct(bang, '!'))
                && syn::parse2::<Ident>(quote!(#name)).is_ok()
        };
        out.extend(match token {
            TokenTree::Group(group) => regroup(group, with_local_calls(group.stream())).into(),
            TokenTree::Ident(name) if !has_prefix && is_call(name) => quote!($crate::#name),
            _ => TokenStream::from(token.clone()),
        });
    }
    out
}
