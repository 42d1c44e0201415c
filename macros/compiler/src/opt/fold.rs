//! Builds expressions, folding what is constant.
//!
//! Folding is more than an optimisation: WGSL refuses constant expressions that overflow, divide
//! by zero or index out of range, even in code that never runs.

use ferroshade_syntax::ast::BinaryOp;

use super::maths;
use crate::ir::{Bits, Builtin, Expr, Module, Op, Space, Type, TypeId};

impl Module {
    /// The folded expression `op(args)`.
    pub fn build(&self, op: Op, args: Vec<Expr>, ty: TypeId) -> Expr {
        let mut expr = Expr::new(op, args, ty);
        self.fold(&mut expr);
        expr
    }

    pub fn field(&self, base: Expr, position: u32) -> Expr {
        let ty = self.types.part(base.ty, position);
        self.build(Op::Field(position), vec![base], ty)
    }

    pub fn index(&self, base: Expr, index: Expr) -> Expr {
        let ty = self.types.part(base.ty, 0);
        self.build(Op::Index, vec![base, index], ty)
    }

    /// A member, element, column or component.
    pub fn part(&self, base: Expr, position: u32) -> Expr {
        match self.types.get(base.ty) {
            Type::Array(..) => self.index(base, Expr::word(position)),
            _ => self.field(base, position),
        }
    }

    /// An operator on two scalars.
    pub fn binary(&self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        let ty = if op.is_comparison() {
            TypeId::BOOL
        } else {
            left.ty
        };
        self.build(Op::Binary(op), vec![left, right], ty)
    }

    pub fn not(&self, operand: Expr) -> Expr {
        let ty = operand.ty;
        self.build(Op::Not, vec![operand], ty)
    }

    pub fn convert(&self, operand: Expr, ty: TypeId) -> Expr {
        let span = operand.span;
        self.build(Op::Convert, vec![operand], ty).at(span)
    }

    pub fn builtin(&self, builtin: Builtin, args: Vec<Expr>, ty: TypeId) -> Expr {
        self.build(Op::Builtin(builtin), args, ty)
    }

    /// The 64-bit integer of type `ty` that has these two words, the low one first.
    pub fn join_words(&self, words: [Expr; 2], ty: TypeId) -> Expr {
        let [low, high] = words.map(|word| self.convert(word, TypeId::U64));
        let high = self.binary(BinaryOp::Shl, high, Expr::word(u32::BITS));
        self.convert(self.binary(BinaryOp::BitOr, low, high), ty)
    }

    /// The bits of an `f16`, as a `u32`.
    pub fn half_to_bits(&mut self, half: Expr) -> Expr {
        let pair = self.types.add(Type::Vector(2, TypeId::F32));
        let both = vec![self.convert(half, TypeId::F32), Expr::zero(TypeId::F32)];
        let both = self.build(Op::Construct, both, pair);
        self.builtin(Builtin::Pack2x16float, vec![both], TypeId::U32)
    }

    /// The `f16` whose bits are the lowest of an integer.
    pub fn half_from_bits(&mut self, bits: Expr) -> Expr {
        let pair = self.types.add(Type::Vector(2, TypeId::F32));
        let word = self.convert(bits, TypeId::U32);
        let both = self.builtin(Builtin::Unpack2x16float, vec![word], pair);
        self.convert(self.field(both, 0), TypeId::F16)
    }

    /// The value of `expr`, if it is constant or is a part of a named constant.
    pub fn constant<'e>(&'e self, expr: &'e Expr) -> Option<&'e Expr> {
        let position = match expr.op {
            Op::Global(id) if let Space::Constant(value) = &self.global(id).space => {
                return Some(value);
            }
            Op::Field(position) => position,
            Op::Index => expr.args[1].as_word()?,
            _ => return expr.is_constant().then_some(expr),
        };
        self.constant(&expr.args[0])?.args.get(position as usize)
    }

    /// Simplifies `expr`, whose arguments are simplified already.
    pub fn fold(&self, expr: &mut Expr) {
        let folded = match expr.op {
            Op::Field(position) => self.select(expr, position),
            Op::Index => self.fold_index(expr),
            Op::Deref if matches!(expr.args[0].op, Op::Address(_)) => expr.args[0].args.pop(),
            Op::Address(_) if matches!(expr.args[0].op, Op::Deref) => expr.args[0].args.pop(),
            Op::Construct => self.fold_construct(expr),
            Op::Convert if expr.args[0].ty == expr.ty => expr.args.pop(),
            Op::Not => self.fold_not(expr),
            Op::Binary(op) => self.compute(expr).or_else(|| self.fold_binary(op, expr)),
            Op::Builtin(Builtin::Min)
                if expr.ty == TypeId::U32 && expr.args[0].bits() == Some(0) =>
            {
                Some(Expr::word(0))
            }
            Op::Convert | Op::Neg | Op::Swizzle(_) | Op::Builtin(_) => self.compute(expr),
            _ => None,
        };
        if let Some(folded) = folded {
            *expr = if expr.span.is_none() {
                folded
            } else {
                folded.at(expr.span)
            };
        }
    }

    /// The value of an operation on constants.
    fn compute(&self, expr: &Expr) -> Option<Expr> {
        if let (Op::Binary(op), [left, right]) = (expr.op, expr.args.as_slice())
            && let (Op::Literal(a, _), Op::Literal(b, _)) = (left.op, right.op)
        {
            return Some(Expr::literal(
                maths::binary(op, a, b, left.ty.as_scalar()?),
                expr.ty,
            ));
        }
        let mut values = Vec::new();
        for arg in &expr.args {
            if matches!(arg.op, Op::Local(_) | Op::Binary(_)) {
                return None;
            }
            values.push(self.constant(arg)?);
        }
        maths::compute(&self.types, expr.op, &values, expr.ty)
    }

