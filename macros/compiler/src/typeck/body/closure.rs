//! Closures and what they capture.

use ferroshade_syntax::ast::{self, Span};

use super::Checker;
use super::uses::Mention;
use crate::typeck::tree::{Capture, Closure, ExprId, Kind, LocalId};
use crate::typeck::{Head, Predicate, Ty};

impl Checker<'_, '_> {
    pub(super) fn closure(
        &mut self,
        moves: bool,
        params: &[ast::Param],
        output: &ast::Type,
        body: &ast::Expr,
        expected: Option<&Ty>,
        span: Span,
    ) -> ExprId {
        let inputs: Vec<Ty> = params.iter().map(|param| self.written(&param.ty)).collect();
        let (signature, output) = (Ty::new(Head::Tuple, inputs.clone()), self.written(output));
        if let Some(expected) = expected {
            self.deduce(expected, &signature, &output);
        }
        let id = self.body.closures.len();
        self.body.closures.push(Closure {
            moves,
            ..Closure::default()
        });
        self.closures.push((id, self.body.locals.len()));
        let outer = (
            std::mem::replace(&mut self.output, output.clone()),
            std::mem::take(&mut self.targets),
            std::mem::take(&mut self.diverges),
        );
        let bindings = self.bindings.len();
        let pats = params
            .iter()
            .zip(&inputs)
            .map(|(param, ty)| self.pattern(&param.pat, ty, None, false))
            .collect();
        let root = self.coerced(body, &output);
        self.bindings.truncate(bindings);
        (self.output, self.targets, self.diverges) = outer;
        self.closures.pop();
        (self.body.closures[id].params, self.body.closures[id].body) = (pats, root);
        let generics = self.types.program.identity(self.context.owner);
        let args = [&[signature, output], &*generics].concat();
        self.add(
            Kind::Closure,
            Ty::new(Head::Closure(self.context.owner, id as u32), args),
            span,
        )
    }

    /// Takes the signature of a closure from the bounds on the type that it is to have.
    fn deduce(&mut self, expected: &Ty, inputs: &Ty, output: &Ty) {
        self.types.solve();
        let expected = self.types.shallow(expected);
        if expected.is_error() {
            self.types
                .unify_all(&[inputs.clone(), output.clone()], &[Ty::ERROR, Ty::ERROR]);
        }
        let pending = self
            .types
            .pending
            .iter()
            .map(|obligation| &obligation.predicate);
        let about_it: Vec<Predicate> = pending
            .filter(|p| self.types.shallow(&p.args()[0]) == expected)
            .cloned()
            .collect();
        let mut implied = Vec::new();
        about_it
            .into_iter()
            .for_each(|predicate| self.types.program.elaborate(predicate, &mut implied));
        let call_output = self.types.program.language_item("ops::FnOnce::Output");
        for predicate in implied {
            match &predicate {
                Predicate::Holds(def, args) if self.types.is_call_trait(*def) => {
                    self.types.unify(&args[1], inputs)
                }
                Predicate::Equals(def, _, value) if *def == call_output => {
                    self.types.unify(value, output)
                }
                _ => continue,
            };
        }
    }

    /// Notes that `expr` names `local`, for the closures that capture it.
    pub(super) fn mention(&mut self, local: LocalId, expr: ExprId) {
        let around = self.closures.iter().rev();
        let closures: Vec<usize> = around
            .take_while(|closure| local < closure.1)
            .map(|closure| closure.0)
            .collect();
        if !closures.is_empty() {
            self.capture(local, false);
            if !matches!(self.body.locals[local].ty.head, Head::Scalar(_)) {
                self.mentions.push(Mention {
                    root: expr,
                    local,
                    expr,
                    closures,
                });
            }
        }
    }

    /// Notes a use of `local` in each closure around this point that it is declared outside of.
    pub(super) fn capture(&mut self, local: LocalId, is_changed: bool) {
        let mut is_changed = is_changed && self.body.locals[local].is_assigned;
        for &(id, _) in self
            .closures
            .iter()
            .rev()
            .take_while(|&&(_, first)| local < first)
        {
            let closure = &mut self.body.closures[id];
            match closure
                .captures
                .iter_mut()
                .find(|capture| capture.local == local)
            {
                Some(capture) => capture.is_changed |= is_changed,
                None => closure.captures.push(Capture {
                    local,
                    is_changed,
                    is_taken: false,
                    source: None,
                }),
            }
            // A `move` closure changes its own copy.
            is_changed &= !closure.moves;
        }
    }
}
