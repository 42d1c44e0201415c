//! The methods of the unsigned integers that differ from those of the signed ones.

use super::kernels::checked;
use super::widths::{of_8, of_16, of_32, of_64, of_128};
use crate::intrinsics::{checks_overflow, max, min, select};

macro_rules! unsigned {
    ($($t:ident $signed:ident $u:ident $of:ident $bits:literal),*) => {$(
        impl $t {
            pub const MIN: Self = 0;
            pub const MAX: Self = !0;

            pub fn cast_signed(self) -> $signed { self as $signed }
            pub fn abs_diff(self, other: Self) -> Self { max(self, other) - min(self, other) }
            pub fn midpoint(self, rhs: Self) -> Self { (self & rhs) + ((self ^ rhs) >> 1) }
            pub fn unbounded_shr(self, rhs: u32) -> Self { select(0, self >> rhs, rhs < $bits) }
            pub fn div_euclid(self, rhs: Self) -> Self { checked!(self / rhs) }
            pub fn rem_euclid(self, rhs: Self) -> Self { checked!(self % rhs) }

            pub(super) fn division_overflows(self, _rhs: Self) -> bool { false }

            #[inline(always)]
            pub fn overflowing_add(self, rhs: Self) -> (Self, bool) {
                let sum = self + rhs;
                (sum, sum < self)
            }

            #[inline(always)]
            pub fn overflowing_sub(self, rhs: Self) -> (Self, bool) { (self - rhs, self < rhs) }

            #[inline(always)]
            pub fn overflowing_mul(self, rhs: Self) -> (Self, bool) {
                (self * rhs, $of::multiply_high(self as $u, rhs as $u) != 0)
            }

            pub fn overflowing_neg(self) -> (Self, bool) { (0 - self, self != 0) }

            pub fn overflowing_pow(self, exp: u32) -> (Self, bool) {
                (self.pow(exp), $of::power_exceeds(self as $u, exp, $u::MAX))
            }

            pub fn saturating_add(self, rhs: Self) -> Self { min(self, !rhs) + rhs }
            pub fn saturating_sub(self, rhs: Self) -> Self { max(self, rhs) - rhs }
            pub fn saturating_mul(self, rhs: Self) -> Self { self.checked_mul(rhs).unwrap_or(Self::MAX) }
            pub fn saturating_pow(self, exp: u32) -> Self { self.checked_pow(exp).unwrap_or(Self::MAX) }

            overflow_forms! {
                wrapping_add_signed strict_add_signed checked_add_signed
                    overflowing_add_signed(rhs: $signed) = |x| x + rhs as $t,
                    "attempt to add with overflow";
                wrapping_sub_signed strict_sub_signed checked_sub_signed
                    overflowing_sub_signed(rhs: $signed) = |x| x - rhs as $t,
                    "attempt to subtract with overflow";
            }

            pub fn overflowing_add_signed(self, rhs: $signed) -> (Self, bool) {
                let (sum, carry) = self.overflowing_add(rhs as $t);
                (sum, carry != (rhs < 0))
            }

            pub fn overflowing_sub_signed(self, rhs: $signed) -> (Self, bool) {
                let (difference, borrow) = self.overflowing_sub(rhs as $t);
                (difference, borrow != (rhs < 0))
            }

            pub fn saturating_add_signed(self, rhs: $signed) -> Self {
                self.checked_add_signed(rhs).unwrap_or(select(Self::MAX, 0, rhs < 0))
            }

            pub fn saturating_sub_signed(self, rhs: $signed) -> Self {
                self.checked_sub_signed(rhs).unwrap_or(select(0, Self::MAX, rhs < 0))
            }

            pub fn checked_signed_diff(self, rhs: Self) -> Option<$signed> {
                let difference = (self - rhs) as $signed;
                checked((difference, (self < rhs) != (difference < 0)))
            }

            pub fn carrying_add(self, rhs: Self, carry: bool) -> (Self, bool) {
                let (partial, first) = self.overflowing_add(rhs);
                let (sum, second) = partial.overflowing_add(carry as $t);
                (sum, first | second)
            }

            pub fn borrowing_sub(self, rhs: Self, borrow: bool) -> (Self, bool) {
                let (partial, first) = self.overflowing_sub(rhs);
                let (difference, second) = partial.overflowing_sub(borrow as $t);
                (difference, first | second)
            }

            #[inline(always)]
            pub fn carrying_mul(self, rhs: Self, carry: Self) -> (Self, Self) {
                let (low, overflowed) = (self * rhs).overflowing_add(carry);
                (low, $of::multiply_high(self as $u, rhs as $u) as $t + overflowed as $t)
            }

            pub fn carrying_mul_add(self, rhs: Self, carry: Self, add: Self) -> (Self, Self) {
                let (partial, high) = self.carrying_mul(rhs, carry);
                let (low, overflowed) = partial.overflowing_add(add);
                (low, high + overflowed as $t)
            }

            #[inline(always)]
            pub fn div_ceil(self, rhs: Self) -> Self { checked!(self / rhs) + (self % rhs != 0) as $t }

            #[inline(always)]
            pub fn next_multiple_of(self, rhs: Self) -> Self {
                assert!(rhs != 0, "attempt to calculate the remainder with a divisor of zero");
                assert!(
                    !checks_overflow() || self.checked_next_multiple_of(rhs).is_some(),
                    "attempt to add with overflow"
                );
                self.div_ceil(rhs) * rhs
            }

            pub fn checked_next_multiple_of(self, rhs: Self) -> Option<Self> {
                if rhs == 0 {
                    return None;
                }
                let multiple = self.next_multiple_of(rhs);
                checked((multiple, multiple < self))
            }

            #[inline(always)]
            pub fn is_multiple_of(self, rhs: Self) -> bool {
                if rhs == 0 { self == 0 } else { self % rhs == 0 }
            }

            pub fn is_power_of_two(self) -> bool { self.count_ones() == 1 }

            pub fn next_power_of_two(self) -> Self {
                assert!(
                    !checks_overflow() || self <= 1 << ($bits - 1),
                    "attempt to add with overflow"
                );
                select((Self::MAX >> (self - 1).leading_zeros()) + 1, 1, self <= 1)
            }

            pub fn checked_next_power_of_two(self) -> Option<Self> {
                checked((self.next_power_of_two(), self > 1 << ($bits - 1)))
            }
        }
    )*};
}

unsigned! {
    u8 i8 u8 of_8 8, u16 i16 u16 of_16 16, u32 i32 u32 of_32 32, u64 i64 u64 of_64 64,
    u128 i128 u128 of_128 128, usize isize u32 of_32 32
}
