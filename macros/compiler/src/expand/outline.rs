//! Parses an item whose function bodies may be half typed.

use ferroshade_syntax::tokens::{is_punct, regroup};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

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

/// The outline of an item, without any of its parts that do not parse.
pub fn tolerant(item: &TokenStream) -> syn::Result<syn::Item> {
    let outline = without_bodies(item.clone());
    syn::parse2(outline.clone()).or_else(|_| syn::parse2(without_broken_parts(outline)))
}

/// The tokens of a module or struct, without the items or fields in it that are half typed.
fn without_broken_parts(item: TokenStream) -> TokenStream {
    let mut tokens = Vec::from_iter(item);
    let is_module = tokens
        .iter()
        .any(|it| matches!(it, TokenTree::Ident(word) if word == "mod"));
    let Some(TokenTree::Group(body)) = tokens.pop() else {
        return TokenStream::new();
    };
    let inside = Vec::from_iter(body.stream());
    let is_end = |token: &TokenTree| match token {
        TokenTree::Group(group) => is_module && group.delimiter() == Delimiter::Brace,
        _ => is_punct(token, if is_module { ';' } else { ',' }),
    };
    let whole = |part: &[TokenTree]| {
        let part = TokenStream::from_iter(part.iter().cloned());
        let fields = syn::parse2::<syn::FieldsNamed>(quote!({ #part }));
        if !is_module {
            return fields.is_ok().then_some(part);
        }
        let mut mended = [part.clone(), without_broken_parts(part)].into_iter();
        mended.find(|part| syn::parse2::<syn::Item>(part.clone()).is_ok())
    };
    // A broken item may have run into the next, so that is looked for at its end.
    let last_whole = |part: &[TokenTree]| (0..part.len()).find_map(|at| whole(&part[at..]));
    tokens.push(regroup(
        &body,
        inside
            .split_inclusive(is_end)
            .filter_map(last_whole)
            .collect(),
    ));
    tokens.into_iter().collect()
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
