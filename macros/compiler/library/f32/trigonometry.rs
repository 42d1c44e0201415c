//! The circular functions.
//!
//! WGSL lets its inverse functions be wrong in the fourth digit and leaves `atan2` open on the axes,
//! so they are polynomials here. Each interpolates its function at the Chebyshev nodes of its range.

use super::INFINITY_BITS;
use super::consts::{FRAC_PI_2, PI};
use crate::intrinsics::{max, min, select};

impl f32 {
    #[intrinsic(sin)]
    pub fn sin(self) -> f32 {}

    #[intrinsic(cos)]
    pub fn cos(self) -> f32 {}

    #[intrinsic(tan)]
    pub fn tan(self) -> f32 {}

    #[inline(always)]
    pub fn sin_cos(self) -> (f32, f32) {
        (self.sin(), self.cos())
    }

    #[inline(never)]
    pub fn asin(self) -> f32 {
        let angle = reduced_asin(self);
        select(angle, FRAC_PI_2 - 2.0 * angle, self.abs() > 0.5).copysign(self)
    }

    #[inline(never)]
    pub fn acos(self) -> f32 {
        let angle = reduced_asin(self);
        let of_magnitude = select(FRAC_PI_2 - angle, 2.0 * angle, self.abs() > 0.5);
        select(of_magnitude, PI - of_magnitude, self < 0.0)
    }

    #[inline(never)]
    pub fn atan(self) -> f32 {
        let x = self.abs();
        let angle = small_atan(select(x, 1.0 / x, x > 1.0));
        select(angle, FRAC_PI_2 - angle, x > 1.0).copysign(self)
    }

    #[inline(never)]
    pub fn atan2(self, other: f32) -> f32 {
        // Compared as bits, a NaN is the larger, where a driver's `max` would drop it.
        let (y, x) = (self.magnitude_bits(), other.magnitude_bits());
        let steep = y > x;
        let (near, far) = (f32::from_bits(min(x, y)), f32::from_bits(max(x, y)));
        // Two zeros lie on the axis and two infinities on the diagonal.
        let ratio = select(
            near / far,
            select(1.0, 0.0, far == 0.0),
            (far == 0.0) | (x == y) & (y <= INFINITY_BITS),
        );
        let octant = small_atan(ratio);
        let quadrant = select(octant, FRAC_PI_2 - octant, steep);
        select(quadrant, PI - quadrant, other.is_sign_negative()).copysign(self)
    }
}

/// The arcsine of the magnitude of `x` up to a half; beyond that, half of its arccosine.
fn reduced_asin(x: f32) -> f32 {
    let z = select(x * x, 0.5 - 0.5 * x.abs(), x.abs() > 0.5);
    let sine = select(x.abs(), z.sqrt(), x.abs() > 0.5);
    let tail = 0.04500138 + z * (0.026554542 + z * 0.038085024);
    sine + sine * z * (0.16666672 + z * (0.07498855 + z * tail))
}

/// The arctangent between zero and one.
fn small_atan(x: f32) -> f32 {
    let z = x * x;
    let tail = -0.08009682 + z * (0.048914322 + z * (-0.020026748 + z * 0.003866739));
    x + x * z * (-0.33333323 + z * (0.19998681 + z * (-0.14257045 + z * (0.10865759 + z * tail))))
}
