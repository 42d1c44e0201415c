//! Removes [views](Op::View): an element of one is an element of the array beneath it.

use ferroshade_syntax::ast::BinaryOp::{Add, Div, Mul, Rem};

use crate::ir::{Expr, Function, Module, Op, Stmt, StmtKind, Type, TypeId, replace_stmts};

impl Module {
    /// How many of its innermost elements a value of type `ty` holds.
    pub fn width(&self, ty: TypeId) -> Expr {
        match *self.types.get(ty) {
            Type::Array(element, count) => {
                self.binary(Mul, Expr::word(count.unwrap_or(1)), self.width(element))
            }
            _ => Expr::word(1),
        }
    }

    /// The array of type `ty` that starts `offset` innermost elements into `base`.
    pub fn view(&self, mut base: Expr, mut offset: Expr, ty: TypeId) -> Expr {
        if base.op == Op::View {
            (offset, base) = (
                self.binary(Add, base.args[1].take(), offset),
                base.args[0].take(),
            );
        }
        Expr::new(Op::View, vec![base, offset], ty)
    }

    /// The element at `index` of a view, which is a view again if it is an array.
    fn view_element(&self, view: &Expr, index: Expr) -> Expr {
        let element = self.types.part(view.ty, 0);
        let mut offset = self.binary(
            Add,
            view.args[1].clone(),
            self.binary(Mul, index, self.width(element)),
        );
        let mut place = view.args[0].clone();
        if matches!(self.types.get(element), Type::Array(..)) {
            return self.view(place, offset, element);
        }
        while let Type::Array(inner, _) = *self.types.get(place.ty) {
            place = self.index(place, self.binary(Div, offset.clone(), self.width(inner)));
            offset = self.binary(Rem, offset, self.width(inner));
        }
        place
    }

    /// The innermost elements of `place` and the parts of `value` that go into them.
    fn view_parts(&self, place: Expr, value: Expr, parts: &mut Vec<(Expr, Expr)>) {
        if place.op != Op::View {
            return parts.push((place, value));
        }
        for at in 0..self.types.count(place.ty).unwrap_or(0) {
            self.view_parts(
                self.view_element(&place, Expr::word(at)),
                self.part(value.clone(), at),
                parts,
            );
        }
    }

    fn resolve_indexed_views(&self, expr: &mut Expr) {
        expr.rewrite(&mut |expr| match expr.op {
            Op::Index if expr.args[0].op == Op::View => {
                let index = expr.args[1].take();
                *expr = self.view_element(&expr.args[0], index);
            }
            Op::View => *expr = self.view(expr.args[0].take(), expr.args[1].take(), expr.ty),
            _ => {}
        });
    }

    fn read_views(&self, expr: &mut Expr) {
        if expr.op == Op::View {
            let elements = (0..self.types.count(expr.ty).unwrap_or(0))
                .map(|at| self.view_element(expr, Expr::word(at)));
            *expr = Expr::new(Op::Construct, elements.collect(), expr.ty);
        }
        expr.args.iter_mut().for_each(|arg| self.read_views(arg));
    }
}

/// `function` has no pointers left, and its calls are specialised.
pub fn remove(module: &Module, function: &mut Function) {
    let mut body = std::mem::take(&mut function.body);
    replace_stmts(&mut body, &mut |mut stmt, out| {
        let span = stmt.span;
        stmt.exprs_mut()
            .iter_mut()
            .for_each(|expr| module.resolve_indexed_views(expr));
        let StmtKind::Assign([place @ Expr { op: Op::View, .. }, value]) = &mut stmt.kind else {
            stmt.exprs_mut()
                .iter_mut()
                .for_each(|expr| module.read_views(expr));
            return out.push(stmt);
        };
        // The elements are written one by one, so nothing that they are made of may change.
        let mut save = |expr: &mut Expr| {
            module.read_views(expr);
            let saved = function.temporary("copy", expr.ty);
            out.push(Stmt::assign(
                saved.clone(),
                std::mem::replace(expr, saved),
                span,
            ));
        };
        save(value);
        place.indices_mut(&mut save);
        let mut parts = Vec::new();
        module.view_parts(place.take(), value.take(), &mut parts);
        out.extend(
            parts
                .into_iter()
                .map(|(place, value)| Stmt::assign(place, value, span)),
        );
    });
    function.body = body;
}
