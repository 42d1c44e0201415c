//! Tokens as rustc counts them. A procedural macro is given an operator or a lifetime in parts.

use proc_macro2::{Punct, Spacing, TokenTree};

use super::split_hygiene;

#[rustfmt::skip]
const OPERATORS: &[&str] = &[
    "&&", "||", "<<", ">>", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "<<=", ">>=", "==", "!=",
    "<=", ">=", "..", "...", "..=", "::", "->", "<-", "=>",
];

/// The parts of the first token of `tokens`; none if there is no token.
pub fn first(tokens: &[TokenTree]) -> &[TokenTree] {
    let mut text = String::new();
    let mut length = 0;
    while let [TokenTree::Punct(last), next, ..] = &tokens[length..]
        && last.spacing() == Spacing::Joint
    {
        text.push(last.as_char());
        let is_glued = match next {
            TokenTree::Punct(next) => OPERATORS.contains(&&*format!("{text}{}", next.as_char())),
            _ => text == "'",
        };
        if !is_glued {
            break;
        }
        length += 1;
    }
    &tokens[..tokens.len().min(length + 1)]
}

/// How `token` is written, without its hygiene. A group has no text.
pub fn text(token: &[TokenTree]) -> String {
    let mut text = String::new();
    for part in token {
        match part {
            TokenTree::Punct(punct) => text.push(punct.as_char()),
            TokenTree::Ident(ident) => text.push_str(split_hygiene(&ident.to_string()).0),
            TokenTree::Literal(literal) => text.push_str(&literal.to_string()),
            TokenTree::Group(_) => {}
        }
    }
    text
}

/// Keeps the last of `tokens` from fusing with what follows into one operator.
pub fn detach(tokens: &mut [TokenTree]) {
    if let Some(TokenTree::Punct(last)) = tokens.last_mut()
        && last.spacing() == Spacing::Joint
    {
        let span = last.span();
        *last = Punct::new(last.as_char(), Spacing::Alone);
        last.set_span(span);
    }
}

/// Whether `text` is a word that cannot name anything, in every edition that has it.
pub fn is_keyword(text: &str) -> bool {
    #[rustfmt::skip]
    return matches!(text,
        "_" | "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const"
        | "continue" | "crate" | "do" | "dyn" | "else" | "enum" | "extern" | "false" | "final" | "fn"
        | "for" | "if" | "impl" | "in" | "let" | "loop" | "macro" | "match" | "mod" | "move" | "mut"
        | "override" | "priv" | "pub" | "ref" | "return" | "self" | "Self" | "static" | "struct"
        | "super" | "trait" | "true" | "try" | "type" | "typeof" | "unsafe" | "unsized" | "use"
        | "virtual" | "where" | "while" | "yield"
    );
}
