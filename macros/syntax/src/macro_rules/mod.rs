//! Expands `macro_rules!` macros by rustc's rules.
//!
//! syn parses each expansion before the calls in it are expanded, so what rustc keeps beside a token
//! travels in the tokens: hygiene as a suffix of a name, and the kind of a fragment as a tag.

#[cfg(test)]
mod against_rustc;
mod fragment;
mod hygiene;
mod matcher;
mod opening;
#[cfg(test)]
mod tests;
mod token;
mod transcribe;

use std::cell::OnceCell;

use fragment::{Kind, Reading};
pub use hygiene::{Contexts, split_hygiene};
pub use opening::{flattened, for_parser, for_rustc};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use crate::name::{Map, Name};
use crate::tokens::is_punct;

/// A `macro_rules!`.
pub struct Macro {
    /// Tells this definition from every other.
    pub id: u32,
    edition: u32,
    /// What `$crate` stands for.
    krate: Name,
    source: TokenStream,
    rules: OnceCell<Vec<Rule>>,
}

struct Rule {
    pattern: matcher::Pattern,
    body: Vec<Piece>,
}

/// A part of the pattern or of the body of a rule.
enum Piece {
    /// One token as rustc counts them, for which an operator or a lifetime is a single one.
    Token(Vec<TokenTree>),
    Group(Group, Vec<Piece>),
    /// `$name`; in a pattern, with the kind of fragment that it takes.
    Variable(Ident, Option<Kind>),
    /// `$(pieces) separator operator`
    Repeat(Vec<Piece>, Vec<TokenTree>, char),
}

/// What a variable matched.
enum Capture {
    One(Vec<TokenTree>),
    Many(Vec<Capture>),
}

type Captures = Map<String, Capture>;

/// Why a call has no expansion.
#[derive(Debug, PartialEq)]
pub enum Failure {
    /// rustc refuses it too.
    Invalid,
    /// The rule depends on the kind of a fragment that came through the procedural macro, which is
    /// not told that.
    UnknownKind,
}

impl Macro {
    /// The macro with the rules in `source`. Those that are malformed are left for rustc to report.
    pub fn new(id: u32, edition: u32, krate: Name, source: TokenStream) -> Macro {
        Macro {
            id,
            edition,
            krate,
            source,
            rules: OnceCell::new(),
        }
    }

    /// The body of the first rule that matches `input`, its own names in new `contexts`.
    pub fn expand(
        &self,
        input: &TokenStream,
        contexts: &mut Contexts,
    ) -> Result<TokenStream, Failure> {
        let mut choices = Vec::new();
        for reading in Reading::all(input) {
            choices.extend(self.choose(input, *reading));
        }
        let (position, captures) = choices.first().ok_or(Failure::Invalid)?;
        if choices.iter().any(|choice| choice.0 != *position) {
            return Err(Failure::UnknownKind);
        }
        let marker = contexts.expansion(self.id, self.krate);
        transcribe::transcribe(&self.rules()[*position].body, captures, marker)
            .ok_or(Failure::Invalid)
    }

    fn choose(&self, input: &TokenStream, reading: Reading) -> Option<(usize, Captures)> {
        let input = reading.tokens(input.clone());
        for (position, rule) in self.rules().iter().enumerate() {
            if let Some(captures) = rule.pattern.captures(&input, reading).ok()? {
                return Some((position, captures));
            }
        }
        None
    }

    fn rules(&self) -> &[Rule] {
        self.rules.get_or_init(|| {
            let mut halves = opening::flattened(self.source.clone())
                .into_iter()
                .filter_map(|token| match token {
                    TokenTree::Group(group) => Some(group.stream()),
                    _ => None,
                });
            let mut rules = Vec::new();
            while let (Some(pattern), Some(body)) = (halves.next(), halves.next()) {
                rules.push(Rule {
                    pattern: matcher::Pattern::new(&pieces(pattern, Some(self.edition))),
                    body: pieces(body, None),
                });
            }
            rules
        })
    }
}

/// Parses the body of a rule, or with an `edition` its pattern.
fn pieces(tokens: TokenStream, edition: Option<u32>) -> Vec<Piece> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut rest = tokens.as_slice();
    let mut out = Vec::new();
    while !rest.is_empty() {
        let (piece, length) = piece(rest, edition);
        out.push(piece);
        rest = &rest[length.min(rest.len())..];
    }
    out
}

/// The piece that `tokens` start with, and how many of them it takes.
fn piece(tokens: &[TokenTree], edition: Option<u32>) -> (Piece, usize) {
    match tokens {
        [TokenTree::Group(group), ..] if group.delimiter() != Delimiter::None => {
            let inner = pieces(group.stream(), edition);
            (Piece::Group(group.clone(), inner), 1)
        }
        [dollar, TokenTree::Ident(name), ..] if is_punct(dollar, '$') && name == "crate" => {
            (Piece::Variable(name.clone(), None), 2)
        }
        [dollar, TokenTree::Ident(name), rest @ ..] if is_punct(dollar, '$') => {
            let kind = match (rest, edition) {
                ([_, TokenTree::Ident(kind), ..], Some(edition)) => Kind::named(kind, edition),
                _ => None,
            };
            let length = if kind.is_some() { 4 } else { 2 };
            (Piece::Variable(name.clone(), kind), length)
        }
        [dollar, TokenTree::Group(group), rest @ ..]
            if is_punct(dollar, '$') && group.delimiter() == Delimiter::Parenthesis =>
        {
            let operator = |tokens: &[TokenTree]| match token::first(tokens) {
                [TokenTree::Punct(only)] => Some(only.as_char()).filter(|c| "*+?".contains(*c)),
                _ => None,
            };
            let separator = match operator(rest) {
                Some(_) => &[],
                None => token::first(rest),
            };
            let operator = operator(&rest[separator.len()..]).unwrap_or('*');
            let inner = pieces(group.stream(), edition);
            let piece = Piece::Repeat(inner, separator.to_vec(), operator);
            (piece, separator.len() + 3)
        }
        _ => {
            let token = token::first(tokens);
            (Piece::Token(token.to_vec()), token.len())
        }
    }
}

/// The names of the variables in `pieces`.
fn variables(pieces: &[Piece], names: &mut Vec<String>) {
    for piece in pieces {
        match piece {
            Piece::Token(_) => {}
            Piece::Variable(name, _) => names.push(name.to_string()),
            Piece::Group(_, inner) | Piece::Repeat(inner, ..) => variables(inner, names),
        }
    }
}
