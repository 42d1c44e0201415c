//! Fills in the body of a rule.

use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};

use super::hygiene::with_hygiene;
use super::{Capture, Captures, Piece, variables, without_hygiene};
use crate::tokens::{is_punct, regroup};

/// `body` with its variables replaced, or `None` if its repetitions do not fit the captures.
pub(super) fn transcribe(body: &[Piece], captures: &Captures, hygiene: u32) -> Option<TokenStream> {
    Writer {
        captures,
        hygiene,
        rounds: Vec::new(),
    }
    .stream(body)
}

struct Writer<'a> {
    captures: &'a Captures,
    hygiene: u32,
    /// The current round of each enclosing repetition.
    rounds: Vec<usize>,
}

impl<'a> Writer<'a> {
    fn capture(&self, name: &str) -> Option<&'a Capture> {
        self.rounds
            .iter()
            .try_fold(self.captures.get(name)?, |capture, &round| match capture {
                Capture::One(_) => Some(capture),
                Capture::Many(each) => each.get(round),
            })
    }

    fn stream(&mut self, pieces: &[Piece]) -> Option<TokenStream> {
        let mut out = Vec::new();
        self.write(pieces, &mut out)?;
        Some(out.into_iter().collect())
    }

    fn write(&mut self, pieces: &[Piece], out: &mut Vec<TokenTree>) -> Option<()> {
        for piece in pieces {
            match piece {
                Piece::Token(TokenTree::Ident(ident)) => {
                    out.push(with_hygiene(ident, self.hygiene).into())
                }
                Piece::Token(token) => out.push(token.clone()),
                Piece::Group(group, inner) => {
                    let mut contents = self.stream(inner)?;
                    let after_pound = out.last().is_some_and(|last| is_punct(last, '#'));
                    if after_pound && group.delimiter() == Delimiter::Bracket {
                        contents = without_hygiene(contents);
                    }
                    out.push(regroup(group, contents));
                }
                Piece::Variable(name, _) => match self.capture(&name.to_string()) {
                    Some(Capture::One(tokens)) => append(out, tokens),
                    Some(Capture::Many(_)) => return None,
                    None if name == "crate" => out.push(name.clone().into()),
                    // A variable of a macro that this one defines.
                    None => out.extend([
                        Punct::new('$', Spacing::Alone).into(),
                        TokenTree::from(name.clone()),
                    ]),
                },
                Piece::Repeat(inner, separator, _) => self.repeat(inner, separator, out)?,
            }
        }
        Some(())
    }

    fn repeat(
        &mut self,
        inner: &[Piece],
        separator: &[TokenTree],
        out: &mut Vec<TokenTree>,
    ) -> Option<()> {
        let mut names = Vec::new();
        variables(inner, &mut names);
        let count = names.iter().find_map(|name| match self.capture(name)? {
            Capture::One(_) => None,
            Capture::Many(each) => Some(each.len()),
        })?;
        for round in 0..count {
            if round > 0 {
                append(out, &separator.iter().cloned().collect());
            }
            self.rounds.push(round);
            self.write(inner, out)?;
            self.rounds.pop();
        }
        Some(())
    }
}

/// Appends `tokens` so that they do not fuse with a neighbour into one operator.
fn append(out: &mut Vec<TokenTree>, tokens: &TokenStream) {
    let detach = |out: &mut Vec<TokenTree>| {
        if let Some(TokenTree::Punct(last)) = out.last_mut() {
            let span = last.span();
            *last = Punct::new(last.as_char(), Spacing::Alone);
            last.set_span(span);
        }
    };
    detach(out);
    out.extend(tokens.clone());
    detach(out);
}
