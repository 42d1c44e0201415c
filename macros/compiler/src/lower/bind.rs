//! Gives the variables of a pattern their values.

use super::pattern::Bindings;
use super::{Builder, Flow};
use crate::ir::{Expr, Op};
use crate::typeck::Ty;
use crate::typeck::tree::{Local, LocalId, Pat};

impl Builder<'_, '_, '_> {
    /// Gives each of `locals` one variable, whichever way it is bound. Gives where they start in
    /// [`Frame::joined`](super::Frame::joined).
    pub(super) fn join(&mut self, locals: &[LocalId]) -> usize {
        let (body, start) = (self.frame.body.clone(), self.frame.joined.len());
        for &id in locals {
            if self.frame.joined.iter().all(|known| known.0 != id) {
                let variable = self.variable_for(&body.locals[id]);
                self.frame.joined.push((id, variable));
            }
        }
        start
    }

    /// Makes the variables of a `let` that has no value.
    pub(super) fn declare(&mut self, pat: &Pat) {
        let body = self.frame.body.clone();
        for id in pat.bindings() {
            self.frame.slots[id] = self.variable_for(&body.locals[id]);
        }
    }

    fn variable_for(&mut self, local: &Local) -> Expr {
        let ty = self.concrete(&local.ty);
        let ty = self.shared.lower_type(&ty);
        let variable = self.variable(local.name, ty, !local.is_assigned);
        self.keep_name(&variable);
        variable
    }

    fn keep_name(&mut self, variable: &Expr) {
        if let Some(local) = variable.root_local() {
            self.function.locals[local as usize].is_named = !self.frame.is_library;
        }
    }

    pub(super) fn bind_all(&mut self, bindings: Bindings) {
        bindings
            .into_iter()
            .for_each(|(local, value)| self.bind(local, value, usize::MAX));
    }

    /// Binds a pattern that always matches to a value. See [`Self::own`] for `first`.
    pub(super) fn bind_irrefutable(
        &mut self,
        pat: &Pat,
        value: Expr,
        ty: &Ty,
        first: usize,
    ) -> Flow<()> {
        if let Pat::Bind {
            local,
            by_ref: false,
            inner: None,
        } = pat
        {
            self.bind(*local, value, first);
            return Ok(());
        }
        let body = self.frame.body.clone();
        let place = match body.borrows_mutably(pat) {
            true => self.own("value", value, first, false),
            false => self.stable("value", value),
        };
        let (_, bindings) = self.test(pat, None, &place, ty)?;
        self.bind_all(bindings);
        Ok(())
    }

    fn bind(&mut self, id: LocalId, mut value: Expr, first: usize) {
        if let Some((_, variable)) = self.frame.joined.iter().find(|known| known.0 == id) {
            self.frame.slots[id] = variable.clone();
            return self.assign(variable.clone(), value);
        }
        let body = self.frame.body.clone();
        let (local, is_library) = (&body.locals[id], self.frame.is_library);
        if !local.is_assigned
            && self.module().types.is_table(value.ty)
            && value.op == Op::Construct
            && value.is_constant()
        {
            value = self
                .shared
                .module
                .constant_global(local.name, value, local.span);
        }
        let is_param =
            matches!(value.op, Op::Local(param) if (param as usize) < self.function.params);
        let is_view = self.module().types.contents(value.ty).pointer
            || value.bits().is_some()
            || matches!(value.op, Op::Global(_));
        self.frame.slots[id] = if !local.is_assigned && (is_view || is_library || is_param) {
            self.stable(
                if local.name == "self" {
                    "value"
                } else {
                    local.name
                },
                value,
            )
        } else {
            let variable = self.own(local.name, value, first, !local.is_assigned);
            self.keep_name(&variable);
            variable
        };
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn all_ways_to_match_bind_one_variable() {
        check!("lower", Adds("var half"), |a, b, _| {
            match (a, b) {
                (n, 0) | (0, n)
                    if let Some(half) = n.checked_div(2)
                        && half > 0 =>
                {
                    half
                }
                _ => 99,
            }
        });
    }
}
