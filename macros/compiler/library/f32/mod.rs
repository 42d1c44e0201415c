//! The constants and methods of `f32`.
//!
//! Drivers may assume that no value is NaN or infinite and simplify comparisons accordingly, so the
//! tests for those values look at the bits.

pub mod consts;
mod exponential;
pub(crate) mod remainder;
mod trigonometry;

use crate::cmp::Ordering;
use crate::convert::FloatToInt;
use crate::intrinsics::{bitcast, select, sign};
use crate::num::FpCategory;

const SIGN_BIT: u32 = 0x8000_0000;
const INFINITY_BITS: u32 = 0x7f80_0000;
const MIN_POSITIVE_BITS: u32 = 0x0080_0000;

float_constants! {
    f32:
    RADIX: u32 = 2;
    MANTISSA_DIGITS: u32 = 24;
    DIGITS: u32 = 6;
    MIN_EXP: i32 = -125;
    MAX_EXP: i32 = 128;
    MIN_10_EXP: i32 = -37;
    MAX_10_EXP: i32 = 38;
    EPSILON: f32 = 1.1920929e-7;
    MIN_POSITIVE: f32 = 1.1754944e-38;
    MIN: f32 = -3.4028235e38;
    MAX: f32 = 3.4028235e38;
    NAN: f32 = f32::from_bits(0x7fc0_0000);
    INFINITY: f32 = f32::from_bits(INFINITY_BITS);
    NEG_INFINITY: f32 = f32::from_bits(SIGN_BIT | INFINITY_BITS);
}

float_methods!(f32 u32);

impl f32 {
    #[intrinsic(abs)]
    pub fn abs(self) -> f32 {}

    #[intrinsic(min)]
    pub fn min(self, other: f32) -> f32 {}

    #[intrinsic(max)]
    pub fn max(self, other: f32) -> f32 {}

    #[inline(always)]
    pub fn clamp(self, min: f32, max: f32) -> f32 {
        assert!(
            min <= max,
            "min > max, or either was NaN. min = {min:?}, max = {max:?}"
        );
        crate::intrinsics::clamp(self, min, max)
    }

    /// Halves go away from zero.
    #[inline(never)]
    pub fn round(self) -> f32 {
        let whole = self.trunc();
        select(whole, whole + sign(self), (self - whole).abs() >= 0.5)
    }

    pub fn to_degrees(self) -> f32 {
        self * 57.29578
    }

    #[inline(never)]
    pub fn midpoint(self, other: f32) -> f32 {
        let sum = self + other;
        select(self * 0.5 + other * 0.5, sum * 0.5, sum.is_finite())
    }

    #[inline(never)]
    pub fn copysign(self, sign: f32) -> f32 {
        f32::from_bits(self.magnitude_bits() | (sign.to_bits() & SIGN_BIT))
    }

    #[inline(never)]
    pub fn signum(self) -> f32 {
        select(
            select(1.0, -1.0, self.is_sign_negative()),
            self,
            self.is_nan(),
        )
    }

    #[inline(never)]
    pub fn is_nan(self) -> bool {
        self.magnitude_bits() > INFINITY_BITS
    }

    #[inline(never)]
    pub fn is_infinite(self) -> bool {
        self.magnitude_bits() == INFINITY_BITS
    }

    #[inline(never)]
    pub fn is_finite(self) -> bool {
        self.magnitude_bits() < INFINITY_BITS
    }

    pub fn is_subnormal(self) -> bool {
        self.magnitude_bits() - 1 < MIN_POSITIVE_BITS - 1
    }

    pub fn is_normal(self) -> bool {
        self.magnitude_bits() - MIN_POSITIVE_BITS < INFINITY_BITS - MIN_POSITIVE_BITS
    }

    pub fn is_sign_negative(self) -> bool {
        self.to_bits() >= SIGN_BIT
    }

    pub fn is_sign_positive(self) -> bool {
        self.to_bits() < SIGN_BIT
    }

    pub fn next_up(self) -> f32 {
        f32::from_bits(bits_above(self.to_bits()))
    }

    pub fn next_down(self) -> f32 {
        f32::from_bits(bits_above(self.to_bits() ^ SIGN_BIT) ^ SIGN_BIT)
    }

    pub fn total_cmp(&self, other: &f32) -> Ordering {
        Ord::cmp(&total_order_key(*self), &total_order_key(*other))
    }
}

#[inline(never)]
fn bits_above(bits: u32) -> u32 {
    if bits == INFINITY_BITS || bits & !SIGN_BIT > INFINITY_BITS {
        bits
    } else if bits > SIGN_BIT {
        bits - 1
    } else {
        (bits & !SIGN_BIT) + 1
    }
}

/// An integer that orders floats as `total_cmp` does.
#[inline(never)]
fn total_order_key(x: f32) -> u32 {
    select(x.to_bits() | SIGN_BIT, !x.to_bits(), x.is_sign_negative())
}
