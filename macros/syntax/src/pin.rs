//! A first walk over the tokens: it pins float literals to `f32`, keeps the expressions of an outer
//! macro whole, and limits nesting.
//!
//! rustc makes a float literal that nothing constrains an `f64`, which is slow on a GPU. With a suffix
//! on each, rustc and the shader compute the same thing.

use std::ops::Range;

use crate::cfg::needs_test;
use crate::convert::PINNED;
use crate::tokens::{is_punct, regroup};
use proc_macro2::{Delimiter, Group, Ident, LineColumn, Literal, Span, TokenStream, TokenTree};

/// syn parses on rustc's stack, with large frames when it is not optimised.
const MAX_NESTING: u32 = 128;
/// Punctuation in one expression. Even dropping the tree of a longer one could overflow that stack.
const MAX_OPERATORS: u32 = 16_384;

/// The item with every float literal of its shader code suffixed, but for those in the `loose` ranges.
pub fn prepare(item: TokenStream, loose: &[Range<LineColumn>]) -> syn::Result<TokenStream> {
    Ok(pin(&item, loose, 0)?.unwrap_or(item))
}

/// The item with no literal changed, in a form that can pass through a macro again.
pub fn keep_whole(item: TokenStream) -> TokenStream {
    let at = |line| LineColumn { line, column: 0 };
    prepare(item.clone(), &[at(0)..at(usize::MAX)]).unwrap_or(item)
}

/// Gives `None` if nothing changes, which saves rebuilding the stream.
fn pin(
    stream: &TokenStream,
    loose: &[Range<LineColumn>],
    depth: u32,
) -> syn::Result<Option<TokenStream>> {
    let mut tokens: Vec<TokenTree> = stream.clone().into_iter().collect();
    if tokens.len() > MAX_NESTING as usize {
        limit_chains(&tokens)?;
    }
    let (mut changed, mut at) = (false, 0);
    while let Some(token) = tokens.get(at) {
        let replacement = match token {
            TokenTree::Group(group) if depth >= MAX_NESTING => {
                let message = format!(
                    "brackets nest more than {MAX_NESTING} deep here, which is the limit; move the inner code into a function"
                );
                return Err(syn::Error::new(group.span_open(), message));
            }
            TokenTree::Group(group) if at > 0 && is_punct(&tokens[at - 1], '#') => {
                at = if is_cpu_only(group) {
                    end_of_item(&tokens, at)
                } else {
                    at
                };
                None
            }
            TokenTree::Group(group) if is_loose_operand(group, &tokens[at + 1..]) => {
                let inner =
                    pin(&group.stream(), loose, depth + 1)?.unwrap_or_else(|| group.stream());
                let mut parentheses = Group::new(Delimiter::Parenthesis, inner);
                // Lints leave alone what a macro wrote.
                parentheses.set_span(Span::call_site().located_at(group.span()));
                Some(parentheses.into())
            }
            TokenTree::Group(group) => {
                pin(&group.stream(), loose, depth + 1)?.map(|inner| regroup(group, inner))
            }
            TokenTree::Ident(keyword) if keyword == "impl" && is_formatting(&tokens[at..]) => {
                at = end_of_item(&tokens, at);
                None
            }
            TokenTree::Literal(literal) if !is_field(&tokens[..at]) => {
                suffixed(literal).filter(|_| loose.is_empty() || !is_loose(&tokens[..=at], loose))
            }
            _ => None,
        };
        if let Some(replacement) = replacement {
            (tokens[at], changed) = (replacement, true);
        }
        at += 1;
    }
    Ok(changed.then(|| tokens.into_iter().collect()))
}

/// Whether `group` is an expression from a `macro_rules!` variable that needs parentheses to stay
/// whole. rustc forgets invisible delimiters that have passed through a procedural macro, and would
/// read `$sum * 2` as `a + b * 2`.
fn is_loose_operand(group: &Group, after: &[TokenTree]) -> bool {
    use syn::Expr::{Assign, Binary, Cast, Closure, If, Lit, Match, Reference, Struct, Unary};
    if group.delimiter() != Delimiter::None {
        return false;
    }
    match syn::parse2(group.stream()) {
        // A negative literal may stand where parentheses may not, as in a range pattern.
        Ok(Unary(negated)) if matches!(*negated.expr, Lit(_)) => {
            matches!(after, [dot, TokenTree::Ident(_), ..] if is_punct(dot, '.'))
        }
        Ok(expr) => matches!(
            expr,
            Assign(_)
                | Binary(_)
                | Cast(_)
                | Closure(_)
                | If(_)
                | Match(_)
                | syn::Expr::Range(_)
                | Reference(_)
                | Struct(_)
                | Unary(_)
        ),
        Err(_) => false,
    }
}

