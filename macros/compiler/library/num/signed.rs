//! The methods of the signed integers that differ from those of the unsigned ones.

use super::kernels::checked;
use super::widths::{of_8, of_16, of_32, of_64, of_128};
use crate::intrinsics::{self, checks_overflow, is_constant, max, min, select};

macro_rules! signed {
    ($($t:ident $unsigned:ident $u:ident $of:ident $top:literal),*) => {$(
        impl $t {
            pub const MIN: Self = 1 << $top;
            pub const MAX: Self = !Self::MIN;

            #[inline(always)]
            pub fn abs(self) -> Self {
                assert!(!checks_overflow() || self != Self::MIN, "attempt to negate with overflow");
                intrinsics::abs(self)
            }


            pub fn signum(self) -> Self { intrinsics::sign(self) }
            pub fn is_positive(self) -> bool { self > 0 }
            pub fn is_negative(self) -> bool { self < 0 }
            pub fn cast_unsigned(self) -> $unsigned { self as $unsigned }
            pub fn unbounded_shr(self, rhs: u32) -> Self { self >> min(rhs, $top) }

            // Written on unsigned values, since a driver may take a signed `abs` to be positive.
            pub fn unsigned_abs(self) -> $unsigned { min(self as $unsigned, 0 - self as $unsigned) }
            pub fn wrapping_abs(self) -> Self { self.unsigned_abs() as $t }
            pub fn strict_abs(self) -> Self {
                assert!(self != Self::MIN, "attempt to negate with overflow");
                self.abs()
            }
            pub fn checked_abs(self) -> Option<Self> { checked(self.overflowing_abs()) }
            pub fn overflowing_abs(self) -> (Self, bool) { (self.wrapping_abs(), self == Self::MIN) }
            pub fn saturating_abs(self) -> Self { max(self, -Self::MAX).abs() }

            pub fn abs_diff(self, other: Self) -> $unsigned {
                max(self, other) as $unsigned - min(self, other) as $unsigned
            }

            /// Rounds towards zero.
            pub fn midpoint(self, rhs: Self) -> Self {
                let floor = (self & rhs) + ((self ^ rhs) >> 1);
                floor + ((floor < 0) as $t & (self ^ rhs))
            }

            pub fn checked_isqrt(self) -> Option<Self> {
                if self < 0 { None } else { Some(self.isqrt()) }
            }

            pub(super) fn division_overflows(self, rhs: Self) -> bool { (self == Self::MIN) & (rhs == -1) }

            #[inline(always)]
            pub fn div_euclid(self, rhs: Self) -> Self {
                if is_constant(rhs) && rhs > 0 && rhs.count_ones() == 1 {
                    self >> rhs.trailing_zeros()
                } else {
                    checked!(self / rhs) - select(0, rhs.signum(), self % rhs < 0)
                }
            }

            #[inline(always)]
            pub fn rem_euclid(self, rhs: Self) -> Self {
                if is_constant(rhs) && rhs > 0 && rhs.count_ones() == 1 {
                    self & (rhs - 1)
                } else {
                    let remainder = checked!(self % rhs);
                    select(remainder, remainder + rhs.wrapping_abs(), remainder < 0)
                }
            }

            #[inline(always)]
            pub fn overflowing_add(self, rhs: Self) -> (Self, bool) {
                let sum = self + rhs;
                (sum, ((self ^ sum) & (rhs ^ sum)) < 0)
            }

            #[inline(always)]
            pub fn overflowing_sub(self, rhs: Self) -> (Self, bool) {
                let difference = self - rhs;
                (difference, ((self ^ rhs) & (self ^ difference)) < 0)
            }

            /// The product fits if the upper half of the whole signed product only repeats its sign.
            pub fn overflowing_mul(self, rhs: Self) -> (Self, bool) {
                let unsigned_high = $of::multiply_high(self as $u, rhs as $u) as $t;
                let high = unsigned_high - ((self >> $top) & rhs) - ((rhs >> $top) & self);
                let low = self * rhs;
                (low, high != low >> $top)
            }

            pub fn overflowing_neg(self) -> (Self, bool) { (0 - self, self == Self::MIN) }

            pub fn overflowing_pow(self, exp: u32) -> (Self, bool) {
                let limit = Self::limit(self < 0 && exp & 1 != 0).unsigned_abs() as $u;
                (self.pow(exp), $of::power_exceeds(self.unsigned_abs() as $u, exp, limit))
            }

            /// Where a result of the given sign saturates.
            fn limit(negative: bool) -> Self { select(Self::MAX, Self::MIN, negative) }

            pub fn unchecked_neg(self) -> Self { -self }
            pub fn saturating_neg(self) -> Self { -max(self, -Self::MAX) }

            pub fn saturating_add(self, rhs: Self) -> Self {
                self.checked_add(rhs).unwrap_or(Self::limit(self < 0))
            }

            pub fn saturating_sub(self, rhs: Self) -> Self {
                self.checked_sub(rhs).unwrap_or(Self::limit(self < 0))
            }

            pub fn saturating_mul(self, rhs: Self) -> Self {
                self.checked_mul(rhs).unwrap_or(Self::limit((self ^ rhs) < 0))
            }

            pub fn saturating_pow(self, exp: u32) -> Self {
                self.checked_pow(exp).unwrap_or(Self::limit(self < 0 && exp & 1 != 0))
            }

            overflow_forms! {
                wrapping_add_unsigned strict_add_unsigned checked_add_unsigned
                    overflowing_add_unsigned(rhs: $unsigned) = |x| x + rhs as $t,
                    "attempt to add with overflow";
                wrapping_sub_unsigned strict_sub_unsigned checked_sub_unsigned
                    overflowing_sub_unsigned(rhs: $unsigned) = |x| x - rhs as $t,
                    "attempt to subtract with overflow";
            }

            pub fn overflowing_add_unsigned(self, rhs: $unsigned) -> (Self, bool) {
                (self + rhs as $t, rhs > Self::MAX as $unsigned - self as $unsigned)
            }

            pub fn overflowing_sub_unsigned(self, rhs: $unsigned) -> (Self, bool) {
                (self - rhs as $t, rhs > self as $unsigned - Self::MIN as $unsigned)
            }

            pub fn saturating_add_unsigned(self, rhs: $unsigned) -> Self {
                self.checked_add_unsigned(rhs).unwrap_or(Self::MAX)
            }

            pub fn saturating_sub_unsigned(self, rhs: $unsigned) -> Self {
                self.checked_sub_unsigned(rhs).unwrap_or(Self::MIN)
            }
        }
    )*};
}

signed! {
    i8 u8 u8 of_8 7, i16 u16 u16 of_16 15, i32 u32 u32 of_32 31, i64 u64 u64 of_64 63,
    i128 u128 u128 of_128 127, isize usize u32 of_32 31
}
