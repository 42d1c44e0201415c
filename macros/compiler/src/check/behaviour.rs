//! WGSL's behaviour analysis: the ways in which control can leave a statement.

use std::ops::BitOr;

use naga::{Block, Span, Statement};

use super::Problem;
use super::survey::Program;

/// A set of ways to leave a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Behaviour(u8);

impl Behaviour {
    pub const NONE: Self = Self(0);
    pub const NEXT: Self = Self(1);
    pub const BREAK: Self = Self(2);
    pub const CONTINUE: Self = Self(4);
    pub const RETURN: Self = Self(8);

    /// Whether any of `ways` is in the set.
    pub fn has(self, ways: Self) -> bool {
        self.0 & ways.0 != 0
    }

    /// This statement and then another.
    pub fn then(self, next: Self) -> Self {
        if self.has(Self::NEXT) {
            self.without(Self::NEXT) | next
        } else {
            self
        }
    }

    /// A `switch` whose cases, taken together, behave so.
    pub fn in_switch(self) -> Self {
        if self.has(Self::BREAK) {
            self.without(Self::BREAK) | Self::NEXT
        } else {
            self
        }
    }

    /// A loop whose body behaves so.
    pub fn in_loop(self) -> Self {
        self.without(Self::NEXT | Self::CONTINUE).in_switch()
    }

    fn without(self, ways: Self) -> Self {
        Self(self.0 & !ways.0)
    }
}

impl BitOr for Behaviour {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Finds loops with no exit, and functions that can end without their value.
pub fn check(program: &Program, problems: &mut Vec<Problem>) {
    for survey in &program.functions {
        let function = survey.function;
        // naga itself finds a missing value, unless it takes a `discard` for the end.
        if !survey.has_loop && survey.discards.is_empty() {
            continue;
        }
        let body = of_block(&function.body, problems);
        if function.result.is_some() && body.has(Behaviour::NEXT) {
            let fault = "the function can end without a value";
            problems.push(Problem::internal(survey.span, fault));
        }
    }
}

fn of_block(block: &Block, problems: &mut Vec<Problem>) -> Behaviour {
    let mut behaviour = Behaviour::NEXT;
    for (statement, &span) in block.span_iter() {
        behaviour = behaviour.then(of_statement(statement, span, problems));
    }
    behaviour
}

fn of_statement(statement: &Statement, span: Span, problems: &mut Vec<Problem>) -> Behaviour {
    match statement {
        Statement::Break => Behaviour::BREAK,
        Statement::Continue => Behaviour::CONTINUE,
        Statement::Return { .. } => Behaviour::RETURN,
        Statement::Block(block) => of_block(block, problems),
        Statement::If { accept, reject, .. } => {
            of_block(accept, problems) | of_block(reject, problems)
        }
        Statement::Switch { cases, .. } => cases
            .iter()
            .filter(|case| !case.fall_through)
            .fold(Behaviour::NONE, |all, case| {
                all | of_block(&case.body, problems)
            })
            .in_switch(),
        Statement::Loop {
            body,
            continuing,
            break_if,
        } => {
            let mut body = of_block(body, problems);
            of_block(continuing, problems);
            if break_if.is_some() && body != Behaviour::RETURN {
                body = body | Behaviour::BREAK;
            }
            if body.in_loop() != Behaviour::NONE {
                return body.in_loop();
            }
            problems.push(
                Problem::new(
                    span,
                    "this loop never ends, and a GPU cannot run such a loop",
                )
                .help("leave it with `break` or `return`, or give it a bound"),
            );
            // Go on as if it had been mended, so that a loop around it is judged on its own.
            Behaviour::NEXT
        }
        _ => Behaviour::NEXT,
    }
}
