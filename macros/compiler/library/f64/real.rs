//! Numbers with ten bits more than an `f64` and no limit on the exponent. An operation unpacks its
//! operands into these and rounds once, and the elementary functions are computed in them.

use super::{BIAS, INFINITY_BITS, MIN_POSITIVE_BITS};
use crate::intrinsics::{convert, max, min, select};
use crate::ops::{Add, Div, Mul, Neg, Sub};

/// `significand * 2^(exponent - 62)`. The leading bit of the significand is bit 62, unless it is zero.
#[derive(Clone, Copy)]
pub struct Real {
    pub is_negative: bool,
    pub exponent: i32,
    pub significand: u64,
}

/// The exponents of zero and of infinity, which no other number comes near.
const LEAST: i32 = -100_000;
const GREATEST: i32 = 5_000;

/// The bits that one digit of a long division or a root adds. An `f32` estimates it to within one.
pub const DIGIT_BITS: u32 = 18;

/// `x >> count`, with the lowest bit set if any was lost. The top bit of `x` is clear.
#[inline(never)]
pub fn shifted_out(x: u64, count: u32) -> u64 {
    let count = min(count, 63);
    let kept = x >> count;
    kept | (kept << count != x) as u64
}

impl Real {
    pub const ONE: Real = Real::constant(1 << 63, 0);

    /// A positive number, from 64 bits of its significand.
    pub const fn constant(bits: u64, exponent: i32) -> Real {
        Real {
            is_negative: false,
            exponent,
            significand: bits >> 1,
        }
    }

    /// `magnitude * 2^(exponent - 62)`, for a magnitude whose top bit is clear.
    #[inline(never)]
    pub fn new(is_negative: bool, exponent: i32, magnitude: u64) -> Real {
        let shift = magnitude.leading_zeros() - 1;
        let exponent = select(exponent - shift as i32, LEAST, shift == 63);
        Real {
            is_negative,
            exponent,
            significand: magnitude << shift,
        }
    }

    /// `magnitude * 2^-point`, with the lowest bit set if any was lost.
    #[inline(never)]
    pub fn from_fixed(is_negative: bool, magnitude: u128, point: i32) -> Real {
        let shift = magnitude.leading_zeros();
        let scaled = magnitude << shift;
        Real {
            is_negative,
            exponent: select(127 - shift as i32 - point, LEAST, shift == 128),
            significand: (scaled >> 65) as u64 | (scaled << 63 != 0) as u64,
        }
    }

    /// The magnitude times `2^point`, which has to be less than `2^127`.
    pub fn to_fixed(self, point: i32) -> u128 {
        ((self.significand as u128) << 64) >> min(126 - point - self.exponent, 127)
    }

    #[inline(never)]
    pub fn of(x: f64) -> Real {
        let (is_negative, biased) = (x.is_sign_negative(), x.biased_exponent());
        let fraction = (x.to_bits() & (MIN_POSITIVE_BITS - 1)) << 10;
        if biased == 0 {
            return Real::new(is_negative, 1 - BIAS, fraction);
        }
        let exponent = select(biased - BIAS, GREATEST, biased == 0x7ff);
        Real {
            is_negative,
            exponent,
            significand: fraction | 1 << 62,
        }
    }

    /// The nearest `f64`, and of two the even one.
    #[inline(never)]
    pub fn rounded(self) -> f64 {
        let (biased, mut significand) = (self.exponent + BIAS, self.significand);
        if biased < 1 {
            significand = shifted_out(significand, (1 - biased) as u32);
        }
        let nearest = (significand + (0x1ff + ((significand as u32 >> 10) & 1)) as u64) >> 10;
        // The leading bit adds one to the exponent, and so does a carry.
        let bits = ((max(biased - 1, 0) as u32 as u64) << 52) + nearest;
        f64::signed(
            self.is_negative,
            select(bits, INFINITY_BITS, biased >= 0x7ff),
        )
    }

    /// The same for an `f32`.
    #[inline(never)]
    pub fn rounded_to_f32(self) -> f32 {
        let biased = self.exponent + 127;
        let significand = shifted_out(self.significand, 32 + max(1 - biased, 0) as u32) as u32;
        let nearest = (significand + 0x3f + ((significand >> 7) & 1)) >> 7;
        let bits = select(
            ((max(biased - 1, 0) as u32) << 23) + nearest,
            0xff << 23,
            biased >= 0xff,
        );
        f32::from_bits((self.is_negative as u32) << 31 | bits)
    }

    pub fn abs(self) -> Real {
        Real {
            is_negative: false,
            ..self
        }
    }

    /// `self * 2^power`.
    pub fn scaled(self, power: i32) -> Real {
        Real {
            exponent: self.exponent + power,
            ..self
        }
    }

    /// The root of the leading 53 bits, which must not be zero. It has 55 bits, and then one that is set
    /// unless it is exact.
    #[inline(never)]
    pub fn short_root(self) -> Real {
        let square = ((self.significand >> 10) << (self.exponent & 1)) as i64;
        let estimate = ((square >> 23) as i32 as f32 / (1 << 29) as f32).sqrt();
        let scale = 1.0 / (512.0 * estimate);
        let next =
            |root: i64, rest: i64| (root << DIGIT_BITS) + nearest(rest as i32 as f32 * scale);
        // Each product wraps, but what is left of the square is small.
        let root = nearest(estimate * (1 << DIGIT_BITS) as f32);
        let root = next(root, (square - ((root * root) << 16)) >> 8);
        let root = next(root, ((square << 20) - root * root) >> 10);
        let rest = (square << 56) - root * root;
        let significand = ((root - (rest < 0) as i64) << 8) as u64 | (rest != 0) as u64;
        Real {
            is_negative: false,
            exponent: self.exponent >> 1,
            significand,
        }
    }

