//! Blocks, branches, loops and jumps.

use std::sync::Arc;

use ferroshade_syntax::ast::{self, ExprKind, Ident, Span};

use super::coerce::Join;
use super::{Binding, Checker};
use crate::resolve::Origin;
use crate::typeck::tree::{Arm, ExprId, Kind, LabelId, Pat, Stmt};
use crate::typeck::{Head, Ty};

/// A loop or labelled block around the code being checked.
pub(super) struct Target {
    label: Option<Ident>,
    id: LabelId,
    is_loop: bool,
    /// How many bindings there were before it.
    bindings: usize,
    join: Join,
}

impl Checker<'_, '_> {
    pub(super) fn control(&mut self, expr: &ast::Expr, expected: Option<&Ty>) -> ExprId {
        let span = expr.span;
        let (kind, ty) = match &expr.kind {
            ExprKind::Block {
                label,
                items,
                stmts,
                tail,
            } => self.block(
                *label,
                items.as_ref(),
                stmts,
                tail.as_deref(),
                expected,
                span,
            ),
            ExprKind::If {
                condition,
                then,
                otherwise,
            } => self.branch(condition, then, otherwise.as_deref(), expected, span),
            ExprKind::Match { scrutinee, arms } => self.choice(scrutinee, arms, expected),
            ExprKind::Let { pat, value } => {
                let value = self.expr(value, None);
                (
                    Kind::Let(self.pattern(pat, &self.ty(value), true), value),
                    Ty::BOOL,
                )
            }
            ExprKind::Loop {
                label,
                condition,
                body,
            } => self.repetition(*label, condition.as_deref(), body, expected, span),
            ExprKind::For {
                label,
                pat,
                source,
                body,
            } => self.for_loop(*label, pat, source, body),
            ExprKind::Break { label, value } => return self.exit(*label, value.as_deref(), span),
            ExprKind::Continue { label } => match self.target(*label) {
                Some(position) => (Kind::Continue(self.targets[position].id), Ty::NEVER),
                None => return self.doubt(span, "there is no such loop here"),
            },
            ExprKind::Return { value } => {
                let output = self.output.clone();
                if value.is_none() {
                    self.demand(&Ty::UNIT, &output, span);
                }
                (
                    Kind::Return(value.as_ref().map(|value| self.coerced(value, &output))),
                    Ty::NEVER,
                )
            }
            ExprKind::Try { operand } => {
                let operand = self.expr(operand, None);
                let residual = self.project("ops::Try::Residual", vec![self.ty(operand)], span);
                self.require(
                    "ops::FromResidual",
                    vec![self.output.clone(), residual],
                    span,
                );
                (
                    Kind::Try(operand),
                    self.project("ops::Try::Output", vec![self.ty(operand)], span),
                )
            }
            ExprKind::Const { block } => {
                let block = self.expr(block, expected);
                (Kind::Const(block), self.ty(block))
            }
            _ => return self.error(span),
        };
        self.add(kind, ty, span)
    }

    fn enter(&mut self, label: Option<Ident>, is_loop: bool, expected: Option<&Ty>) -> LabelId {
        self.labels += 1;
        let join = self.start_join(expected);
        self.targets.push(Target {
            label,
            id: self.labels,
            is_loop,
            bindings: self.bindings.len(),
            join,
        });
        self.labels
    }

    fn leave(&mut self) -> Join {
        self.targets
            .pop()
            .map_or_else(|| self.start_join(None), |target| target.join)
    }

    fn target(&self, label: Option<Ident>) -> Option<usize> {
        let Some(label) = label else {
            return self.targets.iter().rposition(|target| target.is_loop);
        };
        let (mut wanted, mut end) = (label.hygiene, self.bindings.len());
        self.targets.iter().rposition(|target| {
            let passed = self.bindings[target.bindings..end].iter().rev();
            (wanted, end) = (
                passed.fold(wanted, |wanted, it| it.outside(wanted)),
                target.bindings,
            );
            target
                .label
                .is_some_and(|own| own.name == label.name && own.hygiene == wanted)
        })
    }

