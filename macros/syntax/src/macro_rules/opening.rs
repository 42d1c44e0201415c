//! Opens the fragments of an expansion, each in a form that a parser keeps whole.

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

use super::fragment::{Kind, invisible, unsealed};
use super::hygiene::unmarked;
use super::token::is_keyword;
use crate::tokens::{is_punct, regroup};

#[derive(Clone, Copy, PartialEq)]
enum Reader {
    Parser,
    Rustc,
}

/// `tokens` as syn can parse them. The arguments of macros stay as they are, to be matched later.
pub fn for_parser(tokens: TokenStream) -> TokenStream {
    open(tokens.into_iter().collect(), Reader::Parser)
}

/// `tokens` with nothing of ours left in them.
pub fn for_rustc(tokens: TokenStream) -> TokenStream {
    open(tokens.into_iter().collect(), Reader::Rustc)
}

/// The trees of `tokens`, with the contents of each fragment in its place.
pub fn flattened(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |token: TokenTree| match invisible(&token) {
        Some(group) => match unsealed(group) {
            Some((_, contents)) => flattened(contents.into_iter().collect()),
            None => flattened(group.stream()),
        },
        None => vec![token],
    };
    tokens.into_iter().flat_map(open).collect()
}

fn open(tokens: Vec<TokenTree>, reader: Reader) -> TokenStream {
    let mut out = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..at], &tokens[at + 1..]);
        match token {
            TokenTree::Ident(ident) if reader == Reader::Rustc => {
                out.push(unmarked(ident.clone()).into());
            }
            TokenTree::Group(group)
                if let Some((kind, contents)) = invisible(token).and_then(unsealed) =>
            {
                let form = form(kind, &contents, after);
                let contents = match kind {
                    Kind::Path | Kind::Ty => open(with_turbofish(contents), reader),
                    _ => open(contents, reader),
                };
                match form {
                    Form::Bare => out.extend(contents),
                    Form::Statement => out.extend(quote!(#contents;)),
                    Form::Within(delimiter) => {
                        let mut enclosed = Group::new(delimiter, contents);
                        enclosed.set_span(group.span());
                        out.push(enclosed.into());
                    }
                }
            }
            TokenTree::Group(group) if reader == Reader::Rustc || !ends_in_call(before) => {
                let reader = match group.delimiter() {
                    Delimiter::Bracket if ends_in_pound(before) => Reader::Rustc,
                    _ => reader,
                };
                let contents = open(group.stream().into_iter().collect(), reader);
                out.push(regroup(group, contents));
            }
            _ => out.push(token.clone()),
        }
    }
    out.into_iter().collect()
}

enum Form {
    Bare,
    Statement,
    Within(Delimiter),
}

/// How to write a fragment of `kind` that has `after` behind it.
fn form(kind: Kind, contents: &[TokenTree], after: &[TokenTree]) -> Form {
    let is = |token: Option<&TokenTree>, character| token.is_some_and(|t| is_punct(t, character));
    let has_cases = || contents.iter().any(|token| is_punct(token, '|'));
    match kind {
        Kind::Expr | Kind::Literal | Kind::Path | Kind::Ty => Form::Within(Delimiter::None),
        // syn sees through an invisible group around a pattern. In parentheses `..` is a tuple.
        Kind::Pat if has_cases() || !is(contents.last(), '.') => {
            Form::Within(Delimiter::Parenthesis)
        }
        Kind::Stmt if is_let(contents) || !after.is_empty() && !is(after.first(), ';') => {
            Form::Statement
        }
        _ => Form::Bare,
    }
}

fn is_let(statement: &[TokenTree]) -> bool {
    match statement {
        [pound, _, rest @ ..] if is_punct(pound, '#') => is_let(rest),
        _ => matches!(statement, [TokenTree::Ident(word), ..] if word == "let"),
    }
}

/// A type or path with `::` before its generic arguments, so that it can start an expression too.
fn with_turbofish(tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    let mut out = Vec::with_capacity(tokens.len());
    for token in tokens {
        if is_punct(&token, '<') && out.last().is_some_and(is_name) {
            let colons = [Spacing::Joint, Spacing::Alone].map(|spacing| Punct::new(':', spacing));
            out.extend(colons.map(TokenTree::from));
        }
        out.push(token);
    }
    out
}

fn is_name(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(name) if !is_keyword(&name.to_string()))
}

/// Whether a group after `before` holds the arguments or the rules of a macro.
fn ends_in_call(before: &[TokenTree]) -> bool {
    match before {
        [.., TokenTree::Ident(word), bang, _] if is_punct(bang, '!') && word == "macro_rules" => {
            true
        }
        [.., quote, _, _] if is_punct(quote, '\'') => false,
        [.., name, bang] if is_punct(bang, '!') => {
            let path = invisible(name).and_then(unsealed);
            is_name(name) || path.is_some_and(|path| path.0 == Kind::Path)
        }
        _ => false,
    }
}

fn ends_in_pound(before: &[TokenTree]) -> bool {
    match before {
        [.., pound, bang] if is_punct(bang, '!') => is_punct(pound, '#'),
        _ => before.last().is_some_and(|pound| is_punct(pound, '#')),
    }
}
