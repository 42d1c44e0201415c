//! Closures.

use ferroshade_syntax::ast::{self, Span};

use super::Checker;
use super::capture::{CALL_TRAITS, Checked};
use super::uses::Mode;
use crate::typeck::tree::{Closure, ExprId, Kind};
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
        let call = expected.and_then(|expected| self.deduce(expected, &signature, &output));
        let id = self.body.closures.len();
        self.body.closures.push(Closure {
            moves,
            ..Closure::default()
        });
        let (first_local, first_expr) = (self.body.locals.len(), self.body.exprs.len());
        let outer = (
            std::mem::replace(&mut self.output, output.clone()),
            std::mem::take(&mut self.targets),
            std::mem::take(&mut self.diverges),
        );
        let bindings = self.bindings.len();
        let pats = params
            .iter()
            .zip(&inputs)
            .map(|(param, ty)| self.pattern(&param.pat, ty, false))
            .collect();
        let root = self.coerced(body, &output);
        self.bindings.truncate(bindings);
        (self.output, self.targets, self.diverges) = outer;
        self.closures.push(Checked {
            id,
            first_local,
            exprs: first_expr..self.body.exprs.len(),
            span,
            call,
        });
        (self.body.closures[id].params, self.body.closures[id].body) = (pats, root);
        let generics = self.types.program.identity(self.context.owner);
        let args = [&[signature, output], &*generics].concat();
        self.add(
            Kind::Closure,
            Ty::new(Head::Closure(self.context.owner, id as u32), args),
            span,
        )
    }

    /// Takes the signature of a closure from the bounds on the type that it is to have, and gives
    /// what a call does with it if they say that.
    fn deduce(&mut self, expected: &Ty, inputs: &Ty, output: &Ty) -> Option<Mode> {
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
        for predicate in &implied {
            match predicate {
                Predicate::Holds(def, args) if self.types.is_call_trait(*def) => {
                    self.types.unify(&args[1], inputs)
                }
                Predicate::Equals(def, _, value) if *def == call_output => {
                    self.types.unify(value, output)
                }
                _ => continue,
            };
        }
        let found = CALL_TRAITS.into_iter().find(|(path, _)| {
            let wanted = self.types.program.language_item(path);
            implied
                .iter()
                .any(|it| matches!(it, Predicate::Holds(def, _) if *def == wanted))
        });
        Some(found?.1)
    }
}
