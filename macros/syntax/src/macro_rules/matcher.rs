//! Matches the input of a macro against the pattern of one rule.
//!
//! Like rustc, it follows every way through the pattern at once, one token at a time, and never goes
//! back. It parses a fragment only where that is the one way to go on.

use proc_macro2::{Delimiter, TokenTree};

use super::fragment::{Kind, Reading};
use super::{Capture, Captures, Failure, Piece, token, variables};

/// A pattern, flattened.
pub struct Pattern(Vec<Step>);

enum Step {
    Token(String),
    Open(Delimiter),
    /// The end of a group, or of the whole input.
    Close,
    /// `depth` counts the repetitions around it.
    Variable {
        name: String,
        kind: Kind,
        depth: usize,
    },
    /// The start of a repetition of the variables `names`.
    Repeat {
        names: Vec<String>,
        depth: usize,
    },
    Fork(usize, usize),
    Jump(usize),
}

/// One way through the pattern.
#[derive(Clone, Copy)]
struct Thread {
    step: usize,
    /// The last of the events that led here.
    history: Option<usize>,
}

/// A thread that is at a variable of this kind.
type Parsing = (Thread, Kind);

/// A thread has passed a `Variable` or a `Repeat`.
struct Event {
    step: usize,
    tokens: Vec<TokenTree>,
    previous: Option<usize>,
}

impl Pattern {
    pub fn new(pieces: &[Piece]) -> Pattern {
        let mut pattern = Pattern(Vec::new());
        pattern.add(pieces, 0);
        pattern.0.push(Step::Close);
        pattern
    }

    fn add(&mut self, pieces: &[Piece], depth: usize) {
        for piece in pieces {
            match piece {
                Piece::Token(token) => self.0.push(Step::Token(token::text(token))),
                Piece::Group(group, inner) => {
                    self.0.push(Step::Open(group.delimiter()));
                    self.add(inner, depth);
                    self.0.push(Step::Close);
                }
                Piece::Variable(name, kind) => self.0.push(Step::Variable {
                    name: name.to_string(),
                    kind: kind.unwrap_or(Kind::Tt),
                    depth,
                }),
                Piece::Repeat(inner, separator, operator) => {
                    self.add_repeat(inner, separator, *operator, depth);
                }
            }
        }
    }

    fn add_repeat(&mut self, inner: &[Piece], separator: &[TokenTree], op: char, depth: usize) {
        let mut names = Vec::new();
        variables(inner, &mut names);
        self.0.push(Step::Repeat { names, depth });
        let start = self.0.len() + 1;
        self.0.push(Step::Jump(start));
        self.add(inner, depth + 1);
        if op != '?' {
            let fork = self.0.len();
            self.0.push(Step::Close);
            if !separator.is_empty() {
                self.0.push(Step::Token(token::text(separator)));
            }
            self.0.push(Step::Jump(start));
            self.0[fork] = Step::Fork(fork + 1, self.0.len());
        }
        if op != '+' {
            self.0[start - 1] = Step::Fork(start, self.0.len());
        }
    }

    /// What each variable takes from `input`, if that matches. After an error rustc tries no other rule.
    pub fn captures(
        &self,
        input: &[TokenTree],
        reading: Reading,
    ) -> Result<Option<Captures>, Failure> {
        let mut run = Run {
            steps: &self.0,
            reading,
            events: Vec::new(),
        };
        let start = Thread {
            step: 0,
            history: None,
        };
        match run.group(vec![start], input)?[..] {
            [] => Ok(None),
            [only] => Ok(Some(run.captures(only))),
            _ => Err(Failure::Invalid),
        }
    }
}

struct Run<'a> {
    steps: &'a [Step],
    reading: Reading,
    events: Vec<Event>,
}