    fn select(&self, expr: &mut Expr, position: u32) -> Option<Expr> {
        let base = &mut expr.args[0];
        match base.op {
            Op::Zero => Some(Expr::zero(expr.ty)),
            Op::Undefined => Some(Expr::leaf(Op::Undefined, expr.ty)),
            Op::Construct if self.types.count(base.ty) == Some(base.args.len() as u32) => {
                Some(base.args[position as usize].take())
            }
            Op::Construct if base.args.len() == 1 && base.args[0].ty == expr.ty => base.args.pop(),
            Op::Global(_) | Op::Field(_) | Op::Index if expr.ty.is_scalar() => {
                match self.constant(base) {
                    Some(whole) => Some(
                        whole
                            .args
                            .get(position as usize)
                            .cloned()
                            .unwrap_or(Expr::zero(expr.ty)),
                    ),
                    None => None,
                }
            }
            _ => None,
        }
    }

    fn fold_index(&self, expr: &mut Expr) -> Option<Expr> {
        if matches!(expr.args[0].op, Op::Zero | Op::Undefined) {
            return self.select(expr, 0);
        }
        let (index, whole) = (expr.args[1].as_word()?, expr.args[0].ty);
        let last = self.types.count(whole)? - 1;
        if index > last {
            expr.args[1] = Expr::word(last);
        }
        if !matches!(self.types.get(whole), Type::Array(..)) {
            expr.op = Op::Field(index.min(last));
            expr.args.pop();
        }
        self.select(expr, index.min(last))
    }

    fn fold_construct(&self, expr: &mut Expr) -> Option<Expr> {
        // A constant vector is kept as its components, so that each can be looked up.
        if let Type::Vector(count, _) = *self.types.get(expr.ty)
            && expr.args.len() != count as usize
        {
            return self.compute(expr);
        }
        let whole = expr
            .args
            .first()
            .filter(|first| matches!(first.op, Op::Field(0)))?
            .args[0]
            .clone();
        let is_part = |(position, arg): (usize, &Expr)| {
            arg.op == Op::Field(position as u32) && arg.args[0] == whole
        };
        (whole.ty == expr.ty && expr.args.iter().enumerate().all(is_part)).then_some(whole)
    }

    fn fold_not(&self, expr: &mut Expr) -> Option<Expr> {
        use BinaryOp::{Eq, Ge, Gt, Le, Lt, Ne};
        let operand = &mut expr.args[0];
        let opposite = match operand.op {
            Op::Not => return operand.args.pop(),
            Op::Binary(Eq) => Ne,
            Op::Binary(Ne) => Eq,
            // With a NaN, both an ordering and its opposite are false.
            Op::Binary(_) if self.types.scalar(operand.args[0].ty).is_float() => return None,
            Op::Binary(Lt) => Ge,
            Op::Binary(Le) => Gt,
            Op::Binary(Gt) => Le,
            Op::Binary(Ge) => Lt,
            _ => return self.compute(expr),
        };
        Some(Expr {
            op: Op::Binary(opposite),
            ..operand.take()
        })
    }

    fn fold_binary(&self, op: BinaryOp, expr: &mut Expr) -> Option<Expr> {
        use BinaryOp::*;
        let [left, right] = expr.args.as_mut_slice() else {
            return None;
        };
        if left.ty.is_float() {
            let is_one = |side: &Expr| side.as_float() == Some(1.0);
            return match op {
                Mul | Div if is_one(right) => Some(left.take()),
                Mul if is_one(left) => Some(right.take()),
                _ => None,
            };
        }
        let (Some(scalar), true) = (left.ty.as_scalar(), right.ty.is_scalar()) else {
            return None;
        };
        let width = scalar.width() as Bits;
        let is_bool = left.ty == TypeId::BOOL;
        Some(match (op, left.bits(), right.bits()) {
            (Shl | Shr, _, Some(count)) if count >= width => {
                self.binary(op, left.take(), Expr::literal(count % width, right.ty))
            }
            (Add | Sub | BitOr | BitXor | Shl | Shr | Or | Div, _, Some(0))
            | (Mul | Div | And, _, Some(1)) => left.take(),
            (Rem, _, Some(1)) => Expr::zero(expr.ty),
            (Add | BitOr | BitXor | Or, Some(0), _) | (Mul | And, Some(1), _) => right.take(),
            (Mul | BitAnd | And | Rem, _, Some(0)) | (Mul | BitAnd | And, Some(0), _) => {
                Expr::zero(expr.ty)
            }
            (Or, Some(1), _) | (Or, _, Some(1)) => Expr::boolean(true),
            (Eq | BitAnd, _, Some(1)) | (Ne, _, Some(0)) if is_bool => left.take(),
            (Eq, _, Some(0)) | (Ne, _, Some(1)) if is_bool => self.not(left.take()),
            (Lt | Ge, _, Some(0)) if left.ty == TypeId::U32 => Expr::boolean(op == Ge),
            (Gt | Le, Some(0), _) if left.ty == TypeId::U32 => Expr::boolean(op == Le),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn constants_and_identities_are_folded() {
        check!("lower", Adds("return a%0 + 4294967291u32"), |a, _, _| {
            let (one, seven) = (1, -7i32);
            (a / one).wrapping_add((seven / 2 + (seven >> 2)) as u32)
        });
    }
}
