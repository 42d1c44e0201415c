//! Keeps WGSL's order of evaluation, with as few variables as it takes.
//!
//! naga evaluates an expression at its `Emit`, and a call at its statement. The Rust has both where
//! their values are used. That is the same as long as two rules hold:
//!
//! - Before a call that has an effect, all that waits and reads memory goes into a variable.
//! - That call goes into a variable itself, before anything else reads memory or has an effect.

use naga::{AddressSpace, Expression, StorageAccess};

use super::expr::Code;
use super::{Body, is_place};
use crate::walk::{self, Expr, Root};

impl Body<'_> {
    /// Evaluates `expr`, as far as WGSL is concerned.
    pub(super) fn emit(&mut self, expr: Expr) {
        if self.held.contains_key(&expr) || self.bound.contains_key(&expr) {
            return;
        }
        let operands = walk::operands(&self.arena[expr]);
        if self.reads_itself(expr) {
            self.settle();
        }
        if self.needs_plain_operands(expr) {
            for &operand in &operands {
                if !self.arena[operand].needs_pre_emit() {
                    self.bind(operand);
                }
            }
        }
        self.count(&operands);
        match self.name_of(expr) {
            Some(_) if is_place(self.ty(expr)) => self.fix(expr),
            Some(_) => self.bind(expr),
            None => self.waiting.push(expr),
        }
    }

    /// Takes `code`, a call that is made now, as the value of `result`.
    pub(super) fn hold(&mut self, result: Expr, code: Code, has_effect: bool) {
        self.held.insert(result, code);
        match self.name_of(result) {
            Some(_) => self.bind(result),
            None if has_effect => self.effect = Some(result),
            None => self.waiting.push(result),
        }
    }

    /// Gets ready to write a statement that uses `inputs`, each once and whatever their values.
    pub(super) fn prepare(&mut self, inputs: &[Expr]) {
        self.count(inputs);
        self.claim(inputs);
        self.fix_waiting();
    }

    pub(super) fn count(&mut self, used: &[Expr]) {
        for expr in used {
            self.uses[expr.index()] = self.uses[expr.index()].saturating_sub(1);
        }
    }

    /// Notes that `written` are about to be written. The call with an effect is in them, or goes before.
    pub(super) fn claim(&mut self, written: &[Expr]) {
        match self.effect {
            Some(call) if written.iter().any(|&it| self.any(it, &|part| part == call)) => {
                self.effect = None;
            }
            _ => self.settle(),
        }
    }

    /// Puts the call with an effect into a variable, if one is held.
    pub(super) fn settle(&mut self) {
        if let Some(call) = self.effect.take() {
            self.bind(call);
        }
    }

    pub(super) fn fix_waiting(&mut self) {
        for expr in std::mem::take(&mut self.waiting) {
            if self.uses[expr.index()] > 0 {
                self.fix(expr);
            }
        }
    }

    /// Makes the value of `expr`, or for a place which one it is, independent of what happens next.
    pub(super) fn fix(&mut self, expr: Expr) {
        if is_place(self.ty(expr)) {
            for operand in walk::operands(&self.arena[expr]) {
                self.fix(operand);
            }
        } else if self.reads(expr) {
            self.bind(expr);
        }
    }

    /// Puts the value of `expr` into a variable.
    pub(super) fn bind(&mut self, expr: Expr) {
        if self.bound.contains_key(&expr) {
            return;
        }
        if self
            .effect
            .is_some_and(|call| self.any(expr, &|part| part == call))
        {
            self.effect = None;
        }
        let value = self.expr(expr).text;
        let name = match (self.name_of(expr), self.uses[expr.index()]) {
            // naga's name for what is assigned to `_`.
            (Some("phony"), 0) => "_".into(),
            (Some(name), 0) => self.fresh(&format!("_{name}")),
            (Some(name), _) => self.fresh(name),
            (None, _) if self.held.contains_key(&expr) => self.fresh("result"),
            (None, _) => self.fresh("value"),
        };
        self.lines.push(format!("let {name} = {value};"));
        if let Some(newest) = self.scope.last_mut().filter(|it| it.0 == name) {
            newest.1 = Some(expr);
        }
        self.bound.insert(expr, name);
    }

    /// Whether `test` holds for a part of `expr` that is written with it.
    pub(super) fn any(&self, expr: Expr, test: &dyn Fn(Expr) -> bool) -> bool {
        !self.bound.contains_key(&expr)
            && (test(expr)
                || (walk::operands(&self.arena[expr]).iter()).any(|&it| self.any(it, test)))
    }

    /// Whether the value of `expr` depends on when it is evaluated.
    pub(super) fn reads(&self, expr: Expr) -> bool {
        self.any(expr, &|part| {
            self.held.contains_key(&part) || self.reads_itself(part)
        })
    }

    fn reads_itself(&self, expr: Expr) -> bool {
        match self.arena[expr] {
            Expression::Load { pointer } => match walk::root(self.arena, pointer) {
                Some(Root::Global(global)) => match self.unit.module.global_variables[global].space
                {
                    AddressSpace::Uniform | AddressSpace::Immediate => false,
                    AddressSpace::Storage { access } => access.contains(StorageAccess::STORE),
                    AddressSpace::Private => self.is_written(Root::Global(global)),
                    _ => true,
                },
                Some(root) => self.is_written(root),
                None => true,
            },
            Expression::ImageLoad { .. }
            | Expression::ImageSample { .. }
            | Expression::Derivative { .. } => true,
            _ => false,
        }
    }
}
