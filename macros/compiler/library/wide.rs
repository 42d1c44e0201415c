//! The routines for integers of several words, which `ir/routine.rs` of the compiler lists.
//!
//! A division takes no loop. It is long division, with digits of a quarter of the width, each of which
//! a division of half the width estimates. As for a word, `x / 0` is `x` and `x % 0` is zero.

use crate::intrinsics::select;
pub(crate) use crate::num::multiply_high;

macro_rules! division {
    ($(
        $t:ident $signed:ident $half:ident:
        $digit:ident $by_half:ident $div:ident $rem:ident $signed_div:ident $signed_rem:ident;
    )*) => {$(
        /// The quotient and remainder of `rest` followed by the digit `next`. The top bit of `divisor`
        /// is set and `rest` is less, so its upper digit gives an estimate that is at most two too large.
        #[inline(never)]
        fn $digit(rest: $half, next: $half, divisor: $half) -> ($half, $half) {
            let bits = $half::BITS / 2;
            let (upper, lower) = (divisor >> bits, divisor & ($half::MAX >> bits));
            let estimate = rest / upper;
            let (left, owed) = (((rest - estimate * upper) << bits) | next, estimate * lower);
            let excess = select(0, 1 + (owed - left > divisor) as $half, owed > left);
            (estimate - excess, left - owed + select(0, divisor << (excess - 1), excess != 0))
        }

        /// `dividend / divisor`, if that fits in half the width.
        #[inline(always)]
        fn $by_half(dividend: $t, divisor: $half) -> $half {
            let (shift, bits) = (divisor.leading_zeros(), $half::BITS / 2);
            let (scaled, divisor) = (dividend << shift, divisor << shift);
            let (upper, rest) = $digit((scaled >> $half::BITS) as $half, scaled as $half >> bits, divisor);
            let (lower, _) = $digit(rest, scaled as $half & ($half::MAX >> bits), divisor);
            (upper << bits) | lower
        }

        fn $div(a: $t, b: $t) -> $t {
            let (bits, b) = ($half::BITS, b | (b == 0) as $t);
            let (a_high, b_high) = ((a >> bits) as $half, (b >> bits) as $half);
            if a_high | b_high == 0 {
                return (a as $half / b as $half) as $t;
            }
            // A long divisor is cut to its leading bits, which makes the quotient at most one too large.
            let cut = bits - b_high.leading_zeros();
            let (mut upper, mut dividend) = (0, a >> cut);
            if b_high == 0 {
                upper = a_high / b as $half;
                dividend = a - (((upper * b as $half) as $t) << bits);
            }
            let mut lower = $by_half(dividend, (b >> cut) as $half);
            if b_high != 0 && lower != 0 {
                lower -= (a - (lower - 1) as $t * b < b) as $half;
            }
            ((upper as $t) << bits) | lower as $t
        }

        fn $rem(a: $t, b: $t) -> $t {
            select(a - $div(a, b) * b, 0, b == 0)
        }

        fn $signed_div(a: $signed, b: $signed) -> $signed {
            let quotient = $div(a.abs() as $t, b.abs() as $t) as $signed;
            select(quotient, -quotient, (a ^ b) < 0)
        }

        fn $signed_rem(a: $signed, b: $signed) -> $signed {
            let remainder = $rem(a.abs() as $t, b.abs() as $t) as $signed;
            select(remainder, -remainder, a < 0)
        }
    )*};
}

division! {
    u64 i64 u32: u64_digit u64_by_half u64_div u64_rem i64_div i64_rem;
    u128 i128 u64: u128_digit u128_by_half u128_div u128_rem i128_div i128_rem;
}
