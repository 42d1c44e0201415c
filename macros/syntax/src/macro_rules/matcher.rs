//! Matches the input of a macro against the pattern of one rule.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Result, Token};

use super::{Capture, Captures, Piece, split_hygiene, variables};

/// What each variable of `pattern` takes from `input`, if it matches.
pub(super) fn captures(pattern: &[Piece], input: TokenStream) -> Option<Captures> {
    let mut captures = Captures::default();
    whole(pattern, input, &mut captures).ok()?;
    Some(captures)
}

fn whole(pattern: &[Piece], input: TokenStream, captures: &mut Captures) -> Result<()> {
    (|input: ParseStream| sequence(pattern, input, captures)).parse2(input)
}

fn sequence(pattern: &[Piece], input: ParseStream, captures: &mut Captures) -> Result<()> {
    for piece in pattern {
        match piece {
            Piece::Token(expected) => token(expected, input)?,
            Piece::Group(expected, inner) => match input.parse()? {
                TokenTree::Group(group) if group.delimiter() == expected.delimiter() => {
                    whole(inner, group.stream(), captures)?;
                }
                _ => return Err(input.error("another group")),
            },
            Piece::Variable(name, kind) => {
                captures.insert(name.to_string(), Capture::One(fragment(kind, input)?));
            }
            Piece::Repeat(inner, separator, operator) => {
                repeat(inner, separator, *operator, input, captures)?;
            }
        }
    }
    Ok(())
}

fn token(expected: &TokenTree, input: ParseStream) -> Result<()> {
    let same = match (expected, &input.parse()?) {
        (TokenTree::Punct(a), TokenTree::Punct(b)) => a.as_char() == b.as_char(),
        (TokenTree::Ident(a), TokenTree::Ident(b)) => {
            split_hygiene(&a.to_string()).0 == split_hygiene(&b.to_string()).0
        }
        (TokenTree::Literal(a), TokenTree::Literal(b)) => a.to_string() == b.to_string(),
        _ => false,
    };
    if same {
        Ok(())
    } else {
        Err(input.error("another token"))
    }
}

fn repeat(
    inner: &[Piece],
    separator: &[TokenTree],
    operator: char,
    input: ParseStream,
    captures: &mut Captures,
) -> Result<()> {
    let mut rounds: Vec<Captures> = Vec::new();
    while !input.is_empty() && (operator != '?' || rounds.is_empty()) {
        let ahead = input.fork();
        let mut round = Captures::default();
        let separated = rounds.is_empty() || separator.iter().all(|s| token(s, &ahead).is_ok());
        if !separated
            || sequence(inner, &ahead, &mut round).is_err()
            || ahead.cursor() == input.cursor()
        {
            break;
        }
        input.advance_to(&ahead);
        rounds.push(round);
    }
    if operator == '+' && rounds.is_empty() {
        return Err(input.error("at least one"));
    }
    let mut names = Vec::new();
    variables(inner, &mut names);
    for name in names {
        let each = rounds
            .iter_mut()
            .filter_map(|round| round.remove(&name))
            .collect();
        captures.insert(name, Capture::Many(each));
    }
    Ok(())
}

fn fragment(kind: &str, input: ParseStream) -> Result<TokenStream> {
    fn take<T: Parse + ToTokens>(input: ParseStream) -> Result<TokenStream> {
        Ok(input.parse::<T>()?.into_token_stream())
    }
    // An invisible group keeps `$a * 2` meaning `(1 + 1) * 2`.
    let sealed = |tokens| Group::new(Delimiter::None, tokens).into_token_stream();
    match kind {
        "expr" | "expr_2021" => take::<syn::Expr>(input).map(sealed),
        "ty" => take::<syn::Type>(input).map(sealed),
        "literal" => take::<syn::Lit>(input).map(sealed),
        "path" => take::<syn::Path>(input),
        "block" => take::<syn::Block>(input),
        "item" => take::<syn::Item>(input),
        "meta" => take::<syn::Meta>(input),
        "vis" => take::<syn::Visibility>(input),
        "lifetime" => take::<syn::Lifetime>(input),
        "ident" if !input.peek(Token![_]) => Ok(Ident::parse_any(input)?.into_token_stream()),
        "pat" => Ok(syn::Pat::parse_multi_with_leading_vert(input)?.into_token_stream()),
        "pat_param" => Ok(syn::Pat::parse_single(input)?.into_token_stream()),
        "stmt" if input.peek(Token![let]) => {
            let mut tokens = TokenStream::new();
            while !input.is_empty() && !input.peek(Token![;]) {
                tokens.extend([input.parse::<TokenTree>()?]);
            }
            Ok(tokens)
        }
        "stmt" => take::<syn::Expr>(input),
        "tt" => token_tree(input),
        _ => Err(input.error("another fragment")),
    }
}

/// One token as rustc counts them, for which an operator or a lifetime is a single one.
fn token_tree(input: ParseStream) -> Result<TokenStream> {
    #[rustfmt::skip]
    const OPERATORS: &[&str] = &[
        "&&", "||", "<<", ">>", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "<<=", ">>=", "==",
        "!=", "<=", ">=", "..", "..=", "::", "->", "=>",
    ];
    let mut tokens: Vec<TokenTree> = vec![input.parse()?];
    let mut text = String::new();
    while let Some(TokenTree::Punct(last)) = tokens.last() {
        text.push(last.as_char());
        let next = input
            .cursor()
            .punct()
            .map(|(next, _)| format!("{text}{}", next.as_char()));
        let glued =
            last.spacing() == Spacing::Joint && next.is_some_and(|n| OPERATORS.contains(&&*n));
        if !glued && text != "'" {
            break;
        }
        tokens.push(input.parse()?);
    }
    Ok(tokens.into_iter().collect())
}