impl Run<'_> {
    /// The threads that are left after `input` and the end of its group.
    fn group(
        &mut self,
        mut threads: Vec<Thread>,
        mut input: &[TokenTree],
    ) -> Result<Vec<Thread>, Failure> {
        while !threads.is_empty() {
            let token = token::first(input);
            let (passed, parsing) = self.advance(threads, token)?;
            let mut length = token.len();
            threads = match (&parsing[..], token) {
                (&[(thread, kind)], _) if passed.is_empty() => {
                    length = kind.length(input, self.reading).ok_or(Failure::Invalid)?;
                    vec![self.record(thread, kind.seal(&input[..length]))]
                }
                ([_, ..], _) => return Err(Failure::Invalid),
                (_, []) => return Ok(passed),
                (_, [TokenTree::Group(group)]) if !passed.is_empty() => {
                    self.group(passed, &self.reading.tokens(group.stream()))?
                }
                _ => passed,
            };
            input = &input[length..];
        }
        Ok(threads)
    }

    /// The threads that get past `token`, and those that want to parse a fragment from it.
    fn advance(
        &mut self,
        mut threads: Vec<Thread>,
        token: &[TokenTree],
    ) -> Result<(Vec<Thread>, Vec<Parsing>), Failure> {
        /// Ends a repetition that can match nothing, which rustc refuses.
        const MAX_MOVES: u32 = 100_000;
        let (mut passed, mut parsing, text) = (Vec::new(), Vec::new(), token::text(token));
        let mut moves = 0;
        while let Some(thread) = threads.pop() {
            moves += 1;
            if moves > MAX_MOVES || self.events.len() > 10 * MAX_MOVES as usize {
                return Err(Failure::Invalid);
            }
            let at = |step| Thread { step, ..thread };
            match (&self.steps[thread.step], token) {
                (Step::Fork(one, other), _) => threads.extend([at(*one), at(*other)]),
                (Step::Jump(step), _) => threads.push(at(*step)),
                (Step::Repeat { .. }, _) => threads.push(self.record(thread, Vec::new())),
                (Step::Variable { kind, .. }, _) if kind.may_begin(token, &text, self.reading) => {
                    parsing.push((thread, *kind));
                }
                (Step::Open(wanted), [TokenTree::Group(group)]) if group.delimiter() == *wanted => {
                    passed.push(at(thread.step + 1));
                }
                (Step::Token(wanted), _) if *wanted == text && !text.is_empty() => {
                    passed.push(at(thread.step + 1));
                }
                (Step::Close, []) => passed.push(at(thread.step + 1)),
                _ => {}
            }
        }
        Ok((passed, parsing))
    }

    fn record(&mut self, thread: Thread, tokens: Vec<TokenTree>) -> Thread {
        self.events.push(Event {
            step: thread.step,
            tokens,
            previous: thread.history,
        });
        Thread {
            step: thread.step + 1,
            history: Some(self.events.len() - 1),
        }
    }

    fn captures(&mut self, thread: Thread) -> Captures {
        let history: Vec<usize> =
            std::iter::successors(thread.history, |&event| self.events[event].previous).collect();
        let mut captures = Captures::default();
        for &event in history.iter().rev() {
            let event = &mut self.events[event];
            match &self.steps[event.step] {
                Step::Variable { name, depth, .. } => {
                    let tokens = std::mem::take(&mut event.tokens);
                    insert(&mut captures, name, *depth, Capture::One(tokens));
                }
                Step::Repeat { names, depth } => {
                    for name in names {
                        insert(&mut captures, name, *depth, Capture::Many(Vec::new()));
                    }
                }
                _ => {}
            }
        }
        captures
    }
}

/// Adds `capture` to the latest round of the repetitions that are `depth` deep.
fn insert(captures: &mut Captures, name: &str, depth: usize, capture: Capture) {
    if depth == 0 {
        captures.insert(name.into(), capture);
        return;
    }
    let mut holder = captures.get_mut(name);
    for _ in 1..depth {
        holder = match holder {
            Some(Capture::Many(rounds)) => rounds.last_mut(),
            _ => None,
        };
    }
    if let Some(Capture::Many(rounds)) = holder {
        rounds.push(capture);
    }
}
