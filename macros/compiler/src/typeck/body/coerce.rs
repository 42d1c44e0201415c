//! Implicit conversions, which are written into the tree in place.

use ferroshade_syntax::ast;

use super::Checker;
use crate::typeck::tree::{Expr, ExprId, Kind};
use crate::typeck::{Head, Ty};

/// Finds the one type of several branches.
pub(super) struct Join {
    /// `None` until a branch that does not diverge is met, unless a type is expected.
    pub ty: Option<Ty>,
    members: Vec<ExprId>,
    is_reached: bool,
}

impl Join {
    /// The type of the whole.
    pub fn finish(self) -> Ty {
        self.ty.filter(|_| self.is_reached).unwrap_or(Ty::NEVER)
    }
}

impl Checker<'_, '_> {
    /// Checks `expr` where a value of type `ty` is required.
    pub(super) fn coerced(&mut self, expr: &ast::Expr, ty: &Ty) -> ExprId {
        let checked = self.expr(expr, Some(ty));
        self.coerce(checked, ty);
        checked
    }

    pub(super) fn coerce(&mut self, expr: ExprId, target: &Ty) {
        if !self.try_coerce(expr, target) {
            self.demand(&self.ty(expr), target, self.body.exprs[expr].span);
        }
    }

    pub(super) fn try_coerce(&mut self, expr: ExprId, target: &Ty) -> bool {
        let source = self.types.shallow(&self.ty(expr));
        let source = if self.types.is_unknown(&source) {
            self.resolved(&source)
        } else {
            source
        };
        let mut target = self.types.shallow(target);
        // Whether a reference is dereferenced or unsized depends on both targets.
        if matches!(source.head, Head::Ref(_)) {
            target = self.resolved(&target);
            source
                .args
                .iter()
                .chain(target.args.first())
                .for_each(|pointee| drop(self.resolved(pointee)));
        }
        match (source.head, target.head) {
            (Head::Never, _) => {
                if self.types.is_unknown(&target) {
                    self.diverging.push(target);
                }
                true
            }
            (Head::Ref(from), Head::Ref(to)) if from || !to => {
                from == to && self.types.unify(&source, &target)
                    || self.reborrow(expr, &source, to, &target.args[0])
            }
            (Head::Ref(_) | Head::Adt(_), Head::Adt(_)) if source.head != target.head => {
                self.coerce_to_raw(expr, &target)
            }
            _ => self.types.unify(&source, &target),
        }
    }

    /// Dereferences `expr` until it is a `wanted`, and borrows that.
    fn reborrow(&mut self, expr: ExprId, source: &Ty, mutable: bool, wanted: &Ty) -> bool {
        let span = self.body.exprs[expr].span;
        let wanted = self.resolved(wanted);
        let steps = self.deref_steps(source, span);
        for (count, step) in steps.iter().enumerate().skip(1) {
            let sized = self.sized_like(step, &wanted).filter(|_| count == 1);
            let unsizes = sized.is_some();
            if self.types.unify(step, sized.as_ref().unwrap_or(&wanted)) {
                self.dereference(expr, &steps[1..=count]);
                self.borrow(expr, mutable);
                if unsizes {
                    self.wrap(expr, Kind::Unsize, Ty::reference(mutable, wanted));
                }
                return true;
            }
        }
        false
    }

    /// `wanted` with an array for its slice, if `source` has an array there: it is the slice, or a
    /// struct that ends in it.
    fn sized_like(&self, source: &Ty, wanted: &Ty) -> Option<Ty> {
        let (source, wanted) = (self.types.shallow(source), self.types.shallow(wanted));
        let mut args = wanted.args.to_vec();
        match (source.head, wanted.head) {
            (Head::Array, Head::Slice) => args.push(source.args[1].clone()),
            (Head::Adt(def), head) if head == source.head => {
                let params = self.types.program.own_params(def).1.iter().enumerate();
                let (position, sized) =
                    params
                        .filter(|(_, param)| param.may_be_unsized)
                        .find_map(|(at, _)| {
                            Some((at, self.sized_like(&source.args[at], &args[at])?))
                        })?;
                args[position] = sized;
            }
            _ => return None,
        }
        Some(Ty::new(source.head, args))
    }

    /// Replaces `expr` by `kind` applied to it.
    pub(super) fn wrap(&mut self, expr: ExprId, kind: impl FnOnce(ExprId) -> Kind, ty: Ty) {
        let outer = Expr {
            kind: kind(self.body.exprs.len()),
            ty,
            span: self.body.exprs[expr].span,
        };
        let inner = std::mem::replace(&mut self.body.exprs[expr], outer);
        self.body.exprs.push(inner);
    }

    /// Dereferences `expr` once for each of `steps`, which are the resulting types.
    pub(super) fn dereference(&mut self, expr: ExprId, steps: &[Ty]) {
        steps
            .iter()
            .for_each(|step| self.wrap(expr, Kind::Deref, step.clone()));
    }

    pub(super) fn borrow(&mut self, expr: ExprId, mutable: bool) {
        self.wrap(
            expr,
            |place| Kind::Borrow(mutable, place),
            Ty::reference(mutable, self.ty(expr)),
        );
    }

    pub(super) fn start_join(&mut self, expected: Option<&Ty>) -> Join {
        // A slice or text is expected of what a `&` borrows, but no value has such a type.
        let is_definite = |ty: &Ty| !matches!(ty.head, Head::Var(_) | Head::Slice | Head::Str);
        let ty = expected
            .map(|ty| self.types.shallow(ty))
            .filter(is_definite);
        Join {
            ty,
            members: Vec::new(),
            is_reached: false,
        }
    }

    pub(super) fn join(&mut self, join: &mut Join, expr: ExprId) {
        let ty = self.types.shallow(&self.ty(expr));
        if ty.head == Head::Never {
            return;
        }
        join.is_reached = true;
        match join.ty.clone() {
            None => join.ty = Some(ty),
            Some(so_far) if self.try_coerce(expr, &so_far) => {}
            Some(_)
                if !join.members.is_empty()
                    && join
                        .members
                        .iter()
                        .all(|&member| self.try_coerce(member, &ty)) =>
            {
                join.ty = Some(ty)
            }
            Some(so_far) => self.demand(&ty, &so_far, self.body.exprs[expr].span),
        }
        join.members.push(expr);
    }

    /// Joins a branch that has no value written.
    pub(super) fn join_unit(&mut self, join: &mut Join, span: ast::Span) {
        let unit = self.add(Kind::Empty, Ty::UNIT, span);
        self.join(join, unit);
    }
}
