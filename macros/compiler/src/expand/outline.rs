//! Parses an item whose function bodies may be half typed.

use ferroshade_syntax::tokens::{is_punct, regroup};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The item, or else its outline and the syntax error. The outline is enough to generate the names
/// that other code uses, so that a slip in one body does not break every use of the item.
pub fn parse(item: &TokenStream) -> syn::Result<(syn::Item, Option<syn::Error>)> {
    match syn::parse2(item.clone()) {
        Ok(parsed) => Ok((parsed, None)),
        Err(error) => match syn::parse2(without_bodies(item.clone())) {
            Ok(outline) => Ok((outline, Some(error))),
            Err(_) => Err(error),
        },
    }
}

fn without_bodies(tokens: TokenStream) -> TokenStream {
    let mut in_signature = false;
    let outline = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            let inside = match std::mem::take(&mut in_signature) {
                true => TokenStream::new(),
                false => without_bodies(group.stream()),
            };
            regroup(&group, inside)
        }
        token => {
            in_signature |= matches!(&token, TokenTree::Ident(word) if word == "fn");
            in_signature &= !is_punct(&token, ';');
            token
        }
    };
    tokens.into_iter().map(outline).collect()
}
