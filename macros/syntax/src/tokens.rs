//! Small helpers for token trees.

use proc_macro2::{Group, TokenStream, TokenTree};

/// `group` with other contents.
pub fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut rebuilt = Group::new(group.delimiter(), contents);
    rebuilt.set_span(group.span());
    rebuilt.into()
}

/// Whether `token` is the punctuation character `character`.
pub fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// The non-empty parts of `tokens` between its commas.
pub fn split_commas(tokens: TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let parts = tokens.split(|token| is_punct(token, ','));
    parts
        .filter(|part| !part.is_empty())
        .map(|part| part.iter().cloned().collect())
        .collect()
}
