//! Removes [views](Op::View): an element of one is an element of the array beneath it.

use ferroshade_syntax::ast::BinaryOp::{Add, Div, Mul, Rem};
use ferroshade_syntax::ast::Span;

use crate::ir::{Block, Expr, Function, Module, Op, Stmt, StmtKind, Type, TypeId, replace_stmts};

/// A view of more innermost elements than this is copied in a loop.
const MAX_WRITTEN: u32 = 32;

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
        // The components of a vector or matrix can be viewed too.
        if element.is_scalar()
            && let Type::Matrix(_, column) = *self.types.get(place.ty)
        {
            let rows = Expr::word(self.types.count(column).unwrap_or(1));
            place = self.index(place, self.binary(Div, offset.clone(), rows.clone()));
            offset = self.binary(Rem, offset, rows);
        }
        match self.types.get(place.ty) {
            Type::Vector(..) if element.is_scalar() => self.index(place, offset),
            _ => place,
        }
    }

    /// Replaces each element of a view within `expr` by that of the array beneath.
    pub(super) fn resolve_indexed_views(&self, expr: &mut Expr) {
        expr.rewrite(&mut |expr| match expr.op {
            Op::Index if expr.args[0].op == Op::View => {
                let index = expr.args[1].take();
                *expr = self.view_element(&expr.args[0], index);
            }
            Op::View => *expr = self.view(expr.args[0].take(), expr.args[1].take(), expr.ty),
            _ => {}
        });
    }

    /// `view` as a constructor of its elements.
    pub(super) fn spell_out(&self, view: &Expr) -> Expr {
        let elements = (0..self.types.count(view.ty).unwrap_or(0))
            .map(|at| self.view_element(view, Expr::word(at)));
        Expr::new(Op::Construct, elements.collect(), view.ty)
    }

    fn is_short(&self, array: TypeId) -> bool {
        self.width(array)
            .as_word()
            .is_some_and(|width| width <= MAX_WRITTEN)
    }
}

/// `function` has no pointers left, and its calls are specialised.
pub fn remove(module: &Module, function: &mut Function) {
    let mut body = std::mem::take(&mut function.body);
    replace_stmts(&mut body, &mut |stmt, out| {
        let span = stmt.span;
        Remover {
            module,
            function,
            span,
        }
        .statement(stmt, out)
    });
    function.body = body;
}

struct Remover<'r> {
    module: &'r Module,
    function: &'r mut Function,
    span: Span,
}

impl Remover<'_> {
    fn statement(&mut self, mut stmt: Stmt, out: &mut Block) {
        for expr in stmt.exprs_mut() {
            self.module.resolve_indexed_views(expr);
        }
        let StmtKind::Assign([place @ Expr { op: Op::View, .. }, value]) = &mut stmt.kind else {
            stmt.exprs_mut()
                .iter_mut()
                .for_each(|expr| self.read(expr, out));
            return out.push(stmt);
        };
        // The elements are written one by one, so nothing that they are made of may change.
        self.save(value, out);
        place.indices_mut(&mut |index| self.save(index, out));
        self.copy(place.take(), value.take(), out);
    }

    fn save(&mut self, expr: &mut Expr, out: &mut Block) {
        self.read(expr, out);
        let saved = self.function.temporary("copy", expr.ty);
        out.push(Stmt::assign(
            saved.clone(),
            std::mem::replace(expr, saved),
            self.span,
        ));
    }

    /// Replaces each view within `expr` by its value.
    fn read(&mut self, expr: &mut Expr, out: &mut Block) {
        if expr.op == Op::View && self.module.is_short(expr.ty) {
            *expr = self.module.spell_out(expr);
        }
        expr.args.iter_mut().for_each(|arg| self.read(arg, out));
        if expr.op == Op::View {
            let elements = self.function.temporary("elements", expr.ty);
            self.copy(elements.clone(), std::mem::replace(expr, elements), out);
        }
    }

    /// Assigns one place to another that it does not overlap. Either may be a view.
    fn copy(&mut self, to: Expr, from: Expr, out: &mut Block) {
        if to.op != Op::View && from.op != Op::View {
            return out.push(Stmt::assign(to, from, self.span));
        }
        let (module, count) = (self.module, self.module.types.count(to.ty).unwrap_or(0));
        let element = |this: &mut Self, index: Expr, out: &mut Block| {
            let [to, from] = [&to, &from].map(|array| match array.op {
                Op::View => module.view_element(array, index.clone()),
                _ => module.index(array.clone(), index.clone()),
            });
            this.copy(to, from, out);
        };
        if module.is_short(to.ty) {
            return (0..count).for_each(|at| element(self, Expr::word(at), out));
        }
        let (index, mut round) = (self.function.temporary("i", TypeId::U32), Vec::new());
        element(self, index.clone(), &mut round);
        out.extend(self.function.counted_loop(index, count, round, self.span));
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn an_element_of_a_view_is_one_of_its_array() {
        check!("views", Removes("view<"), |a, b, _| {
            let mut rows = [[a, 1, 2], [3, b, 4]];
            let [_, rest @ ..] = &mut rows[1];
            *rest = [rest[1], rest[0]];
            rows.as_flattened()[(a % 6) as usize]
        });
    }

    #[test]
    fn a_long_view_is_copied_in_a_loop() {
        check!("views", Adds("loop"), |a, b, _| {
            let mut all = [0; 100];
            all[a as usize] = b;
            let [_, mut copy @ ..] = all;
            copy[0] += 1;
            let [front @ .., _] = &mut all;
            *front = copy;
            all[0] + all[b as usize] * 100
        });
    }
}
