//! Powers, roots, logarithms and the hyperbolic functions. Each is a Taylor series on a short range.

use super::INVALID;
use super::real::{Real, factorial, ratio};
use crate::intrinsics::{convert, select};
use crate::num::power;

/// The bits after the point in a logarithm, and in the argument of an exponential. An error in either
/// is multiplied by up to 745, so they need more than a [`Real`] has.
const LOG_POINT: i32 = 117;
const EXP_POINT: i32 = 96;

const LN_2: i128 = 0x16_2e42_fefa_39ef_3579_3c76_7300_7e5e;
const LOG2_E: Real = Real::constant(0xb8aa_3b29_5c17_f0bc, 0);
const LOG10_E: Real = Real::constant(0xde5b_d8a9_3728_7195, -2);
const THIRD: Real = Real::constant(0xaaaa_aaaa_aaaa_aaab, -2);
const SQRT_2_BITS: u64 = 0x5a82_799a << 32;

/// `exp(x) - 1`, for a magnitude up to 0.35.
fn small_exp_m1(x: Real) -> Real {
    x * series!(x; factorial(14), factorial(13), factorial(12), factorial(11), factorial(10),
        factorial(9), factorial(8), factorial(7), 720, 120, 24, 6, 2, 1)
}

/// `exp(log * factor)`.
#[inline(never)]
fn exponential(log: i128, factor: Real) -> Real {
    let shift = log.abs().leading_zeros();
    let (scaled, significand) = ((log.abs() as u128) << shift, factor.significand as u128);
    let product = (scaled >> 64) * significand + ((scaled as u64 as u128 * significand) >> 64);
    // From 1,024 on, the result is out of range whatever the exact argument is.
    let excess = LOG_POINT - EXP_POINT - 2 + shift as i32 - factor.exponent;
    let magnitude = (product >> excess.clamp(19, 127)) as i128;
    let argument = select(magnitude, -magnitude, (log < 0) != factor.is_negative);

    let estimate =
        (argument >> (EXP_POINT - 16)) as i32 as f32 * (crate::f32::consts::LOG2_E / 65536.0);
    let doublings: i32 = convert(estimate.round_ties_even());
    let rest = argument - doublings as i128 * (LN_2 >> (LOG_POINT - EXP_POINT));
    let rest = Real::from_fixed(rest < 0, rest.abs() as u128, EXP_POINT);
    (Real::ONE + small_exp_m1(rest)).scaled(doublings)
}

fn exp(x: Real) -> Real {
    exponential(1 << LOG_POINT, x)
}

#[inline(never)]
fn exp_m1(x: Real) -> Real {
    if x.exponent < -2 {
        small_exp_m1(x)
    } else {
        exp(x) - Real::ONE
    }
}

/// `atanh(s) - s`, for a magnitude up to 0.172.
#[inline(never)]
fn atanh_tail(s: Real) -> Real {
    let z = s * s;
    s * z * series!(z; 25, 23, 21, 19, 17, 15, 13, 11, 9, 7, 5, 3)
}

/// The logarithm of the magnitude of `x`, which is not zero. For an `m` near one, `ln(m)` is
/// `2 atanh((m - 1) / (m + 1))`.
#[inline(never)]
fn logarithm(x: Real) -> i128 {
    let is_halved = x.significand > SQRT_2_BITS;
    let (m, one) = (x.significand >> 2, select(1 << 60, 1 << 61, is_halved));
    let gap = m.abs_diff(one);
    let shift = gap.leading_zeros() - 2;
    let s = ratio(gap << shift, m + one);
    let tail = atanh_tail(Real::new(false, -(shift as i32), (s >> 10) as u64));
    let rest = ((s << (LOG_POINT + 1 - 72) >> shift) + tail.to_fixed(LOG_POINT + 1)) as i128;
    (x.exponent + is_halved as i32) as i128 * LN_2 + select(rest, -rest, is_halved)
}

#[inline(never)]
fn ln(x: Real) -> Real {
    let log = logarithm(x);
    Real::from_fixed(log < 0, log.abs() as u128, LOG_POINT)
}

#[inline(never)]
fn ln_1p(x: Real) -> Real {
    if x.exponent >= -2 {
        return ln(Real::ONE + x);
    }
    let s = x / (Real::ONE.scaled(1) + x);
    (s + atanh_tail(s)).scaled(1)
}

/// `result`, unless `x` is a NaN.
fn or_nan(x: f64, result: Real) -> f64 {
    select(result.rounded(), x.quieted(), x.is_nan())
}

/// `magnitude` with the sign of `x`, unless that is a NaN.
fn odd(x: f64, magnitude: Real) -> f64 {
    or_nan(x, magnitude).copysign(x)
}

