//! The constants and methods of `f64`, which is IEEE 754 in integers.
//!
//! The functions whose names start with a type are the routines that `ir/routine.rs` of the compiler
//! lists. Where Rust leaves the bits of a NaN open, they are those that x86-64 gives.

#[macro_use]
mod real;

mod arithmetic;
pub mod consts;
mod convert;
mod exponential;
mod trigonometry;

pub(crate) use self::arithmetic::*;
pub(crate) use self::convert::*;
use crate::cmp::Ordering;
use crate::convert::FloatToInt;
use crate::intrinsics::{bitcast, select};
use crate::num::FpCategory;

const SIGN_BIT: u64 = 1 << 63;
const INFINITY_BITS: u64 = 0x7ff << 52;
const MIN_POSITIVE_BITS: u64 = 1 << 52;
const QUIET_BIT: u64 = 1 << 51;
const BIAS: i32 = 1023;

/// What an operation gives that has no answer.
const INVALID: f64 = f64::from_bits(SIGN_BIT | INFINITY_BITS | QUIET_BIT);

float_constants! {
    f64:
    RADIX: u32 = 2;
    MANTISSA_DIGITS: u32 = 53;
    DIGITS: u32 = 15;
    MIN_EXP: i32 = -1021;
    MAX_EXP: i32 = 1024;
    MIN_10_EXP: i32 = -307;
    MAX_10_EXP: i32 = 308;
    EPSILON: f64 = 2.220446049250313e-16;
    MIN_POSITIVE: f64 = 2.2250738585072014e-308;
    MIN: f64 = -1.7976931348623157e308;
    MAX: f64 = 1.7976931348623157e308;
    NAN: f64 = f64::from_bits(INFINITY_BITS | QUIET_BIT);
    INFINITY: f64 = f64::from_bits(INFINITY_BITS);
    NEG_INFINITY: f64 = f64::from_bits(SIGN_BIT | INFINITY_BITS);
}

float_methods!(f64 u64);

impl f64 {
    pub fn abs(self) -> f64 {
        f64::from_bits(self.magnitude_bits())
    }

    pub fn min(self, other: f64) -> f64 {
        select(self, other, self.is_nan() | (other < self))
    }

    pub fn max(self, other: f64) -> f64 {
        select(self, other, self.is_nan() | (other > self))
    }

    pub fn clamp(self, min: f64, max: f64) -> f64 {
        assert!(
            min <= max,
            "min > max, or either was NaN. min = {min:?}, max = {max:?}"
        );
        select(select(self, min, self < min), max, self > max)
    }

    pub fn to_degrees(self) -> f64 {
        self * (180.0 / consts::PI)
    }

    pub fn midpoint(self, other: f64) -> f64 {
        let may_overflow = (self.abs() > f64::MAX / 2.0) | (other.abs() > f64::MAX / 2.0);
        if may_overflow {
            self * 0.5 + other * 0.5
        } else {
            (self + other) * 0.5
        }
    }

    pub fn rem_euclid(self, rhs: f64) -> f64 {
        let remainder = self % rhs;
        if remainder < 0.0 {
            remainder + rhs.abs()
        } else {
            remainder
        }
    }

    pub fn div_euclid(self, rhs: f64) -> f64 {
        let quotient = (self / rhs).trunc();
        if self % rhs < 0.0 {
            quotient - select(-1.0, 1.0, rhs > 0.0)
        } else {
            quotient
        }
    }

    pub fn copysign(self, sign: f64) -> f64 {
        f64::from_bits(self.magnitude_bits() | (sign.to_bits() & SIGN_BIT))
    }

    pub fn signum(self) -> f64 {
        select(1f64.copysign(self), f64::NAN, self.is_nan())
    }

    fn biased_exponent(self) -> i32 {
        (self.to_bits() >> 52) as i32 & 0x7ff
    }

    /// The number with these bits for its magnitude.
    fn signed(is_negative: bool, magnitude: u64) -> f64 {
        f64::from_bits(((is_negative as u64) << 63) | magnitude)
    }

    /// A NaN as an operation passes it on, and any other number as it is.
    fn quieted(self) -> f64 {
        f64::from_bits(self.to_bits() | select(0, QUIET_BIT, self.is_nan()))
    }

    fn is_zero(self) -> bool {
        self.magnitude_bits() == 0
    }

    pub fn is_nan(self) -> bool {
        self.magnitude_bits() > INFINITY_BITS
    }

    pub fn is_infinite(self) -> bool {
        self.magnitude_bits() == INFINITY_BITS
    }

    pub fn is_finite(self) -> bool {
        self.biased_exponent() != 0x7ff
    }

    pub fn is_subnormal(self) -> bool {
        (self.biased_exponent() == 0) & !self.is_zero()
    }

    pub fn is_normal(self) -> bool {
        (self.biased_exponent() - 1) as u32 <= 0x7fd
    }

    pub fn is_sign_negative(self) -> bool {
        ((self.to_bits() >> 32) as i32) < 0
    }

    pub fn is_sign_positive(self) -> bool {
        !self.is_sign_negative()
    }

    pub fn next_up(self) -> f64 {
        let bits = self.to_bits();
        let above = select(self.magnitude_bits() + 1, bits - 1, bits > SIGN_BIT);
        f64::from_bits(select(above, bits, self.is_nan() | (bits == INFINITY_BITS)))
    }

    pub fn next_down(self) -> f64 {
        -(-self).next_up()
    }

    pub fn total_cmp(&self, other: &f64) -> Ordering {
        let key = |x: f64| select(x.to_bits() | SIGN_BIT, !x.to_bits(), x.is_sign_negative());
        Ord::cmp(&key(*self), &key(*other))
    }
}
