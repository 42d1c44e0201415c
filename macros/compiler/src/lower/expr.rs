//! Expressions that give a value without any control flow of their own.

use ferroshade_syntax::ast::BinaryOp;

use super::{Builder, Dest, Flow, Stop};
use crate::ir::Mutability::{self, Shared};
use crate::ir::{Bits, Block, Expr, Op, StmtKind, Type, TypeId};
use crate::typeck::tree::{ExprId, Kind, Site};
use crate::typeck::{Head, Ty};

/// `[x; N]` up to this length is written out, and beyond it is filled by a loop.
const MAX_WRITTEN_REPEAT: u32 = 16;

impl Builder<'_, '_, '_> {
    /// The value of `id`. It may read variables, so it is to be used before any further statement,
    /// or else made [stable](Self::stable).
    pub(super) fn value(&mut self, id: ExprId) -> Flow<Expr> {
        let (body, span) = (self.frame.body.clone(), self.visit(id)?);
        let value = match &body.exprs[id].kind {
            Kind::Literal(value) => self.literal(*value, id),
            Kind::Local(local) => self.frame.slots[*local].clone(),
            Kind::Empty => Expr::UNIT,
            Kind::Text(text) => self.text_literal(text),
            Kind::Param(position) => {
                match self.frame.args.get(*position as usize).map(|arg| arg.head) {
                    Some(Head::Const(value)) => self.literal(value, id),
                    _ => return Err(self.shared.abandon()),
                }
            }
            Kind::Constant(item) => self.constant(*item, id)?,
            Kind::Field(..) | Kind::Index(..) | Kind::Deref(_) => {
                // A `&mut` cannot be moved from behind a wrapper, so this borrows through it anew.
                let reborrows = body.exprs[id].ty.head == Head::Ref(true) && self.is_overloaded(id);
                self.place(id, Mutability::of(reborrows))?
            }
            Kind::Borrow(mutable, place) => self.borrow(*place, Mutability::of(*mutable))?,
            Kind::Unsize(array) => {
                let (pointer, ty) = (self.value(*array)?, self.ty(*array));
                self.unsize(pointer, &ty.args[0])
            }
            Kind::Unary(op, operand) => self.unary(*op, *operand, id)?,
            Kind::Binary(BinaryOp::And | BinaryOp::Or, ..) | Kind::Let(..) => self.condition(id)?.0,
            Kind::Binary(op, left, right) => self.binary(*op, *left, *right, id)?,
            Kind::Assign(op, place, value) => {
                self.assignment(*op, *place, *value).map(|()| Expr::UNIT)?
            }
            Kind::Cast(operand) => self.cast(*operand, id)?,
            Kind::Construct(variant, fields, base) => {
                self.construct_expr(*variant, fields, *base, id)?
            }
            Kind::Array(elements) => {
                let (elements, ty) = (self.operands(elements)?, self.lowered_type(id));
                if ty == TypeId::UNIT {
                    Expr::UNIT
                } else {
                    Expr::new(Op::Construct, elements, ty)
                }
            }
            Kind::Repeat(element) => self.repeat(*element, id)?,
            Kind::Closure => self.closure(id)?,
            Kind::Try(operand) => self.attempt(*operand)?,
            Kind::Block(None, stmts, Some(tail)) => {
                self.statements(stmts)?;
                return self.value(*tail);
            }
            Kind::Const(block) => {
                let ty = self.ty(*block);
                let value = self
                    .shared
                    .const_block(&body, *block, &self.frame.args, &ty)?;
                self.at_hand(value)
            }
            Kind::Checked(inner) => {
                return self.checking(self.frame.reports, |this| this.value(*inner));
            }
            Kind::Error => return Err(self.shared.abandon()),
            _ => {
                let ty = self.lowered_type(id);
                self.through_variable(ty, |this, dest| this.lower_into(id, dest))?
            }
        };
        // An argument that library code only passes on is still the user's, should it be refused.
        let is_passed_on = body.exprs[id].span.is_none() && !value.span.is_none();
        Ok(if is_passed_on { value } else { value.at(span) })
    }

    fn literal(&mut self, value: i128, id: ExprId) -> Expr {
        let ty = self.lowered_type(id);
        let bits = ty
            .as_scalar()
            .map_or(0, |scalar| scalar.wrap(value as Bits));
        Expr::literal(bits, ty)
    }

    /// The value that `lower` puts into a destination.
    pub(super) fn through_variable(
        &mut self,
        ty: TypeId,
        lower: impl FnOnce(&mut Self, &Dest) -> Flow<()>,
    ) -> Flow<Expr> {
        if ty == TypeId::UNIT {
            return lower(self, &Dest::Nowhere).map(|()| Expr::UNIT);
        }
        let result = self.variable("result", ty, true);
        lower(self, &Dest::Into(result.clone()))?;
        // If the last statement sets it, no branch can have done so, and the variable is not needed.
        if let Some(last) = self.out.last_mut()
            && let StmtKind::Assign([place, value]) = &mut last.kind
            && place.op == result.op
            && !value.has_effect()
            && !(matches!(value.op, Op::Builtin(_))
                && value.any(&mut |expr| matches!(expr.op, Op::Deref)))
        {
            let value = value.take();
            self.out.pop();
            return Ok(value);
        }
        Ok(result)
    }

    /// The values of `ids`, each as it was at its turn.
    pub(super) fn operands(&mut self, ids: &[ExprId]) -> Flow<Vec<Expr>> {
        self.in_order(ids.len(), |this, position| this.value(ids[position]))
    }

    /// Evaluates `count` operands, saving each that the statements of a later one could change.
    pub(super) fn in_order(
        &mut self,
        count: usize,
        mut operand: impl FnMut(&mut Self, usize) -> Flow<Expr>,
    ) -> Flow<Vec<Expr>> {
        let mut values: Vec<Expr> = Vec::with_capacity(count);
        let mut saved = 0;
        for position in 0..count {
            let mark = self.out.len();
            let value = operand(self, position)?;
            if self.out.len() > mark && saved < position {
                let later: Block = self.out.split_off(mark);
                for earlier in &mut values[saved..] {
                    *earlier = self.stable("value", earlier.take());
                }
                self.out.extend(later);
                saved = position;
            }
            values.push(value);
        }
        Ok(values)
    }

    fn constant(&mut self, item: ExprId, id: ExprId) -> Flow<Expr> {
        let (item, ty) = (self.ty(item), self.ty(id));
        let Head::Item(def) = item.head else {
            return Err(Stop);
        };
        let instance = self
            .shared
            .program
            .instance(def, &item.args)
            .ok_or_else(|| self.shared.abandon())?;
        let value = self.shared.constant(instance, &ty)?;
        Ok(self.at_hand(value))
    }

    fn construct_expr(
        &mut self,
        variant: u32,
        fields: &[(u32, ExprId)],
        base: Option<ExprId>,
        id: ExprId,
    ) -> Flow<Expr> {
        let ty = self.ty(id);
        let operand = |this: &mut Self, position: usize| match (fields.get(position), base) {
            (Some(field), _) => this.value(field.1),
            (None, base) => this
                .place(base.ok_or(Stop)?, Shared)
                .map(|base| this.fixed(base)),
        };
        let mut values = self.in_order(fields.len() + usize::from(base.is_some()), operand)?;
        let mut parts = Vec::new();
        for position in 0..self.shared.layout(&ty, variant).len() as u32 {
            parts.push(match fields.iter().position(|field| field.0 == position) {
                Some(written) => values[written].take(),
                None if let Some(part) = self.frame.body.part(Site::Rest(id, position)) => {
                    self.frame.slots[part].clone()
                }
                None => {
                    self.field(values.last().ok_or(Stop)?.clone(), &ty, variant, position)
                        .0
                }
            });
        }
        Ok(self.construct(&ty, variant, parts))
    }

    /// A tuple, closure, struct or variant with the given fields.
    pub(super) fn construct(&mut self, ty: &Ty, variant: u32, fields: Vec<Expr>) -> Expr {
        let lowered = self.shared.lower_type(ty);
        self.shared.refuse_destructor(ty, lowered);
        let tag = match ty.head {
            Head::Adt(def) if self.shared.is_enum(ty) => {
                Some(self.shared.variant_tag(def, variant))
            }
            _ => None,
        };
        let types = &self.shared.module.types;
        let count = match types.get(lowered) {
            Type::Unit => return Expr::UNIT,
            Type::Scalar(_) => return tag.unwrap_or(Expr::UNIT),
            Type::Atomic(_) | Type::Handle(_) => return self.variable("value", lowered, true),
            _ => types.count(lowered).unwrap_or(0),
        };
        let mut parts: Vec<Expr> = (0..count)
            .map(|position| Expr::leaf(Op::Undefined, types.part(lowered, position)))
            .collect();
        parts.splice(..usize::from(tag.is_some()), tag);
        for (field, value) in self.shared.layout(ty, variant).iter().zip(fields) {
            field
                .1
                .into_iter()
                .zip([value])
                .for_each(|(position, value)| parts[position as usize] = value);
        }
        self.module().build(Op::Construct, parts, lowered)
    }

    fn repeat(&mut self, element: ExprId, id: ExprId) -> Flow<Expr> {
        let (element, ty) = (self.value(element)?, self.lowered_type(id));
        let Some(count) = self.module().types.count(ty) else {
            return Ok(Expr::UNIT);
        };
        let is_zero = |value: &Expr| {
            !value.any(&mut |part| {
                !matches!(
                    part.op,
                    Op::Literal(0, _) | Op::Zero | Op::Undefined | Op::Construct
                )
            })
        };
        if self.module().constant(&element).is_some_and(is_zero) {
            return Ok(Expr::leaf(
                if element.op == Op::Undefined {
                    Op::Undefined
                } else {
                    Op::Zero
                },
                ty,
            ));
        }
        let element = self.stable("element", element);
        if count <= MAX_WRITTEN_REPEAT {
            return Ok(Expr::new(Op::Construct, vec![element; count as usize], ty));
        }
        let array = self.variable("filled", ty, true);
        self.count(
            "i",
            Expr::word(0),
            Expr::word(count),
            BinaryOp::Lt,
            |this, index, _, _| {
                this.assign(this.module().index(array.clone(), index), element);
                Ok(())
            },
        );
        Ok(array)
    }

    fn closure(&mut self, id: ExprId) -> Flow<Expr> {
        let ty = self.ty(id);
        let mut fields = Vec::new();
        for capture in self.shared.captures(&ty) {
            let variable = self.place(capture.source, Mutability::of(capture.is_changed))?;
            fields.push(if capture.by_ref {
                self.address(variable, &capture.ty, Mutability::of(capture.is_changed))
            } else {
                variable
            });
        }
        Ok(self.construct(&ty, 0, fields))
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn an_operand_is_saved_from_a_later_one() {
        check!("lower", Adds("var value"), |a, b, _| {
            let mut n = a;
            n * {
                n += b;
                n
            }
        });
    }
}
