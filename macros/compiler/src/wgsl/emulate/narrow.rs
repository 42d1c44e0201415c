//! Integers of less than a word. Each is a `u32` or an `i32` of the same value.

use ferroshade_syntax::ast::BinaryOp::{self, Add, BitAnd, BitOr, Div, Mul, Shl, Shr, Sub};

use super::values::Emulator;
use crate::ir::{Builtin, Expr, Op, Scalar, TypeId};

impl Emulator<'_> {
    /// The `scalar` that is in the low bits of `word`.
    pub(super) fn wrapped(&self, word: Expr, scalar: Scalar) -> Expr {
        let (code, spare) = (&self.code, u32::BITS - scalar.width());
        let word = code.module.convert(word, TypeId::of(scalar.word()));
        match scalar.is_signed() {
            true => code.with(Shr, code.with(Shl, word, spare), spare),
            false => code.with(BitAnd, word, u32::MAX >> spare),
        }
    }

    /// `operand as to`.
    pub(super) fn narrowing(&mut self, operand: Expr, to: Scalar) -> Expr {
        let fits = |from: Scalar| {
            from == Scalar::Bool
                || from.width() < to.width() && (to.is_signed() || !from.is_signed())
        };
        if operand.ty.as_scalar().is_some_and(fits) {
            let value = self.value(operand);
            return self.code.module.convert(value, TypeId::of(to.word()));
        }
        let word = self.low_bits(operand, to);
        self.wrapped(word, to)
    }

    /// A word that agrees with `expr` in the bits of a `scalar`. The bits above those do not reach
    /// them in a sum or a product, so a chain of such operations is wrapped only once.
    fn low_bits(&mut self, mut expr: Expr, scalar: Scalar) -> Expr {
        let is_narrow = (expr.ty.as_scalar())
            .is_some_and(|own| own.is_narrow() && own.width() >= scalar.width());
        let word = TypeId::of(scalar.word());
        let value = match expr.op {
            _ if expr.ty.as_scalar().is_some_and(Scalar::is_wide) => {
                self.words(expr).swap_remove(0)
            }
            Op::Convert if is_narrow => self.low_bits(expr.args[0].take(), scalar),
            Op::Neg | Op::Not | Op::Binary(Add | Sub | Mul) if is_narrow => {
                let args = expr.args.into_iter().map(|arg| self.low_bits(arg, scalar));
                let mut args: Vec<Expr> = args.collect();
                if expr.op == Op::Neg {
                    args.insert(0, Expr::zero(word));
                    expr.op = Op::Binary(Sub);
                }
                self.code.module.build(expr.op, args, word)
            }
            _ => self.value(expr),
        };
        self.code.module.convert(value, word)
    }

    /// An operator or built-in function whose first operand is a `scalar`.
    pub(super) fn narrow_operation(&mut self, mut expr: Expr, scalar: Scalar) -> Expr {
        let (width, spare) = (scalar.width(), u32::BITS - scalar.width());
        match expr.op {
            Op::Neg | Op::Not | Op::Binary(Add | Sub | Mul) => {
                let word = self.low_bits(expr, scalar);
                self.wrapped(word, scalar)
            }
            Op::Binary(op @ (Shl | Shr)) => {
                expr.args[1] = self.code.with(BitAnd, expr.args[1].take(), width - 1);
                let word = self.rebuilt(expr);
                if op == Shl {
                    self.wrapped(word, scalar)
                } else {
                    word
                }
            }
            // These overflow for the least value.
            Op::Binary(Div) | Op::Builtin(Builtin::Abs) if scalar.is_signed() => {
                let word = self.rebuilt(expr);
                self.wrapped(word, scalar)
            }
            Op::Builtin(Builtin::CountLeadingZeros) => self.corrected(expr, Sub, spare),
            Op::Builtin(Builtin::ReverseBits) => self.corrected(expr, Shr, spare),
            Op::Builtin(builtin @ Builtin::CountTrailingZeros) => {
                let word = self.value(expr.args[0].take());
                let ended = self.code.with(BitOr, word, 1 << width);
                self.code.module.builtin(builtin, vec![ended], TypeId::U32)
            }
            _ => self.rebuilt(expr),
        }
    }

    /// The result of `expr` on a whole word, and then `op` of that and `number`.
    fn corrected(&mut self, expr: Expr, op: BinaryOp, number: u32) -> Expr {
        let word = self.rebuilt(expr);
        self.code.with(op, word, number)
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_sum_of_products_is_wrapped_once() {
        check!("emulate", Avoids("255u32) *"), |a, b, _| {
            (a as u8).wrapping_mul(77).wrapping_add(b as u8) as u32
        });
    }
}