    fn exit(&mut self, label: Option<Ident>, value: Option<&ast::Expr>, span: Span) -> ExprId {
        let Some(position) = self.target(label) else {
            return self.doubt(span, "there is no such loop here");
        };
        let expected = self.targets[position].join.ty.clone();
        let value = value.map(|value| self.expr(value, expected.as_ref()));
        let mut target = self.targets.remove(position);
        match value {
            Some(value) => self.join(&mut target.join, value),
            None => self.join_unit(&mut target.join, span),
        }
        let id = target.id;
        self.targets.insert(position, target);
        self.add(Kind::Break(id, value), Ty::NEVER, span)
    }

    fn block(
        &mut self,
        label: Option<Ident>,
        items: Option<&Arc<Vec<ast::Item>>>,
        stmts: &[ast::Stmt],
        tail: Option<&ast::Expr>,
        expected: Option<&Ty>,
        span: Span,
    ) -> (Kind, Ty) {
        let (outer, bindings, diverged) = (
            self.context.scope,
            self.bindings.len(),
            std::mem::take(&mut self.diverges),
        );
        if let Some(items) = items {
            self.open_block(items);
        }
        let id = label.map(|_| self.enter(label, false, expected));
        let stmts = stmts
            .iter()
            .filter_map(|stmt| self.statement(stmt))
            .collect();
        let tail = tail.map(|tail| self.expr(tail, expected));
        let mut ty = tail.map_or(if self.diverges { Ty::NEVER } else { Ty::UNIT }, |tail| {
            self.ty(tail)
        });
        if id.is_some() {
            let mut join = self.leave();
            match tail {
                Some(tail) => self.join(&mut join, tail),
                None if !self.diverges => self.join_unit(&mut join, span),
                None => {}
            }
            ty = join.finish();
            self.diverges = false;
        }
        self.context.scope = outer;
        self.bindings.truncate(bindings);
        self.diverges |= diverged;
        (Kind::Block(id, stmts, tail), ty)
    }

    fn open_block(&mut self, items: &Arc<Vec<ast::Item>>) {
        let program = &mut *self.types.program;
        let scope = program
            .names
            .block_scope(self.context.scope, items, self.context.owner);
        self.context.scope = scope;
        if program.names.origin(scope) == Origin::Unit(0) {
            program.check_scope(scope);
        }
        if let Some(glob) = program.names.unclear_glob(scope) {
            self.refuse(glob, "a shader cannot see what this glob imports; name the items, or move the `use` out of the function");
        }
    }

    fn statement(&mut self, stmt: &ast::Stmt) -> Option<Stmt> {
        match stmt {
            ast::Stmt::Expr { expr } if self.is_left_out(expr) => None,
            ast::Stmt::Expr { expr } => Some(Stmt::Expr(self.expr(expr, None))),
            ast::Stmt::Macro { contexts } => {
                self.bindings.push(Binding::Macro(contexts.clone()));
                None
            }
            ast::Stmt::Let {
                pat,
                ty,
                value,
                otherwise,
            } => {
                let ty = match ty {
                    Some(ty) => self.written(ty),
                    None => self.types.fresh(),
                };
                let value = value.as_ref().map(|value| self.coerced(value, &ty));
                let diverges = self.diverges;
                let otherwise = otherwise.as_ref().map(|block| self.expr(block, None));
                self.diverges = diverges;
                let first = self.body.locals.len();
                let pat = self.pattern(pat, &ty, otherwise.is_some());
                self.body.locals[first..]
                    .iter_mut()
                    .for_each(|local| local.is_assigned |= value.is_none());
                Some(Stmt::Let(pat, value, otherwise))
            }
        }
    }

