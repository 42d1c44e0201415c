//! Expands the `macro_rules!` macros that are defined inside shader code.

mod hygiene;
mod matcher;
mod transcribe;

pub use hygiene::{split_hygiene, without_hygiene};
use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

use crate::name::Map;
use crate::tokens::is_punct;

/// A parsed `macro_rules!`.
pub struct Macro {
    /// Its name.
    pub name: String,
    /// Which definition this is, counted from 1.
    pub id: u32,
    rules: Vec<(Vec<Piece>, Vec<Piece>)>,
}

/// A part of the pattern or of the body of a rule.
enum Piece {
    Token(TokenTree),
    Group(Group, Vec<Piece>),
    /// `$name`; in a pattern, with the kind of fragment that it takes.
    Variable(Ident, String),
    /// `$(pieces) separator operator`
    Repeat(Vec<Piece>, Vec<TokenTree>, char),
}

/// What a variable matched.
enum Capture {
    One(TokenStream),
    Many(Vec<Capture>),
}

type Captures = Map<String, Capture>;

impl Macro {
    /// Parses the rules. Those that are malformed are left for rustc to report.
    pub fn new(name: String, id: u32, rules: TokenStream) -> Macro {
        let groups: Vec<Group> = rules
            .into_iter()
            .filter_map(|token| {
                if let TokenTree::Group(group) = token {
                    Some(group)
                } else {
                    None
                }
            })
            .collect();
        let rules = groups.chunks_exact(2);
        let rules = rules.map(|rule| {
            (
                pieces(rule[0].stream(), true),
                pieces(rule[1].stream(), false),
            )
        });
        Macro {
            name,
            id,
            rules: rules.collect(),
        }
    }

    /// The body of the first rule that matches `input`, its own names marked with `expansion`.
    pub fn expand(&self, input: &TokenStream, expansion: u32) -> Option<TokenStream> {
        let hygiene = self.id << 16 | expansion & 0xffff;
        self.rules.iter().find_map(|(pattern, body)| {
            transcribe::transcribe(body, &matcher::captures(pattern, input.clone())?, hygiene)
        })
    }
}

fn pieces(tokens: TokenStream, is_pattern: bool) -> Vec<Piece> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut rest = tokens.as_slice();
    let mut out = Vec::new();
    while let [first, after @ ..] = rest {
        rest = after;
        let piece = match (first, after) {
            (TokenTree::Group(group), _) => {
                Piece::Group(group.clone(), pieces(group.stream(), is_pattern))
            }
            _ if !is_punct(first, '$') => Piece::Token(first.clone()),
            (
                _,
                [
                    TokenTree::Ident(name),
                    _,
                    TokenTree::Ident(kind),
                    after @ ..,
                ],
            ) if is_pattern => {
                rest = after;
                Piece::Variable(name.clone(), kind.to_string())
            }
            (_, [TokenTree::Ident(name), after @ ..]) => {
                rest = after;
                Piece::Variable(name.clone(), String::new())
            }
            (_, [TokenTree::Group(group), after @ ..])
                if group.delimiter() == Delimiter::Parenthesis =>
            {
                let (separator, operator) = repetition(after);
                rest = after.get(separator + 1..).unwrap_or_default();
                let inner = pieces(group.stream(), is_pattern);
                Piece::Repeat(inner, after[..separator].to_vec(), operator)
            }
            _ => Piece::Token(first.clone()),
        };
        out.push(piece);
    }
    out
}

/// The length of the separator at the start of `tokens`, and the operator behind it.
fn repetition(tokens: &[TokenTree]) -> (usize, char) {
    let operator = |at: usize| {
        ['*', '+', '?']
            .into_iter()
            .find(|&c| tokens.get(at).is_some_and(|t| is_punct(t, c)))
    };
    // `+=` and `*=` are single tokens to rustc, and so are separators.
    let glued = matches!(tokens, [TokenTree::Punct(p), next, ..] if p.spacing() == Spacing::Joint && is_punct(next, '='));
    let mut found = (usize::from(glued)..4).filter_map(|at| Some((at, operator(at)?)));
    found.next().unwrap_or((0, '*'))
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
