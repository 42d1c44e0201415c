//! The operations that IEEE 754 makes exact, to the last bit.

use super::real::{DIGIT_BITS, Division, Real, shifted_out};
use super::{BIAS, INFINITY_BITS, INVALID, MIN_POSITIVE_BITS, SIGN_BIT};
use crate::intrinsics::{max, min, select};

/// Whether it is zero, infinite or a NaN.
fn is_special(x: f64) -> bool {
    x.is_zero() | !x.is_finite()
}

/// The first NaN of `a` and `b`, or else no answer if the operation `is_invalid`, or else `result`.
#[inline(never)]
fn special_result(a: f64, b: f64, is_invalid: bool, result: f64) -> f64 {
    let nan = select(b, a, a.is_nan());
    select(
        select(result, INVALID, is_invalid),
        nan.quieted(),
        nan.is_nan(),
    )
}

pub(crate) fn f64_add(a: f64, b: f64) -> f64 {
    let swaps = a.magnitude_bits() < b.magnitude_bits();
    let (large, small) = (select(a, b, swaps), select(b, a, swaps));
    let subtracts = a.is_sign_negative() != b.is_sign_negative();
    if !large.is_finite() {
        return special_result(a, b, subtracts & small.is_infinite(), large);
    }
    let exponent = |x: f64| max(x.biased_exponent(), 1);
    let significand =
        |x: f64| (x.magnitude_bits() - (((exponent(x) - 1) as u32 as u64) << 52)) << 9;
    let aligned = shifted_out(
        significand(small),
        (exponent(large) - exponent(small)) as u32,
    );
    let sum = significand(large) + select(aligned, 0 - aligned, subtracts);
    let is_negative = large.is_sign_negative() & !(subtracts & (sum == 0));
    Real::new(is_negative, exponent(large) + 1 - BIAS, sum).rounded()
}

pub(crate) fn f64_sub(a: f64, b: f64) -> f64 {
    f64_add(a, select(-b, b, b.is_nan()))
}

/// `a * b`, if either is special.
fn special_product(a: f64, b: f64) -> f64 {
    let (has_zero, has_infinity) = (a.is_zero() | b.is_zero(), a.is_infinite() | b.is_infinite());
    let is_negative = a.is_sign_negative() != b.is_sign_negative();
    let product = f64::signed(is_negative, select(0, INFINITY_BITS, has_infinity));
    special_result(a, b, has_zero & has_infinity, product)
}

pub(crate) fn f64_mul(a: f64, b: f64) -> f64 {
    if is_special(a) | is_special(b) {
        return special_product(a, b);
    }
    (Real::of(a) * Real::of(b)).rounded()
}

pub(crate) fn f64_div(a: f64, b: f64) -> f64 {
    let is_negative = a.is_sign_negative() != b.is_sign_negative();
    if is_special(a) | is_special(b) {
        let quotient = f64::signed(
            is_negative,
            select(0, INFINITY_BITS, a.is_infinite() | b.is_zero()),
        );
        return special_result(a, b, a.magnitude_bits() == b.magnitude_bits(), quotient);
    }
    let (x, y) = (Real::of(a), Real::of(b));
    let mut division = Division::new(x.significand >> 1, y.significand >> 1);
    let quotient = (division.three_digits() - (division.rest < 0) as i64) as u64;
    let is_short = x.significand < y.significand;
    let significand = select(quotient << 8, quotient << 9, is_short) | (division.rest != 0) as u64;
    Real {
        is_negative,
        exponent: x.exponent - y.exponent - is_short as i32,
        significand,
    }
    .rounded()
}

pub(crate) fn f64_rem(a: f64, b: f64) -> f64 {
    if !a.is_finite() | is_special(b) | (a.magnitude_bits() < b.magnitude_bits()) {
        return special_result(a, b, a.is_infinite() | b.is_zero(), a);
    }
    let (x, y) = (Real::of(a), Real::of(b));
    let mut division = Division::new(x.significand >> 1, y.significand >> 1);
    let mut bits_left = (x.exponent - y.exponent) as u32;
    loop {
        let bits = min(bits_left, DIGIT_BITS);
        division.digit(bits);
        bits_left -= bits;
        if bits_left == 0 {
            break;
        }
    }
    let rest = division.rest + select(0, division.divisor, division.rest < 0);
    Real::new(x.is_negative, y.exponent + 1, rest as u64).rounded()
}

