//! The messages of panics and prints, which may decide types.
//!
//! A message is the host's, and may use what a shader cannot. So nothing in it is reported,
//! it stays in the tree only for a checked shader, and what it names is fetched only if a type hangs
//! on that.

use ferroshade_syntax::ast::{self, Span};

use super::Checker;
use crate::resolve::ForeignId;
use crate::typeck::tree::{Expr, ExprId, Kind};
use crate::typeck::{Head, Ty};

/// A message that has been checked.
pub(super) struct Message {
    pub span: Span,
    /// The inference variables that it gives to code which cannot be seen.
    undecided: Vec<Ty>,
    /// What it names outside the unit.
    foreign: Vec<ForeignId>,
}

impl Checker<'_, '_> {
    pub(super) fn message(&mut self, parts: &[ast::Expr], span: Span) -> ExprId {
        self.apart(parts, span, false);
        self.add(Kind::Empty, Ty::UNIT, Span::NONE)
    }

    /// Checks `parts`, which are within `span`. They stay in the tree, and the last is given, only if
    /// they are wanted and have no error.
    pub(super) fn apart(
        &mut self,
        parts: &[ast::Expr],
        span: Span,
        is_wanted: bool,
    ) -> Option<ExprId> {
        self.types.solve();
        let body = &self.body;
        let lengths = (body.exprs.len(), body.locals.len(), body.closures.len());
        let state = (body.has_errors, self.diverges, self.closures.len());
        let (mark, errors) = (self.types.mark(), self.types.program.errors.list.len());
        let (uses, failed) = (self.types.program.names.uses.len(), self.types.failed.len());
        let around = self.types.program.names.message.replace(span);
        let last = parts
            .iter()
            .fold(None, |_, part| Some(self.expr(part, None)));
        self.types.solve();
        self.types.program.names.message = around;
        self.messages.push(Message {
            span,
            undecided: self.types.forget_errors(mark),
            foreign: std::mem::take(&mut self.types.program.names.named_in_messages),
        });
        let is_unknown = |expr: &Expr| self.types.deep(&expr.ty).any(&|head| head == Head::Error);
        if is_wanted
            && !self.body.has_errors
            && (errors, failed)
                == (
                    self.types.program.errors.list.len(),
                    self.types.failed.len(),
                )
            && !self.body.exprs[lengths.0..].iter().any(is_unknown)
        {
            self.diverges = state.1;
            return last;
        }
        let program = &mut *self.types.program;
        let extent = program.extent(self.context.owner);
        program.errors.take_within(errors, extent);
        (program
            .names
            .uses
            .extract_if(uses.., |it| extent.contains(it.0)))
        .for_each(drop);
        self.types.failed.truncate(failed);
        self.body.exprs.truncate(lengths.0);
        self.body.locals.truncate(lengths.1);
        self.body.closures.truncate(lengths.2);
        self.open_casts.retain(|cast| cast.0 < lengths.0);
        self.closures.truncate(state.2);
        (self.body.has_errors, self.diverges) = (state.0, state.1);
        None
    }

    /// Notes that in a message an operand that cannot be seen may decide the type of the other.
    pub(super) fn spread_error(&mut self, one: &Ty, other: &Ty) {
        if self.types.program.names.message.is_some() && (one.is_error() || other.is_error()) {
            self.types.unify(one, other);
        }
    }

    /// Refuses an integer that would get the default type, when a message may give it another. If
    /// what the message names can be fetched, the body is checked again with that.
    pub(super) fn check_undecided(&mut self) {
        let messages = std::mem::take(&mut self.messages);
        for Message {
            span,
            undecided,
            foreign,
        } in &messages
        {
            let is_open = |ty| self.types.is_integer_variable(&self.types.shallow(ty));
            if undecided.iter().any(is_open) {
                let names = &mut self.types.program.names;
                foreign.iter().for_each(|&id| names.need(id));
                let at = Span {
                    last: span.first,
                    ..*span
                };
                self.refuse(at, "this message passes an integer to code that the shader cannot see, and nothing else gives it a type; add a type annotation where it is declared");
            }
        }
        self.messages = messages;
    }
}