    pub fn sqrt(self) -> Real {
        if self.significand == 0 {
            return self;
        }
        let root = self.short_root();
        (root + self / root).scaled(-1)
    }
}

fn nearest(x: f32) -> i64 {
    convert::<f32, i32>(x.round_ties_even()) as i64
}

/// A long division. Each digit may be negative, so that none needs a correction.
#[derive(Clone, Copy)]
pub struct Division {
    /// After a digit, its magnitude is less than the divisor.
    pub rest: i64,
    pub divisor: i64,
    reciprocal: f32,
}

impl Division {
    /// Both are less than `2^62`, and the divisor at least half that.
    #[inline(always)]
    pub fn new(dividend: u64, divisor: u64) -> Division {
        let reciprocal = 1.0 / (divisor >> 32) as u32 as f32;
        Division {
            rest: dividend as i64,
            divisor: divisor as i64,
            reciprocal,
        }
    }

    /// The next `bits` of the quotient, at most [`DIGIT_BITS`].
    #[inline(always)]
    pub fn digit(&mut self, bits: u32) -> i64 {
        let digit = nearest((self.rest >> 32) as i32 as f32 * self.reciprocal * (1 << bits) as f32);
        self.rest = (self.rest << bits) - digit * self.divisor;
        digit
    }

    /// The quotient times `2^54`, to within one.
    #[inline(always)]
    pub fn three_digits(&mut self) -> i64 {
        let first = self.digit(DIGIT_BITS);
        let second = (first << DIGIT_BITS) + self.digit(DIGIT_BITS);
        (second << DIGIT_BITS) + self.digit(DIGIT_BITS)
    }
}

/// `dividend / divisor * 2^72` to within one, for operands as [`Division::new`] takes them.
#[inline(never)]
pub fn ratio(dividend: u64, divisor: u64) -> u128 {
    let mut division = Division::new(dividend, divisor);
    let leading = (division.three_digits() as u64 as u128) << DIGIT_BITS;
    leading + division.digit(DIGIT_BITS) as u128
}

impl Neg for Real {
    type Output = Real;

    fn neg(self) -> Real {
        Real {
            is_negative: !self.is_negative,
            ..self
        }
    }
}

impl Add for Real {
    type Output = Real;

    #[inline(never)]
    fn add(self, other: Real) -> Real {
        let exponent = max(self.exponent, other.exponent) + 1;
        let aligned = |x: Real| {
            let magnitude = (x.significand >> min(exponent - x.exponent, 63)) as i64;
            select(magnitude, -magnitude, x.is_negative)
        };
        let sum = aligned(self) + aligned(other);
        Real::new(sum < 0, exponent, sum.abs() as u64)
    }
}

impl Sub for Real {
    type Output = Real;

    fn sub(self, other: Real) -> Real {
        self + -other
    }
}

impl Mul for Real {
    type Output = Real;

    /// The lowest bit is set unless it is exact.
    #[inline(never)]
    fn mul(self, other: Real) -> Real {
        let product = (self.significand << 1) as u128 * other.significand as u128;
        let is_long = (product >> 126) as u32;
        let upper = select((product >> 63) as u64, (product >> 64) as u64, is_long != 0);
        Real {
            is_negative: self.is_negative != other.is_negative,
            exponent: max(self.exponent + other.exponent + is_long as i32, LEAST),
            significand: upper | (product as u64 != 0) as u64,
        }
    }
}

impl Div for Real {
    type Output = Real;

    #[inline(never)]
    fn div(self, other: Real) -> Real {
        let quotient = ratio(self.significand >> 1, other.significand >> 1) >> 10;
        let is_negative = self.is_negative != other.is_negative;
        Real::new(is_negative, self.exponent - other.exponent, quotient as u64)
    }
}

/// One step of Horner's rule. `z` has 64 bits after the point, and the others have 62.
#[inline(never)]
pub fn horner(sum: u64, z: u64, is_negative: bool, coefficient: u64) -> u64 {
    let product = ((sum as u128 * z as u128) >> 64) as u64;
    coefficient + select(product, 0 - product, is_negative)
}

/// The polynomial in `$z` whose coefficients are one over each divisor, from the highest power down.
/// The magnitude of `$z` is less than one, and each partial sum lies between zero and two.
macro_rules! series {
    ($z:expr; $first:expr, $($divisor:expr),*) => {{
        let z: Real = $z;
        let (magnitude, sum) = (z.to_fixed(64) as u64, (1u64 << 62) / $first);
        $(let sum = super::real::horner(sum, magnitude, z.is_negative, (1u64 << 62) / $divisor);)*
        Real::new(false, 0, sum)
    }};
}

#[inline(always)]
pub const fn factorial(n: u64) -> u64 {
    const ALL: [u64; 20] = {
        let (mut all, mut n) = ([1; 20], 1);
        while n < 20 {
            all[n] = all[n - 1] * n as u64;
            n += 1;
        }
        all
    };
    ALL[n as usize]
}
