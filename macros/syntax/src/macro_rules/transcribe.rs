//! Fills in the body of a rule.

use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};

use super::hygiene::Marker;
use super::{Capture, Captures, Piece, fragment, token, variables};
use crate::tokens::regroup;

/// `body` with its variables replaced, or `None` if its repetitions do not fit the captures.
pub fn transcribe(body: &[Piece], captures: &Captures, marker: Marker<'_>) -> Option<TokenStream> {
    Writer {
        captures,
        marker,
        rounds: Vec::new(),
    }
    .stream(body)
}

struct Writer<'a> {
    captures: &'a Captures,
    marker: Marker<'a>,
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
                Piece::Token(token) => self.own(token, out),
                Piece::Group(group, inner) => out.push(regroup(group, self.stream(inner)?)),
                Piece::Variable(name, _) if name == "crate" => {
                    out.push(Ident::new(self.marker.krate, name.span()).into());
                }
                Piece::Variable(name, _) => match self.capture(&name.to_string()) {
                    Some(Capture::One(tokens)) => {
                        out.extend_from_slice(tokens);
                        token::detach(out);
                    }
                    Some(Capture::Many(_)) => return None,
                    // A variable of a macro that this one defines.
                    None => {
                        let dollar = Punct::new('$', Spacing::Alone);
                        self.own(&[dollar.into(), name.clone().into()], out);
                    }
                },
                Piece::Repeat(inner, separator, _) => self.repeat(inner, separator, out)?,
            }
        }
        Some(())
    }

    /// Writes tokens of the macro's own. They include a fragment that was put into its definition.
    fn own(&mut self, tokens: &[TokenTree], out: &mut Vec<TokenTree>) {
        for token in tokens {
            out.push(match token {
                TokenTree::Ident(ident) => self.marker.mark(ident).into(),
                TokenTree::Group(group) => {
                    let contents: Vec<TokenTree> = group.stream().into_iter().collect();
                    let is_tagged = fragment::invisible(token).and_then(fragment::unsealed);
                    let (tag, contents) = contents.split_at(is_tagged.is_some().into());
                    let mut marked = tag.to_vec();
                    self.own(contents, &mut marked);
                    regroup(group, marked.into_iter().collect())
                }
                _ => token.clone(),
            });
        }
        token::detach(out);
    }

    fn repeat(
        &mut self,
        inner: &[Piece],
        separator: &[TokenTree],
        out: &mut Vec<TokenTree>,
    ) -> Option<()> {
        let mut names = Vec::new();
        variables(inner, &mut names);
        let mut counts = names.iter().filter_map(|name| match self.capture(name)? {
            Capture::One(_) => None,
            Capture::Many(each) => Some(each.len()),
        });
        let count = counts.next()?;
        if counts.any(|other| other != count) {
            return None;
        }
        for round in 0..count {
            if round > 0 {
                self.own(separator, out);
            }
            self.rounds.push(round);
            self.write(inner, out)?;
            self.rounds.pop();
        }
        Some(())
    }
}
