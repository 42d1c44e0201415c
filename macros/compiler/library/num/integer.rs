//! The methods that signed and unsigned integers share.
//!
//! Where Rust panics on overflow, as the `strict_*` methods do, the result wraps. The operators have
//! WGSL's meaning: `x / 0` is `x`, `x % 0` is zero, `MIN / -1` and `MIN % -1` wrap, and the count of a
//! shift is taken modulo the width.

use super::kernels::{self, checked};
use super::widths::{of_8, of_16, of_32, of_64, of_128};
use crate::intrinsics::{self, checks_overflow, is_constant, select};

/// The four forms of a method that can overflow, from its wrapped value and its `overflowing_*`.
macro_rules! overflow_forms {
    ($($wrapping:ident $strict:ident $checked:ident $overflowing:ident($rhs:ident: $Rhs:ty)
        = |$lhs:ident| $value:expr, $message:literal;)*) => {$(
        #[inline(always)]
        pub fn $wrapping(self, $rhs: $Rhs) -> Self {
            let $lhs = self;
            $value
        }

        #[inline(always)]
        pub fn $strict(self, rhs: $Rhs) -> Self {
            assert!(!self.$overflowing(rhs).1, $message);
            self.$wrapping(rhs)
        }

        #[inline(always)]
        pub fn $checked(self, rhs: $Rhs) -> Option<Self> {
            checked(self.$overflowing(rhs))
        }
    )*};
}

macro_rules! division_forms {
    ($($wrapping:ident $strict:ident $checked:ident $overflowing:ident
        = |$lhs:ident, $rhs:ident| $value:expr, $message:literal;)*) => {$(
        #[inline(always)]
        pub fn $wrapping(self, $rhs: Self) -> Self {
            assert!($rhs != 0, $message);
            let $lhs = self;
            $value
        }

        #[inline(always)]
        pub fn $strict(self, $rhs: Self) -> Self {
            let $lhs = self;
            checked!($value)
        }

        #[inline(always)]
        pub fn $checked(self, rhs: Self) -> Option<Self> {
            if rhs == 0 || self.division_overflows(rhs) { None } else { Some(self.$wrapping(rhs)) }
        }

        #[inline(always)]
        pub fn $overflowing(self, rhs: Self) -> (Self, bool) {
            (checked!(self.$wrapping(rhs)), self.division_overflows(rhs))
        }
    )*};
}