/// `log`, which is a logarithm of `x`, unless that has no finite one.
#[inline(never)]
fn checked_log(x: f64, log: Real) -> f64 {
    let special = select(
        select(x.quieted(), INVALID, x < 0.0),
        f64::NEG_INFINITY,
        x.is_zero(),
    );
    select(special, log.rounded(), x.is_finite() & (x > 0.0))
}

impl f64 {
    #[inline(never)]
    pub fn exp(self) -> f64 {
        or_nan(self, exp(Real::of(self)))
    }

    #[inline(never)]
    pub fn exp2(self) -> f64 {
        or_nan(self, exponential(LN_2, Real::of(self)))
    }

    #[inline(never)]
    pub fn exp_m1(self) -> f64 {
        odd(self, exp_m1(Real::of(self)))
    }

    #[inline(never)]
    pub fn ln(self) -> f64 {
        checked_log(self, ln(Real::of(self)))
    }

    #[inline(never)]
    pub fn log2(self) -> f64 {
        checked_log(self, ln(Real::of(self)) * LOG2_E)
    }

    #[inline(never)]
    pub fn log10(self) -> f64 {
        checked_log(self, ln(Real::of(self)) * LOG10_E)
    }

    pub fn log(self, base: f64) -> f64 {
        self.ln() / base.ln()
    }

    #[inline(never)]
    pub fn ln_1p(self) -> f64 {
        select(
            checked_log(1.0 + self, ln_1p(Real::of(self))),
            self,
            self.is_zero(),
        )
    }

    #[inline(always)]
    pub fn powi(self, n: i32) -> f64 {
        let product = power(self, n.unsigned_abs(), 1.0);
        if n < 0 { 1.0 / product } else { product }
    }

    #[inline(never)]
    pub fn powf(self, n: f64) -> f64 {
        let is_whole = n.trunc() == n;
        let is_odd = is_whole & (n.abs() < 1e18) & (n as i64 & 1 != 0);
        let magnitude = if self.is_zero() | self.is_infinite() {
            select(0.0, f64::INFINITY, self.is_zero() == n.is_sign_negative())
        } else {
            let power = exponential(logarithm(Real::of(self)), Real::of(n)).rounded();
            select(power, 1.0, self.abs() == 1.0)
        };
        let power = select(magnitude, magnitude.copysign(self), is_odd);
        let power = select(power, INVALID, (self < 0.0) & self.is_finite() & !is_whole);
        let nan = select(n, self, self.is_nan());
        select(
            select(power, nan.quieted(), nan.is_nan()),
            1.0,
            n.is_zero() | (self == 1.0),
        )
    }

    #[inline(never)]
    pub fn cbrt(self) -> f64 {
        let root = exponential(logarithm(Real::of(self)), THIRD)
            .rounded()
            .copysign(self);
        select(root, self.quieted(), self.is_zero() | !self.is_finite())
    }

    #[inline(never)]
    pub fn hypot(self, other: f64) -> f64 {
        let (x, y) = (Real::of(self), Real::of(other));
        let length = or_nan(select(other, self, self.is_nan()), (x * x + y * y).sqrt());
        select(
            length,
            f64::INFINITY,
            self.is_infinite() | other.is_infinite(),
        )
    }

    #[inline(never)]
    pub fn sinh(self) -> f64 {
        let grown = exp_m1(Real::of(self).abs());
        odd(self, (grown + grown / (grown + Real::ONE)).scaled(-1))
    }

    #[inline(never)]
    pub fn cosh(self) -> f64 {
        let grown = exp(Real::of(self).abs());
        or_nan(self, (grown + Real::ONE / grown).scaled(-1))
    }

    #[inline(never)]
    pub fn tanh(self) -> f64 {
        let grown = exp_m1(Real::of(self).abs().scaled(1));
        odd(self, grown / (grown + Real::ONE.scaled(1)))
    }

    // The inverses round at each step as those of `std` do, which far from the exact values is what
    // keeps the two sides together.

    #[inline(never)]
    pub fn asinh(self) -> f64 {
        let (x, inverse) = (self.abs(), 1.0 / self.abs());
        (x + x / (1f64.hypot(inverse) + inverse))
            .ln_1p()
            .copysign(self)
    }

    #[inline(never)]
    pub fn acosh(self) -> f64 {
        let log = (self + (self - 1.0).sqrt() * (self + 1.0).sqrt()).ln();
        select(log, f64::NAN, self < 1.0)
    }

    #[inline(never)]
    pub fn atanh(self) -> f64 {
        0.5 * (2.0 * self / (1.0 - self)).ln_1p()
    }
}
