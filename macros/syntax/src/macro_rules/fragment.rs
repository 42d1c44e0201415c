//! What `$name:kind` takes.
//!
//! Other than a name, a lifetime or a token tree, a fragment is sealed: to a macro that it is passed
//! on to it is one token of its kind. It is held as an invisible group that starts with a tag.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Result, Token};

use super::{opening, split_hygiene, token};
use crate::tokens::is_punct;

const TAG: &str = "__fragment_";

/// A fragment specifier.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Block,
    Expr,
    Expr2021,
    Ident,
    Item,
    Lifetime,
    Literal,
    Meta,
    Pat,
    PatParam,
    Path,
    Stmt,
    Tt,
    Ty,
    Vis,
}

const NAMES: [(Kind, &str); 15] = [
    (Kind::Block, "block"),
    (Kind::Expr, "expr"),
    (Kind::Expr2021, "expr_2021"),
    (Kind::Ident, "ident"),
    (Kind::Item, "item"),
    (Kind::Lifetime, "lifetime"),
    (Kind::Literal, "literal"),
    (Kind::Meta, "meta"),
    (Kind::Pat, "pat"),
    (Kind::PatParam, "pat_param"),
    (Kind::Path, "path"),
    (Kind::Stmt, "stmt"),
    (Kind::Tt, "tt"),
    (Kind::Ty, "ty"),
    (Kind::Vis, "vis"),
];

/// How to read the fragments of a macro around the shader. Their kinds are not told to a procedural
/// macro, and rustc itself forgets that they are sealed wherever the item had to be rebuilt.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// As this kind, or else as the first that they can be.
    Sealed(Kind),
    Open,
}

impl Reading {
    /// The readings that may differ for `input`.
    pub fn all(input: &TokenStream) -> &'static [Reading] {
        fn has_untagged(tokens: TokenStream) -> bool {
            tokens.into_iter().any(|token| match token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    unsealed(&group).is_none()
                }
                TokenTree::Group(group) => has_untagged(group.stream()),
                _ => false,
            })
        }
        const ALL: &[Reading] = &[
            Reading::Sealed(Kind::Expr),
            Reading::Sealed(Kind::Ty),
            Reading::Sealed(Kind::Pat),
            Reading::Sealed(Kind::Block),
            Reading::Open,
        ];
        match has_untagged(input.clone()) {
            true => ALL,
            false => &ALL[..1],
        }
    }

    /// The trees of `stream` as a matcher sees them.
    pub fn tokens(self, stream: TokenStream) -> Vec<TokenTree> {
        let mut tokens = Vec::new();
        for token in stream {
            match invisible(&token) {
                Some(group) if self == Reading::Open && unsealed(group).is_none() => {
                    tokens.extend(self.tokens(group.stream()));
                }
                _ => tokens.push(token),
            }
        }
        tokens
    }

    /// The kind and the contents of `token`, if it is a fragment.
    fn fragment(self, token: &TokenTree) -> Option<(Kind, Vec<TokenTree>)> {
        use Kind::*;
        let group = invisible(token)?;
        unsealed(group).or_else(|| {
            let Reading::Sealed(preferred) = self else {
                return None;
            };
            let contents = Reading::Open.tokens(group.stream());
            let is_whole = |kind: &Kind| kind.length(&contents, self) == Some(contents.len());
            let kinds = [Vis, preferred, Expr, Ty, Pat, Item, Stmt, Meta];
            Some((kinds.into_iter().find(is_whole)?, contents))
        })
    }
}

/// `token`, if it is a group without brackets.
pub fn invisible(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => Some(group),
        _ => None,
    }
}

/// The kind and the contents of `group`, if it is a fragment that we sealed.
pub fn unsealed(group: &Group) -> Option<(Kind, Vec<TokenTree>)> {
    let mut tokens = group.stream().into_iter();
    let Some(TokenTree::Ident(tag)) = tokens.next() else {
        return None;
    };
    let kind = Kind::spelt(tag.to_string().strip_prefix(TAG)?)?;
    Some((kind, tokens.collect()))
}

impl Kind {
    fn spelt(text: &str) -> Option<Kind> {
        Some(NAMES.iter().find(|known| known.1 == text)?.0)
    }

    /// What the specifier `name` means in `edition`.
    pub fn named(name: &Ident, edition: u32) -> Option<Kind> {
        Some(match Kind::spelt(split_hygiene(&name.to_string()).0)? {
            Kind::Expr if edition < 2024 => Kind::Expr2021,
            Kind::Pat if edition < 2021 => Kind::PatParam,
            kind => kind,
        })
    }

