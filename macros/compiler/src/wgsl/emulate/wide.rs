//! Integers of several words, and the bits of an `f64`.
//!
//! Each word is an expression of its own. So one that is known to be zero folds out of every sum
//! and product, and one that nothing reads is swept away.

use ferroshade_syntax::ast::BinaryOp::{
    self, Add, BitAnd, BitOr, BitXor, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Rem, Shl, Shr, Sub,
};

use super::Int64;
use super::values::Emulator;
use crate::ir::{Bits, Builtin, Expr, Op, Scalar, TypeId, routine};

/// The `u32`s of a scalar, the lowest first.
pub type Words = Vec<Expr>;

const WORD: u32 = u32::BITS;

fn count(scalar: Scalar) -> usize {
    scalar.width().div_ceil(WORD) as usize
}

fn constant(bits: Bits, count: usize) -> Words {
    let word = |position| Expr::word((bits >> (position * WORD)) as u32);
    (0..count as u32).map(word).collect()
}

fn is_zero(word: &Expr) -> bool {
    word.bits() == Some(0)
}

impl Emulator<'_> {
    pub(super) fn is_computed_in_words(&self, expr: &Expr) -> bool {
        use Builtin::{Bitcast, CountLeadingZeros, CountOneBits, CountTrailingZeros, ReverseBits};
        let operand = expr.args.first().map_or(expr.ty, |first| first.ty);
        let is_wide = |ty: TypeId| ty.as_scalar().is_some_and(Scalar::is_wide);
        match expr.op {
            _ if !is_wide(operand) && !is_wide(expr.ty) => false,
            Op::Local(local) => !self.known[local as usize].is_empty(),
            Op::Literal(..) | Op::Zero | Op::Undefined => self.has_words(expr.ty),
            Op::Builtin(CountLeadingZeros | CountOneBits | CountTrailingZeros | ReverseBits) => {
                true
            }
            Op::Builtin(Bitcast) if operand.is_scalar() != expr.ty.is_scalar() => true,
            Op::Convert if expr.ty.as_scalar().is_some_and(Scalar::is_narrow) => false,
            Op::Convert | Op::Neg | Op::Not | Op::Binary(_) | Op::Builtin(_) => {
                (self.has_words(operand) || self.has_words(expr.ty)) && self.routine(expr).is_none()
            }
            _ => false,
        }
    }

    /// The words of a scalar, or of a vector of words. A narrow one is extended to a whole word.
    pub(super) fn words(&mut self, expr: Expr) -> Words {
        let ty = expr.ty;
        if self.is_computed_in_words(&expr) && ty != TypeId::BOOL {
            return self.compute(expr);
        }
        let mut value = self.value(expr);
        if value.ty.as_scalar().is_none_or(Scalar::is_wide) {
            value = self.code.cheap("value", value);
        }
        let (code, module) = (&self.code, &*self.code.module);
        let low_word = |value| module.convert(value, TypeId::U32);
        match module.types.count(value.ty) {
            Some(count) => (0..count)
                .map(|at| module.field(value.clone(), at))
                .collect(),
            None if module.types.contents(ty).wide => {
                vec![
                    low_word(value.clone()),
                    low_word(code.with(Shr, value, WORD)),
                ]
            }
            None => vec![low_word(value)],
        }
    }

    /// The value that stands for the `ty` with these `words`. A `bool` is its own only word.
    pub(super) fn join(&mut self, mut words: Words, ty: TypeId) -> Expr {
        let (ty, module) = (self.ty(ty), &*self.code.module);
        match words.as_mut_slice() {
            [only] => module.convert(only.take(), ty),
            [low, high] if ty.is_scalar() => module.join_words([low.take(), high.take()], ty),
            _ => module.build(Op::Construct, words, ty),
        }
    }

    /// The words of `expr`, each in a form that costs nothing to repeat.
    fn operand(&mut self, expr: &mut Expr) -> Words {
        let words = self.words(expr.take());
        self.cheap(words)
    }

    fn cheap(&mut self, words: Words) -> Words {
        let cheap = |word| self.code.cheap("word", word);
        words.into_iter().map(cheap).collect()
    }

    /// The words of `expr`, which [is computed in words](Self::is_computed_in_words).
    pub(super) fn compute(&mut self, mut expr: Expr) -> Words {
        let to = expr.ty.as_scalar().unwrap_or(Scalar::U32);
        let from = (expr.args.first()).map_or(to, |first| first.ty.as_scalar().unwrap_or(to));
        match (expr.op, expr.args.as_mut_slice()) {
            (Op::Literal(bits, _), _) => constant(bits, count(to)),
            (Op::Local(local), _) => self.known[local as usize].clone(),
            (Op::Convert, [operand]) => {
                let mut words = self.words(operand.take());
                let mut fill = Expr::word(0);
                if from.is_signed() && count(to) > words.len() {
                    words = self.cheap(words);
                    fill = self.sign(&words);
                }
                words.resize(count(to), fill);
                words
            }
            (Op::Not, [operand]) => {
                let words = self.words(operand.take()).into_iter();
                words.map(|word| self.code.module.not(word)).collect()
            }
            (Op::Neg, [operand]) if from == Scalar::F64 => {
                let bits = self.words(operand.take());
                self.each(BitXor, bits, constant(1 << 63, 2))
            }
            (Op::Neg, [operand]) => {
                let words = self.words(operand.take());
                self.negate(words)
            }
            (Op::Binary(op), [left, right]) => self.operator(op, left, right, from),
            (Op::Builtin(builtin), args) => self.function(builtin, args, from),
            _ => constant(0, count(to)),
        }
    }

    fn operator(&mut self, op: BinaryOp, left: &mut Expr, right: &mut Expr, ty: Scalar) -> Words {
        let a = self.words(left.take());
        // Any other division is a routine.
        let divisor = right.bits().unwrap_or(1);
        let b = match op {
            Div => vec![Expr::word(divisor.trailing_zeros())],
            Rem => constant(divisor.wrapping_sub(1), a.len()),
            _ => self.words(right.take()),
        };
        match op {
            BitAnd | BitOr | BitXor => self.each(op, a, b),
            Rem => self.each(BitAnd, a, b),
            Add | Sub => self.sum(op, a, b),
            Mul => self.product(a, b),
            Shl => self.shift(Shl, a, b[0].clone(), false),
            Shr | Div => self.shift(Shr, a, b[0].clone(), ty.is_signed()),
            Eq | Ne => {
                let joined = if op == Eq { BitAnd } else { BitOr };
                let each = self.each(op, a, b).into_iter();
                Vec::from_iter(each.reduce(|a, b| self.logic(joined, a, b)))
            }
            _ => {
                let [a, b] = [a, b].map(|side| self.cheap(side));
                let (a, b) = if matches!(op, Lt | Ge) {
                    (a, b)
                } else {
                    (b, a)
                };
                let less = self.less(&a, &b, ty);
                vec![if matches!(op, Le | Ge) {
                    self.code.module.not(less)
                } else {
                    less
                }]
            }
        }
    }

    fn function(&mut self, builtin: Builtin, args: &mut [Expr], ty: Scalar) -> Words {
        let x = match builtin {
            Builtin::Bitcast => return self.words(args[0].take()),
            Builtin::Select => {
                let [a, b] = [0, 1].map(|side| self.words(args[side].take()));
                let condition = self.value(args[2].take());
                return self.choose(a, b, condition);
            }
            _ => self.operand(&mut args[0]),
        };
        let (code, zero) = (&self.code, constant(0, x.len()));
        let of_word = |word: &Expr| {
            code.module
                .builtin(builtin, vec![word.clone()], TypeId::U32)
        };
        // The zeros of a word count if all before it are zero.
        let zeros = |later: Option<Expr>, word: &Expr| {
            let is_empty = code.with(Eq, word.clone(), 0);
            let later = code.select(Expr::word(0), later.unwrap_or(Expr::word(0)), is_empty);
            Some(code.module.binary(Add, of_word(word), later))
        };
        match builtin {
            Builtin::CountOneBits => Vec::from_iter(
                x.iter()
                    .map(of_word)
                    .reduce(|a, b| code.module.binary(Add, a, b)),
            ),
            Builtin::CountLeadingZeros => Vec::from_iter(x.iter().fold(None, zeros)),
            Builtin::CountTrailingZeros => Vec::from_iter(x.iter().rfold(None, zeros)),
            Builtin::ReverseBits => x.iter().rev().map(of_word).collect(),
            Builtin::Abs => {
                let (is_negative, negated) = (self.less(&x, &zero, ty), self.negate(x.clone()));
                self.choose(x, negated, is_negative)
            }
            Builtin::Sign => {
                let (is_positive, mut words) =
                    (self.less(&zero, &x, ty), vec![self.sign(&x); x.len()]);
                words[0] = self
                    .code
                    .select(words[0].take(), Expr::word(1), is_positive);
                words
            }
            _ => {
                let other = self.operand(&mut args[1]);
                let extreme =
                    self.extreme(x, other, if builtin == Builtin::Min { Lt } else { Gt }, ty);
                let Some(high) = args.get_mut(2) else {
                    return extreme;
                };
                let (raised, high) = (self.cheap(extreme), self.operand(high));
                self.extreme(raised, high, Lt, ty)
            }
        }
    }

    /// `b` if it compares by `op` with `a`, and otherwise `a`.
    fn extreme(&mut self, a: Words, b: Words, op: BinaryOp, ty: Scalar) -> Words {
        let takes_b = if op == Lt {
            self.less(&b, &a, ty)
        } else {
            self.less(&a, &b, ty)
        };
        self.choose(a, b, takes_b)
    }

    fn each(&self, op: BinaryOp, a: Words, b: Words) -> Words {
        let word = |(a, b): (Expr, Expr)| match (op, b.as_word()) {
            (BitAnd, Some(u32::MAX)) => a,
            _ => self.code.module.binary(op, a, b),
        };
        a.into_iter().zip(b).map(word).collect()
    }

    /// `a & b` or `a | b` of two `bool`s, which unlike `&&` takes no branch.
    fn logic(&self, op: BinaryOp, a: Expr, b: Expr) -> Expr {
        let is_constant = a.bits().is_some() || b.bits().is_some();
        let op = match op {
            BitAnd if is_constant => BinaryOp::And,
            BitOr if is_constant => BinaryOp::Or,
            _ => op,
        };
        self.code.module.binary(op, a, b)
    }

    fn choose(&mut self, if_false: Words, if_true: Words, condition: Expr) -> Words {
        let condition = self.code.cheap("holds", condition);
        let word = |(a, b)| self.code.select(a, b, condition.clone());
        if_false.into_iter().zip(if_true).map(word).collect()
    }

    /// A word of copies of the highest bit.
    fn sign(&mut self, words: &[Expr]) -> Expr {
        let module = &*self.code.module;
        let top = module.convert(words[words.len() - 1].clone(), TypeId::I32);
        let sign = module.convert(self.code.with(Shr, top, WORD - 1), TypeId::U32);
        self.code.cheap("sign", sign)
    }

    fn less(&self, a: &[Expr], b: &[Expr], ty: Scalar) -> Expr {
        let (module, mut less) = (&*self.code.module, Expr::boolean(false));
        for (position, sides) in a.iter().zip(b).enumerate() {
            let word = if position + 1 == a.len() {
                ty.word()
            } else {
                Scalar::U32
            };
            let [x, y] = [sides.0, sides.1].map(|it| module.convert(it.clone(), TypeId::of(word)));
            let is_equal = module.binary(Eq, sides.0.clone(), sides.1.clone());
            less = self.logic(
                BitOr,
                module.binary(Lt, x, y),
                self.logic(BitAnd, is_equal, less),
            );
        }
        less
    }

    fn negate(&mut self, words: Words) -> Words {
        self.sum(Sub, constant(0, words.len()), words)
    }

    /// `a + b` or `a - b`.
    fn sum(&mut self, op: BinaryOp, a: Words, b: Words) -> Words {
        let (last, mut carry, mut words) = (a.len() - 1, Expr::word(0), Vec::new());
        for (position, (a, b)) in a.into_iter().zip(b).enumerate() {
            if position == last {
                let module = &*self.code.module;
                words.push(module.binary(op, module.binary(op, a, b), carry));
                break;
            }
            let (partial, first) = self.word_sum(op, a, b);
            let (word, second) = self.word_sum(op, partial, carry);
            carry = self
                .code
                .module
                .convert(self.logic(BitOr, first, second), TypeId::U32);
            words.push(word);
        }
        words
    }

    /// The same for two words, and whether it wraps.
    fn word_sum(&mut self, op: BinaryOp, a: Expr, b: Expr) -> (Expr, Expr) {
        if is_zero(&b) || op == Add && is_zero(&a) {
            return (self.code.module.binary(op, a, b), Expr::boolean(false));
        }
        let b = self.code.cheap("word", b);
        if op == Sub {
            let a = self.code.cheap("word", a);
            let borrows = self.code.module.binary(Lt, a.clone(), b.clone());
            return (self.code.module.binary(Sub, a, b), borrows);
        }
        let sum = self.code.module.binary(Add, a, b.clone());
        let sum = self.code.cheap("sum", sum);
        (sum.clone(), self.code.module.binary(Lt, sum, b))
    }

    fn product(&mut self, a: Words, b: Words) -> Words {
        let ([a, b], mut total) = ([a, b].map(|side| self.cheap(side)), Vec::new());
        let count = a.len();
        total.resize(count, Expr::word(0));
        for (row, x) in a.iter().enumerate() {
            let (mut lows, mut highs) = (constant(0, row), constant(0, row + 1));
            for y in &b[..count - row] {
                lows.push(self.code.module.binary(Mul, x.clone(), y.clone()));
                highs.extend((highs.len() < count).then(|| self.product_high(x, y)));
            }
            total = self.sum(Add, total, highs);
            total = self.sum(Add, total, lows);
        }
        total
    }

    /// The upper word of the product of two.
    fn product_high(&self, a: &Expr, b: &Expr) -> Expr {
        let (code, module) = (&self.code, &*self.code.module);
        match (a.as_word(), b.as_word()) {
            (Some(a), Some(b)) => Expr::word(((u64::from(a) * u64::from(b)) >> WORD) as u32),
            (Some(_), None) => self.product_high(b, a),
            (_, Some(0 | 1)) => Expr::word(0),
            (_, Some(b)) if b.is_power_of_two() => code.with(Shr, a.clone(), WORD - b.ilog2()),
            _ if self.int64 == Int64::Native => {
                let [a, b] = [a, b].map(|word| module.convert(word.clone(), TypeId::U64));
                module.convert(code.with(Shr, module.binary(Mul, a, b), WORD), TypeId::U32)
            }
            // With halves as small as these, the middle terms can be added up without a carry.
            (_, Some(b)) if (b >> 16) + (b & 0xffff) <= 0x1_0000 => {
                let low = |half| code.with(Mul, code.with(BitAnd, a.clone(), 0xffff), half);
                let high = |half| code.with(Mul, code.with(Shr, a.clone(), 16), half);
                let middle = module.binary(Add, high(b & 0xffff), low(b >> 16));
                let middle = module.binary(Add, middle, code.with(Shr, low(b & 0xffff), 16));
                module.binary(Add, high(b >> 16), code.with(Shr, middle, 16))
            }
            _ => {
                let call = Op::Call(module.routines[routine::MULTIPLY_HIGH]);
                Expr::new(call, vec![a.clone(), b.clone()], TypeId::U32)
            }
        }
    }

    /// `words << count` or `words >> count`, with the count taken modulo their width.
    fn shift(&mut self, op: BinaryOp, words: Words, count: Expr, is_signed: bool) -> Words {
        let (mut words, count) = (self.cheap(words), self.code.cheap("count", count));
        let fill = if is_signed {
            self.sign(&words)
        } else {
            Expr::word(0)
        };
        // Either way, bits now move towards the front.
        if op == Shl {
            words.reverse();
        }
        let (bits, back) = (
            self.code.with(BitAnd, count.clone(), WORD - 1),
            if op == Shl { Shr } else { Shl },
        );
        let bits = self.code.cheap("bits", bits);
        for position in 0..words.len() {
            let (code, module) = (&self.code, &*self.code.module);
            let next = words.get(position + 1).unwrap_or(&fill).clone();
            let arriving = match bits.as_word() {
                _ if is_zero(&next) || is_zero(&bits) => Expr::word(0),
                Some(bits) => code.with(back, next, WORD - bits),
                // In two steps, since neither may be as long as a word.
                None => module.binary(
                    back,
                    code.with(back, next, 1),
                    code.with(BitXor, bits.clone(), WORD - 1),
                ),
            };
            let staying = match words[position].take() {
                zero if is_zero(&zero) => zero,
                word => module.binary(op, word, bits.clone()),
            };
            words[position] = module.binary(BitOr, staying, arriving);
        }
        for step in (0..words.len().ilog2()).map(|power| 1 << power) {
            let moves = self
                .code
                .with(Ne, self.code.with(BitAnd, count.clone(), step * WORD), 0);
            if moves.bits().is_none() {
                words = self.cheap(words);
            }
            let mut moved = words[step as usize..].to_vec();
            moved.resize(words.len(), fill.clone());
            words = self.choose(words, moved, moves);
        }
        if op == Shl {
            words.reverse();
        }
        words
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_word_that_is_known_to_be_zero_is_not_multiplied() {
        check!("emulate", Avoids("_high%"), |a, b, _| {
            ((u64::from(!a) * u64::from(!b)) >> 32) as u32
        });
    }

    #[test]
    fn carries_and_shifts_cross_words() {
        check!("emulate", Removes("u128"), |a, b, _| {
            let x = (u128::from(!a) << (b * 3)).wrapping_mul(!u128::from(b) >> a);
            let y = (x as i128).wrapping_sub(i128::from(a) << 70) >> (4 * a);
            (y >> 64) as u32 ^ y as u32 ^ y.leading_zeros() ^ u32::from(y < x as i128)
        });
    }
}
