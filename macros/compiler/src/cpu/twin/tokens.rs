//! The changes to a body that are simplest on its tokens.

use ferroshade_syntax::tokens::{is_punct, regroup};
use proc_macro2::{Delimiter, Ident, Literal, TokenStream, TokenTree};

/// Makes `self` an ordinary variable, since a twin has to bind it again.
pub fn rename_self(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let mut renamed = Vec::new();
    // Within a nested item, `self` means something else.
    let mut in_item = false;
    while let Some(token) = tokens.next() {
        renamed.push(match token {
            TokenTree::Group(group) if in_item => {
                in_item = group.delimiter() != Delimiter::Brace;
                group.into()
            }
            // Rebuilding an invisible group would lose it.
            TokenTree::Group(group) if group.to_string().contains("self") => {
                regroup(&group, rename_self(group.stream()))
            }
            TokenTree::Ident(word) => match word.to_string().as_str() {
                "self" if !tokens.peek().is_some_and(|next| is_punct(next, ':')) => {
                    Ident::new("__self", word.span()).into()
                }
                text => {
                    in_item |= ["impl", "trait", "mod", "use"].contains(&text);
                    word.into()
                }
            },
            TokenTree::Literal(literal) => rename_in_format(literal).into(),
            other => {
                in_item &= !is_punct(&other, ';');
                other
            }
        });
    }
    renamed.into_iter().collect()
}

/// A format string may capture `self` by name.
fn rename_in_format(literal: Literal) -> Literal {
    let text = literal.to_string();
    let renamed = text
        .replace("{self}", "{__self}")
        .replace("{self:", "{__self:");
    match (renamed != text).then(|| renamed.parse::<Literal>()) {
        Some(Ok(mut renamed)) => {
            renamed.set_span(literal.span());
            renamed
        }
        _ => literal,
    }
}

/// Splits off the attributes in front of an expression, which have to stay in front.
pub fn split_attributes(tokens: TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens = tokens.into_iter().peekable();
    let mut attributes = TokenStream::new();
    while let Some(pound) = tokens.next_if(|token| is_punct(token, '#')) {
        attributes.extend([pound].into_iter().chain(tokens.next()));
    }
    (attributes, tokens.collect())
}