    /// Whether the matcher commits to this kind where it meets `token`. No other rule is tried after
    /// that, so these are rustc's lists, which admit more than can be parsed.
    pub fn may_begin(self, token: &[TokenTree], text: &str, reading: Reading) -> bool {
        use Kind::*;
        let among = |list: &str| list.split(' ').any(|entry| entry == text);
        let is_name = || !token::is_keyword(text) || among("crate self Self super");
        match (self, token) {
            (_, []) => false,
            (Tt | Item | Stmt, _) => true,
            (_, [only]) if let Some((given, _)) = reading.fragment(only) => match self {
                Block => matches!(given, Block | Expr | Literal | Stmt),
                Expr | Expr2021 => matches!(given, Block | Expr | Literal | Path),
                Literal => self.length(token, reading).is_some(),
                Meta | Path => !matches!(given, Block | Item | Vis),
                Pat | PatParam => matches!(given, Expr | Literal | Meta | Pat | Path | Ty),
                Ty => matches!(given, Path | Ty),
                _ => self == Vis,
            },
            (_, [TokenTree::Group(group)]) => match group.delimiter() {
                Delimiter::Brace => matches!(self, Block | Expr | Expr2021),
                _ => matches!(self, Expr | Expr2021 | Pat | PatParam | Ty | Vis),
            },
            (_, [TokenTree::Literal(_)]) => {
                matches!(self, Expr | Expr2021 | Literal | Pat | PatParam)
            }
            (_, [_, TokenTree::Ident(_)]) => matches!(self, Expr | Expr2021 | Lifetime | Ty | Vis),
            (Expr | Expr2021, [TokenTree::Ident(_)]) => {
                is_name()
                    || among("async box break continue do false for if loop match move return")
                    || among("static true try unsafe while yield")
                    || self == Expr && among("_ const")
            }
            (Ty, [TokenTree::Ident(_)]) => {
                is_name() || among("_ dyn extern fn for impl typeof unsafe")
            }
            (Ident, [TokenTree::Ident(_)]) => text != "_",
            (Meta | Pat | PatParam | Path | Vis, [TokenTree::Ident(_)]) => true,
            (Expr | Expr2021, _) => among("! - * | || & && .. ... ..= < << :: #"),
            (Literal, _) => among("- true false"),
            (Meta | Path, _) => text == "::",
            (Pat | PatParam, _) => among("& && - .. ... :: < <<") || self == Pat && text == "|",
            (Ty | Vis, _) => among("! * & && ? < << ::") || self == Vis && text == ",",
            _ => false,
        }
    }

    /// How many of `tokens` the fragment that they start with takes.
    pub fn length(self, tokens: &[TokenTree], reading: Reading) -> Option<usize> {
        let given = tokens.first().and_then(|first| match self {
            Kind::Tt => None,
            _ => Some(reading.fragment(first)?.0),
        });
        match (self, given, tokens) {
            (Kind::Tt | Kind::Ident | Kind::Lifetime, ..) => Some(token::first(tokens).len()),
            (Kind::Literal, Some(Kind::Expr | Kind::Literal), [first, ..]) => {
                let contents = reading.fragment(first)?.1;
                (self.length(&contents, reading)? == contents.len()).then_some(1)
            }
            (Kind::Literal, _, [minus, rest @ ..]) if is_punct(minus, '-') => {
                let is_plain = rest.first().is_some_and(|next| !is_punct(next, '-'));
                Some(self.length(rest, reading).filter(|_| is_plain)? + 1)
            }
            (Kind::Literal, _, [TokenTree::Literal(_), ..]) => Some(1),
            (Kind::Literal, _, [TokenTree::Ident(word), ..]) => {
                (word == "true" || word == "false").then_some(1)
            }
            (Kind::Literal, ..) => None,
            (Kind::Block | Kind::Item | Kind::Meta | Kind::Stmt | Kind::Vis, Some(given), _)
                if given == self || (self, given) == (Kind::Stmt, Kind::Item) =>
            {
                Some(1)
            }
            (Kind::Vis, Some(_), _) => Some(0),
            _ => self.parsed_length(tokens, reading),
        }
    }

    /// Has syn parse ever more of `tokens`, until it stops well before their end. Giving it all of
    /// them at once would make a long list of fragments quadratic.
    fn parsed_length(self, tokens: &[TokenTree], reading: Reading) -> Option<usize> {
        const LOOKAHEAD: usize = 4;
        let mut window = 8;
        loop {
            let is_all = window >= tokens.len();
            let (mut outline, mut ends) = (Vec::new(), vec![0]);
            for (at, token) in tokens.iter().enumerate().take(window) {
                outline.extend(outlined(token, &tokens[..at], reading));
                ends.push(outline.len());
            }
            let count = outline.len();
            let parser = |input: ParseStream| {
                self.parse(input)?;
                Ok(input.parse::<TokenStream>()?.into_iter().count())
            };
            let left = parser.parse2(outline.into_iter().collect()).ok();
            let length = left.and_then(|left| ends.iter().position(|&end| end + left == count));
            if is_all || length.is_some_and(|length| length + LOOKAHEAD <= window) {
                return length;
            }
            window *= 2;
        }
    }

