//! Calls and their arguments.

use ferroshade_syntax::ast::{self, ExprKind, Span};

use super::Checker;
use crate::typeck::tree::{ExprId, Kind};
use crate::typeck::{Head, Ty};

impl Checker<'_, '_> {
    pub(super) fn call(
        &mut self,
        callee: &ast::Expr,
        args: &[ast::Expr],
        expected: Option<&Ty>,
        span: Span,
    ) -> ExprId {
        let callee = self.expr(callee, None);
        let ty = self.known(&self.ty(callee), span);
        let steps = if matches!(ty.head, Head::Item(_)) {
            vec![ty]
        } else {
            self.deref_steps(&ty, span)
        };
        let count = steps
            .iter()
            .position(|step| !matches!(step.head, Head::Ref(_) | Head::Adt(_)))
            .unwrap_or(0);
        self.dereference(callee, &steps[1..=count]);
        let (inputs, output) = self
            .types
            .call_signature(&steps[count], span, 0)
            .unwrap_or_else(|| {
                let inputs = self.types.fresh_list(args.len());
                let args = vec![steps[count].clone(), Ty::new(Head::Tuple, inputs.clone())];
                (inputs, self.project("ops::FnOnce::Output", args, span))
            });
        if steps[count].is_error() {
            return self.unknown_call(args, span);
        }
        let args = self.arguments(&steps[count], args, &inputs, &output, expected, span);
        self.add(Kind::Call(callee, args), output, span)
    }

    /// Checks the arguments of a function that is not known, for what they name.
    pub(super) fn unknown_call(&mut self, args: &[ast::Expr], span: Span) -> ExprId {
        let error = self.error(span);
        args.iter().for_each(|arg| {
            self.coerced(arg, &Ty::ERROR);
        });
        error
    }

    pub(super) fn arguments(
        &mut self,
        callee: &Ty,
        args: &[ast::Expr],
        inputs: &[Ty],
        output: &Ty,
        expected: Option<&Ty>,
        span: Span,
    ) -> Vec<ExprId> {
        let names = &self.types.program.names;
        if let Head::Item(def) = callee.head
            && args.len() < inputs.len()
            && names.is_library(def)
            && let name @ ("vec2" | "vec3" | "vec4") = names.def(def).item.name
        {
            // It is valid WGSL, so rustc's count of the arguments would not tell what to write.
            self.refuse(span, format!("`{name}` takes one number for each component; to add to a vector write `v.extend(1.0)`, and to repeat a number `V{}::splat(x)`", &name[1..]));
        }
        if args.len() != inputs.len() {
            self.doubt(span, format!("this call needs {} arguments", inputs.len()));
            return vec![self.unknown_call(args, span)];
        }
        let hints = self.hints(callee, inputs, output, expected);
        let mut checked = vec![0; args.len()];
        // Closures come last, so that the other arguments can tell the types of their parameters.
        for closures in [false, true] {
            for (position, arg) in args.iter().enumerate() {
                if matches!(arg.kind, ExprKind::Closure { .. }) == closures {
                    checked[position] = self.argument(arg, &inputs[position], &hints[position]);
                }
            }
        }
        checked
    }

    /// What each of `inputs` would be if `output` were the expected type. `owner` is the function or
    /// struct that they belong to.
    pub(super) fn hints(
        &mut self,
        owner: &Ty,
        inputs: &[Ty],
        output: &Ty,
        expected: Option<&Ty>,
    ) -> Vec<Ty> {
        let is_open = |ty: &Ty| ty.any(&|head| matches!(head, Head::Var(_)));
        let Some(expected) = expected.filter(|_| is_open(output) && inputs.iter().any(is_open))
        else {
            return inputs.to_vec();
        };
        if self.types.is_unknown(&self.types.shallow(expected)) {
            return inputs.to_vec();
        }
        self.types.probe(|types| {
            types.unify(output, expected);
            // Where a parameter cannot be the expected slice, the result is unsized instead.
            match owner.head {
                Head::Item(def) | Head::Constructor(def, _) | Head::Adt(def)
                    if !types.are_sized(def, &owner.args) =>
                {
                    inputs.to_vec()
                }
                _ => inputs.iter().map(|input| types.deep(input)).collect(),
            }
        })
    }

    /// Checks a value for a parameter or field of type `formal`.
    pub(super) fn argument(&mut self, arg: &ast::Expr, formal: &Ty, hint: &Ty) -> ExprId {
        if formal.any(&|head| matches!(head, Head::Var(_))) {
            self.types.solve();
        }
        let uses_hint = hint != formal && !self.types.is_unknown(&self.types.shallow(hint));
        let checked = self.expr(arg, Some(if uses_hint { hint } else { formal }));
        if uses_hint {
            self.try_coerce(checked, hint);
        }
        self.coerce(checked, formal);
        checked
    }
}
