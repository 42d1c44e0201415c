//! Inlining, and the ways out of a function: `return`, `?` and panics.

use std::rc::Rc;

use ferroshade_syntax::ast::{BinaryOp, Span};

use super::{Builder, Dest, Flow, Frame, Instance, Stop};
use crate::error::recursion;
use crate::ir::{Expr, StmtKind, TypeId};
use crate::typeck::tree::{Body, ExprId, Pat};
use crate::typeck::{Head, Ty};

/// How deep functions and closures may be inlined, one in another.
const MAX_INLINE_DEPTH: usize = 256;

impl Builder<'_, '_, '_> {
    /// Lowers a function in place.
    pub(super) fn inline(
        &mut self,
        instance: Instance,
        args: Vec<Expr>,
        output: Ty,
        dest: &Dest,
    ) -> Flow<()> {
        let program = &mut *self.shared.program;
        let is_library = program.names.is_library(instance.0);
        let body = program
            .body(instance.0)
            .ok_or_else(|| self.shared.abandon())?;
        self.shared.add_rules_off(instance.0, &mut self.function);
        let frame = Frame::new(
            body.clone(),
            instance.1.clone(),
            (dest.clone(), self.function.label()),
            output,
            is_library,
        )
        .checked(self.shared.log.is_on, self.frame.checks);
        let args = args.into_iter().zip(self.input_types(&instance)).collect();
        let entered = (instance, frame.reports);
        if self.inlining.contains(&entered) {
            let message = recursion(self.shared.program.names.def(entered.0.0).item.name);
            return Err(self.shared.refuse(Span::NONE, message));
        }
        self.inlining.push(entered);
        let flow = self.enter(frame, &body.params, args, body.root);
        self.inlining.pop();
        flow
    }

    /// Calls the closure that is stored in `holder`.
    pub(super) fn inline_closure(
        &mut self,
        holder: Expr,
        ty: &Ty,
        args: Vec<Expr>,
        dest: &Dest,
    ) -> Flow<()> {
        let Head::Closure(def, id) = ty.head else {
            return Err(Stop);
        };
        let body: Rc<Body> = self
            .shared
            .program
            .body(def)
            .ok_or_else(|| self.shared.abandon())?;
        let (exit, is_library) = (
            (dest.clone(), self.function.label()),
            self.shared.program.names.is_library(def),
        );
        let mut frame = Frame::new(
            body.clone(),
            ty.args[2..].to_vec().into(),
            exit,
            ty.args[1].clone(),
            is_library,
        )
        .checked(self.shared.log.is_on, true);
        let holder = self.fixed(holder);
        for (position, capture) in self.shared.captures(ty).into_iter().enumerate() {
            let field = self.field(holder.clone(), ty, 0, position as u32).0;
            frame.slots[capture.local] = match capture.by_ref {
                true => self.dereference(field, &capture.ty),
                // A closure that is called once may change a value that has no variable yet.
                false if capture.is_changed && (self.is_stable(&field) || !field.is_place()) => {
                    self.spill(capture.name, field, false)
                }
                false => field,
            };
        }
        let closure = body
            .closures
            .get(id as usize)
            .ok_or_else(|| self.shared.abandon())?;
        self.inlining
            .push(((def, vec![ty.clone()].into()), frame.reports));
        let flow = self.enter(
            frame,
            &closure.params,
            args.into_iter()
                .zip(ty.args[0].args.iter().cloned())
                .collect(),
            closure.body,
        );
        self.inlining.pop();
        flow
    }

    fn enter(
        &mut self,
        frame: Frame,
        params: &[Pat],
        args: Vec<(Expr, Ty)>,
        root: ExprId,
    ) -> Flow<()> {
        if frame.body.has_errors {
            return Err(self.shared.abandon());
        }
        if self.inlining.len() > MAX_INLINE_DEPTH {
            let message = format!(
                "calls that have to be inlined nest more than {MAX_INLINE_DEPTH} deep here, which is the limit; write a loop instead"
            );
            return Err(self.shared.refuse(Span::NONE, message));
        }
        let ((dest, label), site) = (frame.exit.clone(), self.shared.site);
        let outer = std::mem::replace(&mut self.frame, frame);
        let flow = self
            .bind_params(params, args)
            .and_then(|()| self.labelled(label, |this| this.lower_into(root, &dest)));
        (self.frame, self.shared.site) = (outer, site);
        flow
    }

    pub(super) fn bind_params(&mut self, params: &[Pat], args: Vec<(Expr, Ty)>) -> Flow<()> {
        for (pat, (arg, ty)) in params.iter().zip(args) {
            self.bind_irrefutable(pat, arg, &ty, usize::MAX)?;
        }
        Ok(())
    }

    /// Hands `value` to `dest`.
    pub(super) fn store(&mut self, dest: &Dest, value: Expr) -> Flow<()> {
        match dest {
            Dest::Nowhere => {}
            Dest::Into(place) => self.assign(place.clone(), value),
            // Only an explicit `return` needs a statement in a function that gives nothing.
            Dest::Return if value.ty == TypeId::UNIT => {}
            Dest::Return => {
                self.push(StmtKind::Return(value));
                return Err(Stop);
            }
        }
        Ok(())
    }

    /// Leaves the current function with the value that `lower` gives.
    pub(super) fn leave(&mut self, lower: impl FnOnce(&mut Self, &Dest) -> Flow<()>) -> Flow<()> {
        let (dest, label) = self.frame.exit.clone();
        lower(self, &dest)?;
        self.jump(label)
    }

    /// A GPU cannot abort, so a panic leaves the function with the zero value of its result.
    pub(super) fn panic(&mut self) -> Flow<()> {
        let ty = self.shared.lower_type(&self.frame.output.clone());
        self.leave(|this, dest| this.store(dest, Expr::zero(ty)))
    }

    /// `operand?`
    pub(super) fn attempt(&mut self, operand: ExprId) -> Flow<Expr> {
        let (mut value, mut ty, output) = (
            self.value(operand)?,
            self.ty(operand),
            self.frame.output.clone(),
        );
        let program = &mut *self.shared.program;
        let [option, result] =
            ["option::Option", "result::Result"].map(|path| Head::Adt(program.language_item(path)));
        // `Option` and `Result` are taken apart directly, which leaves less for later passes to do.
        let is_direct = (ty.head == option || ty.head == result) && ty.head == output.head;
        let operand_type = ty.clone();
        if !is_direct {
            let branch = program.language_item("ops::Try::branch");
            let declared = program.signature(branch);
            ty = program.concrete(&declared.output, std::slice::from_ref(&operand_type));
            value = self.call_language("ops::Try::branch", vec![operand_type], vec![value])?;
        }
        let good = match ty.head {
            Head::Adt(def) => self
                .shared
                .program
                .adt(def)
                .variants
                .iter()
                .position(|v| matches!(v.ident.name, "Some" | "Ok" | "Continue")),
            _ => None,
        };
        let good = good.ok_or_else(|| self.shared.abandon())? as u32;
        let value = self.stable("attempt", value);
        let failed = self
            .module()
            .binary(BinaryOp::Ne, self.tag(value.clone()), Expr::word(good));
        let pass_on = |this: &mut Self, dest: &Dest| {
            let (residual, residual_type) = this.field(value.clone(), &ty, 1 - good, 0);
            let converted = match (is_direct, ty.head == option) {
                (true, true) => this.construct(&output, 1 - good, Vec::new()),
                (true, false) => {
                    let error = this.call_language(
                        "convert::From::from",
                        vec![output.args[1].clone(), residual_type],
                        vec![residual],
                    )?;
                    this.construct(&output, 1 - good, vec![error])
                }
                (false, _) => this.call_language(
                    "ops::FromResidual::from_residual",
                    vec![output.clone(), residual_type],
                    vec![residual],
                )?,
            };
            this.store(dest, converted)
        };
        self.branch(failed, |this| this.leave(pass_on), |_| Ok(()))?;
        Ok(self.field(value, &ty, good, 0).0)
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_closure_and_its_return_leave_no_call() {
        check!("lower", Avoids("pending"), |a, b, _| {
            let gap = |n: u32| {
                if n > b {
                    return n - b;
                }
                b - n
            };
            gap(a) + gap(3)
        });
    }
}