    fn parse(self, input: ParseStream) -> Result<()> {
        match self {
            Kind::Block => syn::Block::parse(input).map(drop),
            Kind::Item => syn::Item::parse(input).map(drop),
            Kind::Meta => syn::Meta::parse(input).map(drop),
            Kind::Pat => syn::Pat::parse_multi_with_leading_vert(input).map(drop),
            Kind::PatParam => syn::Pat::parse_single(input).map(drop),
            Kind::Path => path(input),
            Kind::Stmt => statement(input),
            Kind::Ty => syn::Type::parse(input).map(drop),
            Kind::Vis => syn::Visibility::parse(input).map(drop),
            _ => syn::Expr::parse(input).map(drop),
        }
    }

    /// What a variable of this kind that took `tokens` stands for.
    pub fn seal(self, tokens: &[TokenTree]) -> Vec<TokenTree> {
        let kind = match self {
            Kind::Tt | Kind::Ident | Kind::Lifetime => return tokens.to_vec(),
            Kind::Expr2021 => Kind::Expr,
            Kind::PatParam => Kind::Pat,
            kind => kind,
        };
        if let [only] = tokens
            && let Some(group) = invisible(only)
            && unsealed(group).is_some_and(|inner| inner.0 == kind)
        {
            return tokens.to_vec();
        }
        let tag = format!("{TAG}{}", NAMES[kind as usize].1);
        let tag = TokenTree::from(Ident::new(&tag, Span::call_site()));
        let contents = [tag].into_iter().chain(tokens.iter().cloned());
        let mut group = Group::new(Delimiter::None, contents.collect());
        if let Some(first) = tokens.first() {
            group.set_span(first.span());
        }
        vec![group.into()]
    }
}

/// The least that parses wherever `token` does. What is within brackets cannot move the end of a
/// fragment, and rustc reports it if it is malformed.
fn outlined(token: &TokenTree, before: &[TokenTree], reading: Reading) -> TokenStream {
    let TokenTree::Group(group) = token else {
        return token.clone().into();
    };
    let is_after_pub = matches!(before, [.., TokenTree::Ident(word)] if word == "pub");
    match (group.delimiter(), reading.fragment(token).map(|it| it.0)) {
        (Delimiter::Parenthesis, _) if is_after_pub => opening::for_parser(token.clone().into()),
        (Delimiter::Parenthesis, _) => quote!(()),
        (Delimiter::Bracket, _) => quote!([a]),
        (Delimiter::Brace, _) | (_, Some(Kind::Block)) => quote!({}),
        (_, Some(Kind::Expr | Kind::Literal)) if is_abi(before) => quote!("C"),
        (_, Some(Kind::Expr | Kind::Literal)) => quote!(0),
        (_, Some(Kind::Item | Kind::Stmt)) => quote!(
            mod a {}
        ),
        (_, Some(Kind::Pat)) => quote!(_),
        (_, Some(Kind::Vis)) => quote!(pub(crate)),
        _ => TokenTree::from(Group::new(Delimiter::None, quote!(a))).into(),
    }
}

fn is_abi(before: &[TokenTree]) -> bool {
    matches!(before, [.., TokenTree::Ident(word)] if word == "extern")
}

/// A path as in a type, where `Fn(A) -> B` is one too.
fn path(input: ParseStream) -> Result<()> {
    input.parse::<syn::Path>()?;
    if input.peek(syn::token::Paren) {
        input.parse::<syn::ParenthesizedGenericArguments>()?;
    }
    Ok(())
}

/// A statement without its semicolon, unless it is an item or empty.
fn statement(input: ParseStream) -> Result<()> {
    if input.parse::<Option<Token![;]>>()?.is_some() {
        return Ok(());
    }
    let ahead = input.fork();
    let is_item = match ahead.parse() {
        Ok(syn::Item::Macro(call)) if call.ident.is_none() => {
            call.semi_token.is_none() && !ahead.peek(Token![.]) && !ahead.peek(Token![?])
        }
        item => item.is_ok(),
    };
    if is_item {
        input.advance_to(&ahead);
        return Ok(());
    }
    input.call(syn::Attribute::parse_outer)?;
    if input.parse::<Option<Token![let]>>()?.is_none() {
        return syn::Expr::parse_with_earlier_boundary_rule(input).map(drop);
    }
    syn::Pat::parse_single(input)?;
    if input.parse::<Option<Token![:]>>()?.is_some() {
        input.parse::<syn::Type>()?;
    }
    if !input.peek(Token![=>]) && input.parse::<Option<Token![=]>>()?.is_some() {
        input.parse::<syn::Expr>()?;
        if input.parse::<Option<Token![else]>>()?.is_some() {
            input.parse::<syn::Block>()?;
        }
    }
    Ok(())
}