    fn branch(
        &mut self,
        condition: &ast::Expr,
        then: &ast::Expr,
        otherwise: Option<&ast::Expr>,
        expected: Option<&Ty>,
        span: Span,
    ) -> (Kind, Ty) {
        let bindings = self.bindings.len();
        let condition = self.coerced(condition, &Ty::BOOL);
        let diverges = self.diverges;
        let mut join = self.start_join(expected);
        let then = self.arm_body(then, &mut join, expected);
        self.bindings.truncate(bindings);
        let otherwise = otherwise.map(|otherwise| self.arm_body(otherwise, &mut join, expected));
        if otherwise.is_none() {
            self.join_unit(&mut join, span);
        }
        self.diverges = diverges;
        (Kind::If(condition, then, otherwise), join.finish())
    }

    fn arm_body(&mut self, body: &ast::Expr, join: &mut Join, expected: Option<&Ty>) -> ExprId {
        self.diverges = false;
        let checked = self.expr(body, expected);
        self.join(join, checked);
        checked
    }

    fn choice(
        &mut self,
        scrutinee: &ast::Expr,
        arms: &[ast::Arm],
        expected: Option<&Ty>,
    ) -> (Kind, Ty) {
        let scrutinee = self.expr(scrutinee, None);
        let (ty, bindings, diverges) = (self.ty(scrutinee), self.bindings.len(), self.diverges);
        // rustc checks all the patterns before any of the arms.
        let mut pats: Vec<(Pat, Vec<Binding>)> = Vec::new();
        for arm in arms {
            pats.push((
                self.pattern(&arm.pat, &ty, true),
                self.bindings.split_off(bindings),
            ));
        }
        let mut join = self.start_join(expected);
        let mut checked = Vec::new();
        for (arm, (pat, bound)) in arms.iter().zip(pats) {
            self.bindings.extend(bound);
            let guard = arm
                .guard
                .as_ref()
                .map(|guard| self.coerced(guard, &Ty::BOOL));
            checked.push(Arm {
                pat,
                guard,
                body: self.arm_body(&arm.body, &mut join, expected),
            });
            self.bindings.truncate(bindings);
        }
        self.diverges = diverges;
        (Kind::Match(scrutinee, checked), join.finish())
    }

    fn repetition(
        &mut self,
        label: Option<Ident>,
        condition: Option<&ast::Expr>,
        body: &ast::Expr,
        expected: Option<&Ty>,
        span: Span,
    ) -> (Kind, Ty) {
        let (bindings, diverges) = (self.bindings.len(), self.diverges);
        let id = self.enter(label, true, expected);
        let condition = condition.map(|condition| self.coerced(condition, &Ty::BOOL));
        let body = self.coerced(body, &Ty::UNIT);
        let mut join = self.leave();
        if condition.is_some() {
            self.join_unit(&mut join, span);
        }
        self.bindings.truncate(bindings);
        self.diverges = diverges;
        (Kind::Loop(id, condition, body), join.finish())
    }

    fn for_loop(
        &mut self,
        label: Option<Ident>,
        pat: &ast::Pat,
        source: &ast::Expr,
        body: &ast::Expr,
    ) -> (Kind, Ty) {
        let span = source.span;
        let source = self.expr(source, None);
        let (bindings, diverges) = (self.bindings.len(), self.diverges);
        let ty = self.resolved(&self.ty(source));
        let item = match ty.head {
            // The commonest loop by far needs no trait.
            Head::Adt(def) if def == self.types.program.language_item("ops::Range") => {
                ty.args[0].clone()
            }
            _ => self.project("iter::IntoIterator::Item", vec![ty], span),
        };
        let pat = self.pattern(pat, &item, false);
        let id = self.enter(label, true, None);
        let body = self.coerced(body, &Ty::UNIT);
        self.leave();
        self.bindings.truncate(bindings);
        self.diverges = diverges;
        (Kind::For(id, pat, source, body), Ty::UNIT)
    }
}
