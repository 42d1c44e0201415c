//! Powers, roots, logarithms and the hyperbolic functions.

use super::consts::{LN_2, LOG10_2};
use crate::intrinsics::{is_constant, pow, select};
use crate::num::power;

impl f32 {
    #[intrinsic(exp)]
    pub fn exp(self) -> f32 {}

    #[intrinsic(exp2)]
    pub fn exp2(self) -> f32 {}

    #[intrinsic(log)]
    pub fn ln(self) -> f32 {}

    #[intrinsic(log2)]
    pub fn log2(self) -> f32 {}

    #[intrinsic(cosh)]
    pub fn cosh(self) -> f32 {}

    pub fn log(self, base: f32) -> f32 {
        snap_to_whole(self.log2() / base.log2())
    }

    pub fn log10(self) -> f32 {
        snap_to_whole(self.log2() * LOG10_2)
    }

    #[inline(always)]
    pub fn powi(self, n: i32) -> f32 {
        let product = power(self, n.unsigned_abs(), 1.0);
        if n < 0 { 1.0 / product } else { product }
    }

    #[inline(always)]
    pub fn powf(self, n: f32) -> f32 {
        if is_constant(n) && n.trunc() == n && n.abs() <= 64.0 {
            self.powi(n as i32)
        } else if is_constant(self) && self > 0.0 && self.is_finite() && self != 1.0 {
            (n * self.log2()).exp2()
        } else {
            general_power(self, n)
        }
    }

    /// One Newton step from the estimate, which makes the roots of perfect cubes exact.
    #[inline(never)]
    pub fn cbrt(self) -> f32 {
        let x = self.abs();
        let estimate = (x.log2() * (1.0 / 3.0)).exp2();
        let root = estimate - (estimate - x / (estimate * estimate)) * (1.0 / 3.0);
        select(self, root.copysign(self), self.is_finite() & (x > 0.0))
    }

    /// Scales by a power of two where the squares would leave the range of `f32`.
    pub fn hypot(self, other: f32) -> f32 {
        let larger = self.abs().max(other.abs());
        let scale = select(
            select(1.0, TWO_TO_THE_90, larger < 1e-12),
            1.0 / TWO_TO_THE_90,
            larger > 1e18,
        );
        let (x, y) = (self * scale, other * scale);
        select(
            (x * x + y * y).sqrt() / scale,
            f32::INFINITY,
            self.is_infinite() | other.is_infinite(),
        )
    }

    /// Near zero the subtraction would cancel, so the Taylor series is used.
    #[inline(never)]
    pub fn exp_m1(self) -> f32 {
        let x = self;
        let tail = 1.0 / 120.0 + x * (1.0 / 720.0 + x * (1.0 / 5040.0 + x * (1.0 / 40320.0)));
        let series = x * (1.0 + x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * tail))));
        select(x.exp() - 1.0, series, x.abs() < 0.5)
    }

    #[inline(never)]
    pub fn ln_1p(self) -> f32 {
        select(
            (1.0 + self).ln(),
            2.0 * small_atanh(self / (2.0 + self)),
            self.abs() < 0.5,
        )
    }

    #[inline(never)]
    pub fn sinh(self) -> f32 {
        let x = self.abs();
        let grown = x.exp_m1();
        // Squaring a root reaches the results that are finite although `exp(x)` is not.
        let root = (0.5 * x).exp();
        select(
            0.5 * (grown + grown / (grown + 1.0)),
            (x - LN_2).exp(),
            x > 80.0,
        )
        .copysign(self)
    }

    #[inline(never)]
    pub fn tanh(self) -> f32 {
        let grown = (2.0 * self.abs()).exp_m1();
        select(grown / (grown + 2.0), 1.0, self.abs() > 10.0).copysign(self)
    }

    #[inline(never)]
    pub fn asinh(self) -> f32 {
        let x = self.abs();
        let moderate = (x + x * x / (1.0 + (1.0 + x * x).sqrt())).ln_1p();
        select(moderate, x.ln() + LN_2, x > 1e4).copysign(self)
    }

    #[inline(never)]
    pub fn acosh(self) -> f32 {
        let excess = self - 1.0;
        let moderate = (excess + (excess * (self + 1.0)).sqrt()).ln_1p();
        select(
            f32::NAN,
            select(moderate, self.ln() + LN_2, self > 1e4),
            self >= 1.0,
        )
    }

    #[inline(never)]
    pub fn atanh(self) -> f32 {
        let x = self.abs();
        select(
            0.5 * ((1.0 + x) / (1.0 - x)).ln(),
            small_atanh(x),
            x < 1.0 / 3.0,
        )
        .copysign(self)
    }
}

const TWO_TO_THE_90: f32 = f32::from_bits((127 + 90) << 23);

/// The Taylor series, for magnitudes up to a third.
fn small_atanh(x: f32) -> f32 {
    let z = x * x;
    let tail = 1.0 / 9.0 + z * (1.0 / 11.0 + z * (1.0 / 13.0));
    x * (1.0 + z * (1.0 / 3.0 + z * (1.0 / 5.0 + z * (1.0 / 7.0 + z * tail))))
}

/// Removes the error of the last bits from a logarithm that should be whole, since `floor` and `as`
/// would turn it into an error of one.
#[inline(never)]
fn snap_to_whole(log: f32) -> f32 {
    let whole = log.round_ties_even();
    select(
        log,
        whole,
        (log - whole).abs() <= whole.abs() * f32::EPSILON,
    )
}

/// `x` to the power of `y` for a magnitude `x`. WGSL leaves `pow` of zero and infinity open.
#[inline(always)]
fn magnitude_power(x: f32, y: f32) -> f32 {
    let at_zero = select(0.0, f32::INFINITY, y < 0.0);
    let at_infinity = select(f32::INFINITY, 0.0, y < 0.0);
    select(
        select(pow(x, y), at_zero, x == 0.0),
        at_infinity,
        x.is_infinite(),
    )
}

#[inline(never)]
fn general_power(x: f32, y: f32) -> f32 {
    let whole = y.trunc() == y;
    let odd = whole & !((y * 0.5).trunc() == y * 0.5);
    let magnitude = select(magnitude_power(x.abs(), y), 1.0, x.abs() == 1.0);
    let undefined = x.is_nan() | y.is_nan() | ((x < 0.0) & x.is_finite() & !whole);
    let power = select(
        select(magnitude, magnitude.copysign(x), odd),
        f32::NAN,
        undefined,
    );
    select(power, 1.0, (y == 0.0) | (x == 1.0))
}