/// `$u` is the unsigned integer of the same width, and `$of` the module of its kernels.
macro_rules! integer {
    ($($t:ident $u:ident $of:ident $bits:literal),*) => {$(
        impl $t {
            pub const BITS: u32 = $bits;

            pub fn min_value() -> Self { Self::MIN }
            pub fn max_value() -> Self { Self::MAX }

            pub fn count_ones(self) -> u32 { intrinsics::count_one_bits(self as $u) }
            pub fn count_zeros(self) -> u32 { (!self).count_ones() }
            pub fn leading_zeros(self) -> u32 { intrinsics::count_leading_zeros(self as $u) }
            pub fn leading_ones(self) -> u32 { (!self).leading_zeros() }
            pub fn trailing_zeros(self) -> u32 { intrinsics::count_trailing_zeros(self as $u) }
            pub fn trailing_ones(self) -> u32 { (!self).trailing_zeros() }
            pub fn reverse_bits(self) -> Self { intrinsics::reverse_bits(self as $u) as $t }
            pub fn swap_bytes(self) -> Self { $of::swap_bytes(self as $u) as $t }

            // Every target of wgpu is little-endian.
            pub fn from_be(x: Self) -> Self { x.swap_bytes() }
            pub fn from_le(x: Self) -> Self { x }
            pub fn to_be(self) -> Self { self.swap_bytes() }
            pub fn to_le(self) -> Self { self }

            #[inline(always)]
            pub fn rotate_left(self, n: u32) -> Self {
                (((self as $u) << n) | ((self as $u) >> ($bits - n))) as $t
            }

            #[inline(always)]
            pub fn rotate_right(self, n: u32) -> Self {
                (((self as $u) >> n) | ((self as $u) << ($bits - n))) as $t
            }

            overflow_forms! {
                wrapping_add strict_add checked_add overflowing_add(rhs: Self) = |x| x + rhs,
                    "attempt to add with overflow";
                wrapping_sub strict_sub checked_sub overflowing_sub(rhs: Self) = |x| x - rhs,
                    "attempt to subtract with overflow";
                wrapping_mul strict_mul checked_mul overflowing_mul(rhs: Self) = |x| x * rhs,
                    "attempt to multiply with overflow";
                wrapping_shl strict_shl checked_shl overflowing_shl(rhs: u32) = |x| x << rhs,
                    "attempt to shift left with overflow";
                wrapping_shr strict_shr checked_shr overflowing_shr(rhs: u32) = |x| x >> rhs,
                    "attempt to shift right with overflow";
                wrapping_pow strict_pow checked_pow overflowing_pow(exp: u32) = |x| x.pow(exp),
                    "attempt to multiply with overflow";
            }

            division_forms! {
                wrapping_div strict_div checked_div overflowing_div = |x, y| x / y,
                    "attempt to divide by zero";
                wrapping_rem strict_rem checked_rem overflowing_rem = |x, y| x % y,
                    "attempt to calculate the remainder with a divisor of zero";
                wrapping_div_euclid strict_div_euclid checked_div_euclid overflowing_div_euclid
                    = |x, y| x.div_euclid(y), "attempt to divide by zero";
                wrapping_rem_euclid strict_rem_euclid checked_rem_euclid overflowing_rem_euclid
                    = |x, y| x.rem_euclid(y), "attempt to calculate the remainder with a divisor of zero";
            }

            pub fn unchecked_add(self, rhs: Self) -> Self { self + rhs }
            pub fn unchecked_sub(self, rhs: Self) -> Self { self - rhs }
            pub fn unchecked_mul(self, rhs: Self) -> Self { self * rhs }
            pub fn unchecked_shl(self, rhs: u32) -> Self { self << rhs }
            pub fn unchecked_shr(self, rhs: u32) -> Self { self >> rhs }

            pub fn wrapping_neg(self) -> Self { 0 - self }
            pub fn strict_neg(self) -> Self {
                assert!(!self.overflowing_neg().1, "attempt to negate with overflow");
                0 - self
            }

            #[inline(always)]
            pub fn checked_neg(self) -> Option<Self> { checked(self.overflowing_neg()) }

            pub fn overflowing_shl(self, rhs: u32) -> (Self, bool) { (self << rhs, rhs >= $bits) }
            pub fn overflowing_shr(self, rhs: u32) -> (Self, bool) { (self >> rhs, rhs >= $bits) }
            pub fn unbounded_shl(self, rhs: u32) -> Self { select(0, self << rhs, rhs < $bits) }

            #[inline(always)]
            pub fn saturating_div(self, rhs: Self) -> Self {
                select(checked!(self.wrapping_div(rhs)), Self::MAX, self.division_overflows(rhs))
            }

            #[inline(always)]
            pub fn pow(self, exp: u32) -> Self {
                assert!(
                    !(checks_overflow() && self.overflowing_pow(exp).1),
                    "attempt to multiply with overflow"
                );
                if is_constant(self) && self == 2 {
                    (1 as $t).unbounded_shl(exp)
                } else {
                    kernels::power(self, exp, 1)
                }
            }

            pub fn isqrt(self) -> Self {
                assert!(self >= 0, "argument of integer square root cannot be negative");
                $of::isqrt(self as $u) as $t
            }

            pub fn ilog(self, base: Self) -> u32 {
                assert!(base >= 2, "base of integer logarithm must be at least 2");
                assert!(self > 0, "argument of integer logarithm must be positive");
                $of::ilog(self as $u, base as $u)
            }

            pub fn ilog2(self) -> u32 {
                assert!(self > 0, "argument of integer logarithm must be positive");
                $bits - 1 - (self | 1).leading_zeros()
            }

            pub fn ilog10(self) -> u32 {
                assert!(self > 0, "argument of integer logarithm must be positive");
                $of::ilog10(self as $u)
            }

            pub fn checked_ilog(self, base: Self) -> Option<u32> {
                if self > 0 && base >= 2 { Some(self.ilog(base)) } else { None }
            }

            pub fn checked_ilog2(self) -> Option<u32> {
                if self > 0 { Some(self.ilog2()) } else { None }
            }

            pub fn checked_ilog10(self) -> Option<u32> {
                if self > 0 { Some(self.ilog10()) } else { None }
            }
        }
    )*};
}

integer! {
    u8 u8 of_8 8, u16 u16 of_16 16, u32 u32 of_32 32, u64 u64 of_64 64, u128 u128 of_128 128,
    i8 u8 of_8 8, i16 u16 of_16 16, i32 u32 of_32 32, i64 u64 of_64 64, i128 u128 of_128 128,
    usize u32 of_32 32, isize u32 of_32 32
}
