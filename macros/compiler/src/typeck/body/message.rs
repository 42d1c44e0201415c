//! The messages of panics and prints, which are checked only for the types that they decide.
//!
//! A message is the host's, and may use what a shader cannot. So nothing in it is reported or
//! fetched, and nothing of it stays in the tree.

use ferroshade_syntax::ast::{self, Span};

use super::Checker;
use crate::typeck::Ty;
use crate::typeck::tree::{ExprId, Kind};

impl Checker<'_, '_> {
    pub(super) fn message(&mut self, parts: &[ast::Expr], span: Span) -> ExprId {
        self.types.solve();
        let body = &self.body;
        let lengths = (body.exprs.len(), body.locals.len(), body.closures.len());
        let state = (body.has_errors, self.diverges, self.closures.len());
        let (mark, errors) = (self.types.mark(), self.types.program.errors.list.len());
        let around = self.types.program.names.message.replace(span);
        for part in parts {
            self.expr(part, None);
        }
        self.types.solve();
        let lost = self.types.forget_errors(mark).into_iter();
        self.undecided.extend(lost.map(|ty| (ty, span)));
        self.types.program.drop_unjudged_errors(errors);
        self.types.program.names.message = around;
        self.messages.push(span);
        self.body.exprs.truncate(lengths.0);
        self.body.locals.truncate(lengths.1);
        self.body.closures.truncate(lengths.2);
        self.open_casts.retain(|cast| cast.0 < lengths.0);
        self.closures.truncate(state.2);
        (self.body.has_errors, self.diverges) = (state.0, state.1);
        self.add(Kind::Empty, Ty::UNIT, Span::NONE)
    }

    /// Refuses an integer that would get the default type, when a message may give it another.
    pub(super) fn check_undecided(&mut self) {
        for (ty, span) in std::mem::take(&mut self.undecided) {
            if self.types.is_integer_variable(&self.types.shallow(&ty)) {
                let at = Span {
                    last: span.first,
                    ..span
                };
                self.refuse(at, "this message passes an integer to code that the shader cannot see, and nothing else gives it a type; add a type annotation where it is declared");
            }
        }
    }
}
