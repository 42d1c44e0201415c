//! The circular functions. Each is a Taylor series on a short range.

use super::INVALID;
use super::real::{Real, factorial};
use crate::intrinsics::{min, select};

const PI: Real = Real::constant(0xc90f_daa2_2168_c235, 1);

/// 64 zeros, and then the bits of `2 / π` from the point on, as far as any `f64` needs them.
const TWO_OVER_PI: [u128; 11] = [
    0x00000000_00000000_a2f9836e_4e441529,
    0xfc2757d1_f534ddc0_db629599_3c439041,
    0xfe5163ab_debbc561_b7246e3a_424dd2e0,
    0x06492eea_09d1921c_fe1deb1c_b129a73e,
    0xe88235f5_2ebb4484_e99c7026_b45f7e41,
    0x3991d639_835339f4_9c845f8b_bdf9283b,
    0x1ff897ff_de05980f_ef2f118b_5a0a6d1f,
    0x6d367ecf_27cb09b7_4f463f66_9e5fea2d,
    0x7527bac7_ebe5f17b_3d0739f7_8a5292ea,
    0x6bfb5fb1_1f8d5d08_56033046_fc7b6bab,
    0,
];

/// The arctangents of 0, 1/4, 1/2, 3/4 and 1, times `2^64`.
const ARCTANGENTS: [u64; 5] = [
    0,
    0x3eb6_ebf2_5901_bac5,
    0x76b1_9c15_86ed_3da2,
    0xa4bc_7d19_34f7_0924,
    0xc90f_daa2_2168_c234,
];

/// `x` as a number of right angles, of which only the last two bits count, and at most half of one more.
///
/// The bits of `2 / π` before a window give whole turns. Those in it leave 126 bits after the point, of
/// which no `f64` cancels more than 62.
#[inline(never)]
fn reduce(x: f64) -> (u32, Real) {
    let angle = Real::of(x);
    if angle.exponent < -1 {
        return (0, angle);
    }
    let start = min(angle.exponent, 1023) + 10;
    // A driver takes long to compile a constant that is indexed at run time.
    let from = |at: usize| (TWO_OVER_PI[at], TWO_OVER_PI[at + 1], TWO_OVER_PI[at + 2]);
    let (first, second, third) = match start >> 7 {
        0 => from(0),
        1 => from(1),
        2 => from(2),
        3 => from(3),
        4 => from(4),
        5 => from(5),
        6 => from(6),
        7 => from(7),
        _ => from(8),
    };
    let joined = |high: u128, low: u128| (high << start) | (low >> 1 >> !start);
    let (upper, lower) = (joined(first, second), joined(second, third) >> 64);
    let significand = (angle.significand >> 10) as u128;
    let quarters = significand * upper + ((significand * lower) >> 64);
    let quarters = select(quarters, 0 - quarters, angle.is_negative);
    let rest = (quarters << 2) as i128;
    let rest = Real::from_fixed(rest < 0, rest.abs() as u128, 128) * PI.scaled(-1);
    (((quarters + (1 << 125)) >> 126) as u32, rest)
}

/// The sine of `quarters` right angles and `rest`.
#[inline(never)]
fn sine(quarters: u32, rest: Real) -> Real {
    let (z, is_cosine) = (-(rest * rest), quarters & 1 != 0);
    // The two series differ only in their coefficients.
    let coefficient = |n: u64| {
        select(
            (1 << 62) / factorial(n + 1),
            (1 << 62) / factorial(n),
            is_cosine,
        )
    };
    let (magnitude, sum) = (z.to_fixed(64) as u64, coefficient(18));
    let step = |sum: u64, n: u64| super::real::horner(sum, magnitude, true, coefficient(n));
    let sum = step(step(step(step(step(sum, 16), 14), 12), 10), 8);
    let sum = Real::new(false, 0, step(step(step(step(sum, 6), 4), 2), 0));
    let sine = if is_cosine { sum } else { sum * rest };
    Real {
        is_negative: sine.is_negative != (quarters & 2 != 0),
        ..sine
    }
}

/// `result`, unless `x` is no angle.
fn of_angle(x: f64, result: Real) -> f64 {
    select(
        select(INVALID, x.quieted(), x.is_nan()),
        result.rounded(),
        x.is_finite(),
    )
}

/// The angle of the point at `x` and the magnitude of `y`.
#[inline(never)]
fn angle(y: Real, x: Real) -> Real {
    let is_steep = (x.abs() - y.abs()).is_negative;
    let (near, far) = if is_steep { (x, y) } else { (y, x) };
    let slope = if far.significand == 0 {
        far.abs()
    } else {
        near.abs() / far.abs()
    };
    let quarters = (slope.to_fixed(3) as u32 + 1) / 2;
    let known = Real::new(false, 60, quarters as u64);
    let rest = (slope - known) / (Real::ONE + slope * known);
    let small = rest * series!(-(rest * rest); 21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1);
    let octant = Real::new(false, -1, ARCTANGENTS[quarters as usize] >> 1) + small;
    let quadrant = if is_steep {
        PI.scaled(-1) - octant
    } else {
        octant
    };
    if x.is_negative {
        PI - quadrant
    } else {
        quadrant
    }
}

/// The other short side of a right triangle whose long side is one.
fn other_side(x: Real) -> Real {
    ((Real::ONE - x) * (Real::ONE + x)).abs().sqrt()
}

/// `result`, unless `x` is no sine.
fn of_sine(x: f64, result: f64) -> f64 {
    select(
        select(f64::NAN, x.quieted(), x.is_nan()),
        result,
        x.abs() <= 1.0,
    )
}

impl f64 {
    #[inline(never)]
    pub fn sin(self) -> f64 {
        let (quarters, rest) = reduce(self);
        of_angle(self, sine(quarters, rest))
    }

    #[inline(never)]
    pub fn cos(self) -> f64 {
        let (quarters, rest) = reduce(self);
        of_angle(self, sine(quarters + 1, rest))
    }

    #[inline(never)]
    pub fn tan(self) -> f64 {
        let (quarters, rest) = reduce(self);
        of_angle(self, sine(quarters, rest) / sine(quarters + 1, rest))
    }

    #[inline(never)]
    pub fn sin_cos(self) -> (f64, f64) {
        let (quarters, rest) = reduce(self);
        (
            of_angle(self, sine(quarters, rest)),
            of_angle(self, sine(quarters + 1, rest)),
        )
    }

    #[inline(never)]
    pub fn asin(self) -> f64 {
        let x = Real::of(self);
        of_sine(self, angle(x, other_side(x)).rounded().copysign(self))
    }

    #[inline(never)]
    pub fn acos(self) -> f64 {
        let x = Real::of(self);
        of_sine(self, angle(other_side(x), x).rounded())
    }

    pub fn atan(self) -> f64 {
        self.atan2(1.0)
    }

    #[inline(never)]
    pub fn atan2(self, other: f64) -> f64 {
        let nan = select(other, self, self.is_nan());
        let angle = angle(Real::of(self), Real::of(other))
            .rounded()
            .copysign(self);
        select(angle, nan.quieted(), nan.is_nan())
    }
}
