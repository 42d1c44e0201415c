//! The remainder of two floats, which in Rust is exact. WGSL's `%` is `a - b * trunc(a / b)` with
//! two roundings, which can be wrong by as much as `b`.

use super::{INFINITY_BITS, MIN_POSITIVE_BITS, SIGN_BIT};
use crate::intrinsics::{convert, is_constant, max, min, select};

/// `a % b`.
#[inline(always)]
pub(crate) fn float_rem(a: f32, b: f32) -> f32 {
    if is_constant(b) && is_moderate_power_of_two(b) {
        // Scaling by a power of two is exact. Whole numbers are dropped first if it could overflow.
        let reduced = if b.abs() < 1.0 { a.fract() } else { a };
        (reduced - (reduced * (1.0 / b)).trunc() * b).copysign(a)
    } else {
        exact_remainder(a, b)
    }
}

#[inline(always)]
fn is_moderate_power_of_two(x: f32) -> bool {
    x.to_bits() & (MIN_POSITIVE_BITS - 1) == 0 && x.abs() > 1e-30 && x.abs() < 1e30
}

/// Long division of the significands, 20 bits a step, so one step serves quotients up to a million.
/// A float estimates each digit to within one, and wrapping integers give the exact remainder.
fn exact_remainder(a: f32, b: f32) -> f32 {
    let (a_bits, b_bits) = (a.magnitude_bits(), b.magnitude_bits());
    let (mut rest, a_exponent) = split(a_bits);
    let (divisor, b_exponent) = split(b_bits);
    let mut bits_left = max(a_exponent - b_exponent, 0);
    loop {
        let step = min(bits_left, 20);
        let digit: i32 = convert(rest as f32 * (1 << step) as f32 / divisor as f32);
        rest = (rest << step) - digit * divisor;
        rest += select(0, divisor, rest < 0);
        rest -= select(0, divisor, rest >= divisor);
        bits_left -= step;
        if bits_left == 0 {
            break;
        }
    }
    let bits = select(join(rest, b_exponent), a_bits, a_bits < b_bits) | (a.to_bits() & SIGN_BIT);
    let undefined = (a_bits >= INFINITY_BITS) | (b_bits - 1 >= INFINITY_BITS);
    f32::from_bits(select(bits, 0x7fc0_0000, undefined))
}

/// A magnitude as a significand with bit 23 set and a biased exponent, which is below 1 for a
/// subnormal.
fn split(bits: u32) -> (i32, i32) {
    let shift = max(bits.leading_zeros(), 8) - 8;
    let significand = ((bits << shift) & (MIN_POSITIVE_BITS - 1)) | MIN_POSITIVE_BITS;
    (significand as i32, max(bits >> 23, 1) as i32 - shift as i32)
}

/// The inverse of `split`, for a significand of any size up to 24 bits.
fn join(significand: i32, exponent: i32) -> u32 {
    let shift = min(significand.leading_zeros() as i32 - 8, exponent - 1);
    let aligned = (significand << max(shift, 0)) >> max(-shift, 0);
    select(
        (((exponent - 1 - shift) << 23) + aligned) as u32,
        0,
        significand == 0,
    )
}

impl f32 {
    #[inline(always)]
    pub fn rem_euclid(self, rhs: f32) -> f32 {
        let remainder = float_rem(self, rhs);
        select(remainder, remainder + rhs.abs(), remainder < 0.0)
    }

    #[inline(always)]
    pub fn div_euclid(self, rhs: f32) -> f32 {
        let remainder = float_rem(self, rhs);
        let quotient = if is_constant(rhs) && is_moderate_power_of_two(rhs) {
            (self * (1.0 / rhs)).trunc()
        } else {
            whole_quotient(self, rhs, remainder)
        };
        select(
            quotient,
            quotient - select(-1.0, 1.0, rhs > 0.0),
            remainder < 0.0,
        )
    }
}

/// `(a / b).trunc()` as IEEE 754 has it, from the exact `a % b`. WGSL lets a division be 2.5 units in
/// the last place off, which truncating makes a whole 1. From a million on, that is left as it is.
#[inline(never)]
fn whole_quotient(a: f32, b: f32, remainder: f32) -> f32 {
    let (estimate, divisor) = (a / b, b.abs());
    let below = ((a.abs() - remainder.abs()) / divisor).round_ties_even();
    // The division rounds up to the next whole number from half a unit in the last place below it.
    let power = f32::from_bits(((below + 1.0).to_bits() - 1) & INFINITY_BITS);
    let rounds_up = (divisor - remainder.abs()) * 16_777_216.0 < divisor * power;
    let exact = select(below, below + 1.0, rounds_up).copysign(estimate);
    select(
        estimate.trunc(),
        exact,
        estimate.magnitude_bits() < 1e6f32.to_bits(),
    )
}
