//! Statements, branches and jumps.

use ferroshade_syntax::ast::BinaryOp;

use super::pattern::Bindings;
use super::{Builder, Dest, Flow, Stop, Target};
use crate::ir::{self, Expr, Label, StmtKind, TypeId};
use crate::typeck::Ty;
use crate::typeck::tree::{Arm, ExprId, Kind, LabelId, Pat, Stmt};

impl Builder<'_, '_, '_> {
    /// Lowers `id` and hands its value to `dest`.
    pub(super) fn lower_into(&mut self, id: ExprId, dest: &Dest) -> Flow<()> {
        let body = self.frame.body.clone();
        self.visit(id)?;
        match &body.exprs[id].kind {
            Kind::Block(None, stmts, tail) => self.block(stmts, *tail, dest),
            Kind::Block(Some(label), stmts, tail) => {
                let exit = self.function.label();
                self.with_target(
                    Target {
                        id: *label,
                        dest: dest.clone(),
                        exit,
                        next: exit,
                    },
                    exit,
                    |this| this.block(stmts, *tail, dest),
                )
            }
            // The test of a library's assertion may call the very function that it guards.
            Kind::If(_, _, Some(failure))
                if self.frame.is_library
                    && !self.frame.reports
                    && matches!(body.exprs[*failure].kind, Kind::Report(_)) =>
            {
                Ok(())
            }
            Kind::If(condition, then, otherwise) => {
                let (condition, bindings) = self.condition(*condition)?;
                let then = |this: &mut Self| {
                    this.bind_all(bindings);
                    this.lower_into(*then, dest)
                };
                self.branch(condition, then, |this| this.optional(*otherwise, dest))
            }
            Kind::Match(scrutinee, arms) => {
                let (place, ty) = self.scrutinee(
                    *scrutinee,
                    &arms.iter().map(|arm| &arm.pat).collect::<Vec<_>>(),
                )?;
                self.arms(arms, &place, &ty, dest)
            }
            Kind::Loop(label, condition, body) => {
                self.repeat_while(*label, *condition, *body, dest)
            }
            Kind::For(label, pat, source, body) => self.for_loop(*label, pat, *source, *body),
            Kind::Break(label, value) => {
                let (dest, exit) = self
                    .target(*label)
                    .map(|target| (target.dest.clone(), target.exit))?;
                self.optional(*value, &dest)?;
                self.jump(exit)
            }
            Kind::Continue(label) => self.jump(self.target(*label)?.next),
            Kind::Return(value) => self.leave(|this, dest| this.optional(*value, dest)),
            Kind::Panic => self.panic(),
            Kind::Report(report) => self.report(report, id),
            Kind::Checked(inner) => {
                self.checking(self.frame.reports, |this| this.lower_into(*inner, dest))
            }
            Kind::Call(callee, args) => self.call_expr(*callee, args, id, dest),
            _ => {
                let value = self.value(id)?;
                self.store(dest, value)
            }
        }
    }

    fn optional(&mut self, value: Option<ExprId>, dest: &Dest) -> Flow<()> {
        value.map_or(Ok(()), |value| self.lower_into(value, dest))
    }

    fn target(&self, id: LabelId) -> Flow<&Target> {
        self.frame
            .targets
            .iter()
            .rfind(|target| target.id == id)
            .ok_or(Stop)
    }

    /// Leaves the block `label`, or the function.
    pub(super) fn jump(&mut self, label: Label) -> Flow<()> {
        self.push(if label == ir::END {
            StmtKind::Return(Expr::UNIT)
        } else {
            StmtKind::Break(label)
        });
        Err(Stop)
    }

    /// Lowers code that may jump to its own end.
    pub(super) fn labelled(
        &mut self,
        label: Label,
        lower: impl FnOnce(&mut Self) -> Flow<()>,
    ) -> Flow<()> {
        let mark = self.out.len();
        let mut flow = lower(self);
        if matches!(self.out[mark..].last(), Some(ir::Stmt { kind: StmtKind::Break(target), .. }) if *target == label)
        {
            self.out.pop();
            flow = Ok(());
        }
        if !ir::breaks_to(&self.out[mark..], label) {
            return flow;
        }
        let body = self.out.split_off(mark);
        self.push(StmtKind::Block(label, body));
        Ok(())
    }

    /// Lowers code in which `target` can be named, as the block `label`.
    pub(super) fn with_target(
        &mut self,
        target: Target,
        label: Label,
        lower: impl FnOnce(&mut Self) -> Flow<()>,
    ) -> Flow<()> {
        self.frame.targets.push(target);
        let flow = self.labelled(label, lower);
        self.frame.targets.pop();
        flow
    }

    pub(super) fn branch(
        &mut self,
        condition: Expr,
        then: impl FnOnce(&mut Self) -> Flow<()>,
        otherwise: impl FnOnce(&mut Self) -> Flow<()>,
    ) -> Flow<()> {
        match condition.bits() {
            Some(0) => return otherwise(self),
            Some(_) => return then(self),
            None => {}
        }
        let condition = if condition.span.is_none() {
            condition.at(self.shared.site)
        } else {
            condition
        };
        let ((then, first), (otherwise, second)) = (self.nested(then), self.nested(otherwise));
        self.push(StmtKind::If(condition, [then, otherwise]));
        first.or(second)
    }

    /// A condition, and the bindings that its `let`s make if it holds.
    pub(super) fn condition(&mut self, id: ExprId) -> Flow<(Expr, Bindings)> {
        let (body, span) = (self.frame.body.clone(), self.visit(id)?);
        let (condition, bindings) = match &body.exprs[id].kind {
            Kind::Let(pat, value) => {
                let (place, ty) = self.scrutinee(*value, &[pat])?;
                self.test(pat, None, &place, &ty)?
            }
            Kind::Binary(BinaryOp::And, left, right) => {
                let (left, bindings) = self.condition(*left)?;
                self.short_circuit(BinaryOp::And, left, |this| {
                    this.bind_all(bindings);
                    this.condition(*right)
                })?
            }
            Kind::Binary(BinaryOp::Or, left, right) => {
                let left = self.value(*left)?;
                (
                    self.short_circuit(BinaryOp::Or, left, |this| Ok((this.value(*right)?, ())))?
                        .0,
                    Vec::new(),
                )
            }
            _ => (self.value(id)?, Vec::new()),
        };
        Ok((condition.at(span), bindings))
    }

    pub(super) fn short_circuit<T: Default>(
        &mut self,
        op: BinaryOp,
        left: Expr,
        right: impl FnOnce(&mut Self) -> Flow<(Expr, T)>,
    ) -> Flow<(Expr, T)> {
        let decisive = op == BinaryOp::Or;
        match left.bits() {
            Some(bits) if (bits != 0) == decisive => return Ok((left, T::default())),
            Some(_) => return right(self),
            None => {}
        }
        let (mut stmts, outcome) = self.nested(right);
        if stmts.is_empty() {
            return outcome.map(|(right, extra)| (self.module().binary(op, left, right), extra));
        }
        let (result, site) = (self.variable("holds", TypeId::BOOL, true), self.shared.site);
        let extra = outcome.map(|(right, extra)| {
            stmts.push(ir::Stmt::assign(result.clone(), right, site));
            extra
        });
        let decided = vec![ir::Stmt::assign(
            result.clone(),
            Expr::boolean(decisive),
            site,
        )];
        self.push(StmtKind::If(
            left,
            if decisive {
                [decided, stmts]
            } else {
                [stmts, decided]
            },
        ));
        Ok((result, extra.unwrap_or_default()))
    }

    fn arms(&mut self, arms: &[Arm], place: &Expr, ty: &Ty, dest: &Dest) -> Flow<()> {
        let Some((arm, rest)) = arms.split_first() else {
            return self.panic();
        };
        let (condition, bindings) = self.test(&arm.pat, arm.guard, place, ty)?;
        // rustc has checked that some arm matches, so the last needs no test.
        let condition = if rest.is_empty() && arm.guard.is_none() {
            Expr::boolean(true)
        } else {
            condition.at(place.span)
        };
        let then = |this: &mut Self| {
            this.bind_all(bindings);
            this.lower_into(arm.body, dest)
        };
        self.branch(condition, then, |this| this.arms(rest, place, ty, dest))
    }

    fn block(&mut self, stmts: &[Stmt], tail: Option<ExprId>, dest: &Dest) -> Flow<()> {
        self.statements(stmts)?;
        self.optional(tail, dest)
    }

    pub(super) fn statements(&mut self, stmts: &[Stmt]) -> Flow<()> {
        for stmt in stmts {
            match stmt {
                Stmt::Expr(expr) => self.lower_into(*expr, &Dest::Nowhere)?,
                Stmt::Let(pat, None, _) => self.declare(pat),
                Stmt::Let(
                    pat @ Pat::Bind {
                        by_ref: false,
                        inner: None,
                        ..
                    },
                    Some(value),
                    None,
                ) => {
                    let first = self.function.locals.len();
                    let value = self.value(*value)?;
                    self.bind_irrefutable(pat, value, &Ty::UNIT, first)?;
                }
                Stmt::Let(pat, Some(value), otherwise) => {
                    let (place, ty) = self.scrutinee(*value, &[pat])?;
                    let (matches, bindings) = self.test(pat, None, &place, &ty)?;
                    if let Some(otherwise) = otherwise {
                        let fails = self.module().not(matches).at(place.span);
                        self.branch(
                            fails,
                            |this| this.lower_into(*otherwise, &Dest::Nowhere),
                            |_| Ok(()),
                        )?;
                    }
                    self.bind_all(bindings);
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn the_right_side_of_a_condition_may_not_run() {
        check!("lower", Adds("if "), |a, b, _| {
            let mut calls = 0;
            let mut is_odd = |n: u32| {
                calls += 1;
                n % 2 == 1
            };
            let both = is_odd(a) && is_odd(b);
            calls * 2 + u32::from(both)
        });
    }
}