/// Prefix operators, closures, generic arguments and long chains nest without any brackets.
fn limit_chains(tokens: &[TokenTree]) -> syn::Result<()> {
    let (mut operators, mut angles, mut length) = (0, 0_u32, 0);
    for (at, token) in tokens.iter().enumerate().skip(1) {
        let TokenTree::Punct(punct) = token else {
            operators = 0;
            continue;
        };
        (operators, length) = (operators + 1, length + 1);
        let is_type = |name: &Ident| name.to_string().starts_with(char::is_uppercase);
        match (punct.as_char(), &tokens[at - 1]) {
            (';', _) => (operators, angles, length) = (0, 0, 0),
            (',' | '#', _) => (operators, length) = (0, 0),
            ('<', TokenTree::Ident(name)) if is_type(name) => angles += 1,
            ('>' | '&' | '|', _) => angles = angles.saturating_sub(1),
            _ => {}
        }
        let problem = if operators > MAX_NESTING || angles > MAX_NESTING {
            format!("operators or types nest more than {MAX_NESTING} deep here")
        } else if length > MAX_OPERATORS {
            format!("this expression has more than {MAX_OPERATORS} operators")
        } else {
            continue;
        };
        let message = format!("{problem}, which is the limit; split it with `let` or `type`");
        return Err(syn::Error::new(punct.span(), message));
    }
    Ok(())
}

/// Whether the literal that `tokens` end in is in one of the `loose` ranges. In a pattern its sign
/// stands for it.
fn is_loose(tokens: &[TokenTree], loose: &[Range<LineColumn>]) -> bool {
    let is_inside = |token: &TokenTree| {
        loose
            .iter()
            .any(|range| range.contains(&token.span().start()))
    };
    match tokens {
        [.., sign, _] if is_punct(sign, '-') && is_inside(sign) => true,
        _ => tokens.last().is_some_and(is_inside),
    }
}

/// In `pair.0.1` the lexer sees the float `0.1`.
fn is_field(before: &[TokenTree]) -> bool {
    matches!(before, [.., other, TokenTree::Punct(dot)] if dot.as_char() == '.' && !matches!(other, TokenTree::Punct(p) if p.as_char() == '.'))
}

fn suffixed(literal: &Literal) -> Option<TokenTree> {
    let text = literal.to_string();
    let is_float = text.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        && text.contains(['.', 'e', 'E'])
        && text.bytes().all(|byte| {
            byte.is_ascii_digit() || matches!(byte, b'.' | b'e' | b'E' | b'_' | b'+' | b'-')
        });
    if !is_float {
        return None;
    }
    let mut pinned: Literal = format!(
        "{text}{}{PINNED}",
        if text.ends_with('.') { "0" } else { "" }
    )
    .parse()
    .ok()?;
    // Clippy judges the grouping of digits by the user's text less the suffix, which that text lacks.
    pinned.set_span(match text.contains('_') {
        true => proc_macro2::Span::call_site().located_at(literal.span()),
        false => literal.span(),
    });
    Some(pinned.into())
}

/// Whether `tokens` go on with the header of an impl of `Display` or `Debug`, which is the host's.
fn is_formatting(tokens: &[TokenTree]) -> bool {
    let mut header = tokens
        .windows(2)
        .take_while(|pair| !matches!(pair[0], TokenTree::Group(_)));
    header.any(|pair| matches!(pair, [TokenTree::Ident(name), TokenTree::Ident(next)] if next == "for" && (name == "Display" || name == "Debug")))
}

fn is_cpu_only(attribute: &Group) -> bool {
    match attribute
        .stream()
        .into_iter()
        .collect::<Vec<_>>()
        .as_slice()
    {
        [TokenTree::Ident(name)] => name == "cpu_only" || name == "test",
        [TokenTree::Ident(name), TokenTree::Group(predicate)] => {
            name == "cfg" && needs_test(predicate.stream())
        }
        _ => false,
    }
}

/// The position of the last token of the item whose attribute is at `start`.
fn end_of_item(tokens: &[TokenTree], start: usize) -> usize {
    let mut keywords = tokens[start..].iter().filter_map(|token| {
        if let TokenTree::Ident(ident) = token {
            Some(ident)
        } else {
            None
        }
    });
    let first = keywords.find(|&ident| ident != "pub");
    let has_value = first.is_some_and(|word| {
        word == "static" || word == "const" && keywords.next().is_some_and(|next| next != "fn")
    });
    let is_end = |token: &TokenTree| {
        is_punct(token, ';')
            || !has_value
                && matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
    };
    tokens[start..]
        .iter()
        .position(is_end)
        .map_or(tokens.len(), |offset| start + offset)
}
