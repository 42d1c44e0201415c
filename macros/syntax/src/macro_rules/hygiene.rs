//! Keeps the variables of a macro apart from those of its caller.
//!
//! Tokens cannot carry data of ours through syn, so the mark is a suffix of the name.

use proc_macro2::{Ident, TokenStream, TokenTree};

use crate::tokens::regroup;

const SUFFIX: &str = "__hygiene";

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "_", "as", "async", "await", "break", "const", "continue", "crate", "dyn", "else", "enum",
    "extern", "false", "fn", "for", "if", "impl", "in", "let", "loop", "macro_rules", "match",
    "mod", "move", "mut", "pub", "ref", "return", "self", "Self", "static", "struct", "super",
    "trait", "true", "type", "unsafe", "use", "where", "while",
];

/// `ident` as written by the expansion `hygiene`.
pub fn with_hygiene(ident: &Ident, hygiene: u32) -> Ident {
    let text = ident.to_string();
    if KEYWORDS.contains(&text.as_str()) || text.starts_with("r#") {
        return ident.clone();
    }
    Ident::new(
        &format!("{}{SUFFIX}{hygiene}", split_hygiene(&text).0),
        ident.span(),
    )
}

/// The plain name, and its mark or else zero.
pub fn split_hygiene(text: &str) -> (&str, u32) {
    if text.len() > SUFFIX.len()
        && let Some((name, digits)) = text.rsplit_once(SUFFIX)
        && let Ok(hygiene) = digits.parse()
    {
        return (name, hygiene);
    }
    (text, 0)
}

/// `tokens` with plain names.
pub fn without_hygiene(tokens: TokenStream) -> TokenStream {
    let plain = |token: TokenTree| match &token {
        TokenTree::Group(group) => regroup(group, without_hygiene(group.stream())),
        TokenTree::Ident(ident) => match split_hygiene(&ident.to_string()) {
            (_, 0) => token,
            (name, _) => Ident::new(name, ident.span()).into(),
        },
        _ => token,
    };
    tokens.into_iter().map(plain).collect()
}