pub(crate) fn f64_sqrt(x: f64) -> f64 {
    if is_special(x) | x.is_sign_negative() {
        return special_result(x, x, x < 0.0, x);
    }
    Real::of(x).short_root().rounded()
}

pub(crate) fn f64_mul_add(a: f64, b: f64, c: f64) -> f64 {
    if is_special(a) | is_special(b) {
        return special_product(a, b) + c;
    }
    if !c.is_finite() {
        return c.quieted();
    }
    let (x, y, z) = (Real::of(a), Real::of(b), Real::of(c));
    let exponent = max(x.exponent + y.exponent, z.exponent);
    // Each term has 124 bits after the point.
    let aligned = |magnitude: u128, own: i32, is_negative: bool| {
        let count = min(exponent - own, 127);
        let kept = magnitude >> count;
        let kept = (kept | (kept << count != magnitude) as u128) as i128;
        select(kept, -kept, is_negative)
    };
    let product = x.significand as u128 * y.significand as u128;
    let sum = aligned(
        product,
        x.exponent + y.exponent,
        x.is_negative != y.is_negative,
    ) + aligned((z.significand as u128) << 62, z.exponent, z.is_negative);
    Real::from_fixed(sum < 0, sum.abs() as u128, 124 - exponent).rounded()
}

pub(crate) fn f64_eq(a: f64, b: f64) -> bool {
    !a.is_nan() & ((a.to_bits() == b.to_bits()) | (a.is_zero() & b.is_zero()))
}

pub(crate) fn f64_ne(a: f64, b: f64) -> bool {
    !f64_eq(a, b)
}

/// An integer that is ordered as the numbers are, with both zeros alike.
fn rank(x: f64) -> i64 {
    let magnitude = x.magnitude_bits() as i64;
    select(magnitude, -magnitude, x.is_sign_negative())
}

pub(crate) fn f64_lt(a: f64, b: f64) -> bool {
    !a.is_nan() & !b.is_nan() & (rank(a) < rank(b))
}

pub(crate) fn f64_le(a: f64, b: f64) -> bool {
    !a.is_nan() & !b.is_nan() & (rank(a) <= rank(b))
}

pub(crate) fn f64_gt(a: f64, b: f64) -> bool {
    f64_lt(b, a)
}

pub(crate) fn f64_ge(a: f64, b: f64) -> bool {
    f64_le(b, a)
}

/// A whole number next to `x`. `goes_out` tells whether it is the one further from zero, from the bits
/// of the fraction, which is not zero, from those of a half, and from whether the other is odd.
#[inline(always)]
fn to_whole(x: f64, goes_out: impl FnOnce(u64, u64, bool) -> bool) -> f64 {
    let (bits, exponent) = (x.to_bits(), x.biased_exponent() - BIAS);
    let is_small = exponent < 0;
    let unit = select(
        MIN_POSITIVE_BITS >> min(exponent, 52),
        1f64.to_bits(),
        is_small,
    );
    let fraction = bits & select(unit - 1, !SIGN_BIT, is_small);
    let half = select(unit >> 1, 0.5f64.to_bits(), is_small);
    let goes_out = (fraction != 0) & goes_out(fraction, half, !is_small & (bits & unit != 0));
    f64::from_bits((bits ^ fraction) + select(0, unit, goes_out)).quieted()
}

pub(crate) fn f64_trunc(x: f64) -> f64 {
    to_whole(x, |_, _, _| false)
}

pub(crate) fn f64_floor(x: f64) -> f64 {
    to_whole(x, |_, _, _| x.is_sign_negative())
}

pub(crate) fn f64_ceil(x: f64) -> f64 {
    to_whole(x, |_, _, _| x.is_sign_positive())
}

pub(crate) fn f64_round_ties_even(x: f64) -> f64 {
    to_whole(x, |fraction, half, is_odd| fraction + is_odd as u64 > half)
}

impl f64 {
    #[inline(never)]
    pub fn round(self) -> f64 {
        to_whole(self, |fraction, half, _| fraction >= half)
    }
}
