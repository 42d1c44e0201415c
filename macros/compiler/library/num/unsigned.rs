//! The methods of `u32` and `usize` that differ from those of the signed integers.

use super::kernels::{self, checked};
use crate::intrinsics::{max, min, select};

macro_rules! unsigned {
    ($($t:ident $signed:ident),*) => {$(
        impl $t {
            pub const MIN: Self = 0;
            pub const MAX: Self = 0xffff_ffff;

            pub fn cast_signed(self) -> $signed { self as $signed }
            pub fn abs_diff(self, other: Self) -> Self { max(self, other) - min(self, other) }
            pub fn midpoint(self, rhs: Self) -> Self { (self & rhs) + ((self ^ rhs) >> 1) }
            pub fn unbounded_shr(self, rhs: u32) -> Self { select(0, self >> rhs, rhs < 32) }
            pub fn div_euclid(self, rhs: Self) -> Self { self / rhs }
            pub fn rem_euclid(self, rhs: Self) -> Self { self % rhs }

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
                (self * rhs, kernels::multiply_high(self as u32, rhs as u32) != 0)
            }

            pub fn overflowing_neg(self) -> (Self, bool) { (0 - self, self != 0) }

            pub fn overflowing_pow(self, exp: u32) -> (Self, bool) {
                (self.pow(exp), kernels::power_exceeds(self as u32, exp, u32::MAX))
            }

            pub fn saturating_add(self, rhs: Self) -> Self { min(self, !rhs) + rhs }
            pub fn saturating_sub(self, rhs: Self) -> Self { max(self, rhs) - rhs }
            pub fn saturating_mul(self, rhs: Self) -> Self { self.checked_mul(rhs).unwrap_or(Self::MAX) }
            pub fn saturating_pow(self, exp: u32) -> Self { self.checked_pow(exp).unwrap_or(Self::MAX) }

            overflow_forms! {
                wrapping_add_signed strict_add_signed checked_add_signed
                    overflowing_add_signed(rhs: $signed) = |x| x + rhs as $t;
                wrapping_sub_signed strict_sub_signed checked_sub_signed
                    overflowing_sub_signed(rhs: $signed) = |x| x - rhs as $t;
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
                (low, kernels::multiply_high(self as u32, rhs as u32) as $t + overflowed as $t)
            }

            pub fn carrying_mul_add(self, rhs: Self, carry: Self, add: Self) -> (Self, Self) {
                let (partial, high) = self.carrying_mul(rhs, carry);
                let (low, overflowed) = partial.overflowing_add(add);
                (low, high + overflowed as $t)
            }

            #[inline(always)]
            pub fn div_ceil(self, rhs: Self) -> Self { self / rhs + (self % rhs != 0) as $t }

            #[inline(always)]
            pub fn next_multiple_of(self, rhs: Self) -> Self { self.div_ceil(rhs) * rhs }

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
                select((Self::MAX >> (self - 1).leading_zeros()) + 1, 1, self <= 1)
            }

            pub fn checked_next_power_of_two(self) -> Option<Self> {
                checked((self.next_power_of_two(), self > 0x8000_0000))
            }
        }
    )*};
}

unsigned!(u32 i32, usize isize);
