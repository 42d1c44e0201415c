//! Operators and casts: built in for primitives, and calls of their traits' methods otherwise.

use ferroshade_syntax::ast::{BinaryOp, UnaryOp};

use super::{Builder, Flow};
use crate::ir::Mutability::{Mutable, Shared};
use crate::ir::{Builtin, Expr, Op, Scalar, TypeId};
use crate::typeck::tree::{ExprId, operator_path};
use crate::typeck::{Head, Ty};

impl Builder<'_, '_, '_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: ExprId, id: ExprId) -> Flow<Expr> {
        let (value, ty) = (self.value(operand)?, self.ty(operand));
        let (op, path) = match op {
            UnaryOp::Neg => (Op::Neg, "ops::Neg::neg"),
            UnaryOp::Not => (Op::Not, "ops::Not::not"),
            _ => {
                let (Head::Adt(def), Some(to)) = (ty.head, self.ty(id).as_scalar()) else {
                    return Err(self.shared.abandon());
                };
                return Ok(self.variant_order(def, value, to));
            }
        };
        if !matches!(ty.head, Head::Scalar(_)) {
            return self.call_language(path, vec![ty], vec![value]);
        }
        self.visit(id)?;
        let (ty, value) = (
            value.ty,
            if op == Op::Neg {
                self.check_negation(value)?
            } else {
                value
            },
        );
        Ok(self.module().build(op, vec![value], ty))
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
        id: ExprId,
    ) -> Flow<Expr> {
        let types = vec![self.ty(left), self.ty(right)];
        let is_built_in = types.iter().all(|ty| matches!(ty.head, Head::Scalar(_)));
        let sides = [left, right];
        let mut both = match op.is_comparison() && !is_built_in {
            true => self.in_order(2, |this, side| this.borrow(sides[side], Shared))?,
            false => self.operands(&sides)?,
        };
        self.visit(id)?;
        match is_built_in {
            true => self.scalar_operator(op, both[0].take(), both[1].take()),
            false => self.call_language(operator_path(op, false), types, both),
        }
    }

    fn scalar_operator(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Flow<Expr> {
        let [left, right] = self.check_operator(op, [left, right])?;
        if op == BinaryOp::Rem && matches!(left.ty, TypeId::F32 | TypeId::F16) {
            let ty = left.ty;
            let wide = [left, right].map(|side| self.module().convert(side, TypeId::F32));
            let remainder = self.call_language("ops::float_rem", Vec::new(), wide.into())?;
            return Ok(self.module().convert(remainder, ty));
        }
        let ty = if op.is_comparison() {
            TypeId::BOOL
        } else {
            left.ty
        };
        Ok(self.wgsl_operator(op, left, right, ty))
    }

    /// `op` on scalars, vectors or matrices, in a form that WGSL has.
    pub(super) fn wgsl_operator(
        &mut self,
        mut op: BinaryOp,
        mut left: Expr,
        mut right: Expr,
        ty: TypeId,
    ) -> Expr {
        let module = &mut self.shared.module;
        let mut as_words = |side: &mut Expr| {
            let words = module.types.with_scalar(side.ty, TypeId::U32);
            *side = module.convert(side.take(), words);
        };
        let is_bool = left.ty == TypeId::BOOL;
        match op {
            BinaryOp::Shl | BinaryOp::Shr => as_words(&mut right),
            BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge if is_bool => {
                [&mut left, &mut right].into_iter().for_each(as_words)
            }
            BinaryOp::BitXor if module.types.scalar(left.ty) == TypeId::BOOL => op = BinaryOp::Ne,
            _ => {}
        }
        module.build(Op::Binary(op), vec![left, right], ty)
    }

    pub(super) fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: ExprId,
        source: ExprId,
    ) -> Flow<()> {
        let types = vec![self.ty(target), self.ty(source)];
        let span = self.shared.site;
        // For primitives, as for plain assignment, Rust evaluates the right side first. Generic code
        // calls the trait, whatever its types turn out to be.
        let is_primitive =
            |id: ExprId| matches!(self.frame.body.exprs[id].ty.head, Head::Scalar(_));
        let (mut value, place) = if op.is_none() || is_primitive(target) && is_primitive(source) {
            let mut both = self.in_order(2, |this, side| {
                if side == 0 {
                    this.value(source)
                } else {
                    this.place(target, Mutable)
                }
            })?;
            (both[0].take(), both[1].take())
        } else {
            let mut both = self.in_order(2, |this, side| {
                if side == 0 {
                    this.borrow(target, Mutable)
                } else {
                    this.value(source)
                }
            })?;
            if let Some(op) = op
                && !types.iter().all(|ty| matches!(ty.head, Head::Scalar(_)))
            {
                self.shared.site = span;
                return self
                    .call_language(operator_path(op, true), types, both)
                    .map(drop);
            }
            (both[1].take(), self.dereference(both[0].take(), &types[0]))
        };
        self.shared.site = span;
        if let Some(op) = op {
            value = self.scalar_operator(op, place.clone(), value)?;
        }
        let contents = self.module().types.contents(value.ty);
        if contents.atomic || contents.handle {
            self.variable("value", value.ty, true);
        }
        self.reseats |= contents.pointer && place.root_local().is_none();
        // What follows a panic, or indexes an empty array, has no place to write to.
        if place.is_place() {
            self.assign(place, value);
        }
        Ok(())
    }

    pub(super) fn cast(&mut self, operand: ExprId, id: ExprId) -> Flow<Expr> {
        let (value, from, to) = (self.value(operand)?, self.ty(operand), self.ty(id));
        match (from.head, to.head) {
            (Head::Scalar(from), Head::Scalar(to)) => self.cast_scalar(value, from, to.lowered()),
            (Head::Adt(def), Head::Scalar(to)) if self.shared.is_enum(&from) => {
                Ok(self.cast_enum(def, value, to.lowered()))
            }
            // Both are raw pointers.
            (Head::Adt(_), Head::Adt(_)) => {
                let (reference, from) = self.field(value, &from, 0, 0);
                let wanted = self.shared.layout(&to, 0)[0].0.clone();
                let reference = self.transmute(reference, &from, &wanted)?;
                Ok(self.construct(&to, 0, vec![reference]))
            }
            _ => Err(self.refuse_cast(&from)),
        }
    }

    /// `value as to`, in steps that are each an operation of WGSL's or a routine.
    fn cast_scalar(&mut self, value: Expr, from: Scalar, to: Scalar) -> Flow<Expr> {
        let convert = |this: &Self, value, to| this.module().convert(value, TypeId::of(to));
        let value = match (from.is_float(), to.is_float()) {
            (true, false) if to.is_wide() => convert(self, value, Scalar::F64),
            (true, false) if to.is_narrow() => {
                let limit = |bits| Expr::literal(to.integer(bits) as u32 as _, TypeId::I32);
                let least = to.wrap(!to.largest());
                let word = self.cast_scalar(value, from, Scalar::I32)?;
                let args = vec![word, limit(least), limit(to.largest())];
                self.module().builtin(Builtin::Clamp, args, TypeId::I32)
            }
            (true, false) if from != Scalar::F64 => {
                let path = match to {
                    Scalar::I32 => "convert::f32_to_i32",
                    _ => "convert::f32_to_u32",
                };
                let single = convert(self, value, Scalar::F32);
                return self.call_language(path, Vec::new(), vec![single]);
            }
            (false, true) if from.is_narrow() => convert(self, value, from.word()),
            _ => value,
        };
        Ok(convert(self, value, to))
    }

    fn refuse_cast(&mut self, from: &Ty) -> super::Stop {
        let message = format!(
            "a shader cannot cast `{}`; `as` converts between numbers, and from `bool` or an enum",
            self.shared.program.display(from)
        );
        self.shared.program.errors.doubt(self.shared.site, message);
        self.shared.abandon()
    }
}
