//! The methods and constants of `half::f16`, for the primitive that stands in for it on the GPU.
//!
//! rustc never compiles this file. Tests run each item on the GPU against the `half` crate.

use core::cmp::Ordering;
use core::primitive::f16;

use crate::prelude::{Vec2, bitcast};

impl f16 {
    pub const ZERO: f16 = 0.0f32 as f16;
    pub const NEG_ZERO: f16 = -0.0f32 as f16;
    pub const ONE: f16 = 1.0f32 as f16;
    pub const NEG_ONE: f16 = -1.0f32 as f16;
    pub const MAX: f16 = 65504.0f32 as f16;
    pub const MIN: f16 = -65504.0f32 as f16;
    pub const EPSILON: f16 = (1.0f32 / 1024.0) as f16;
    pub const MIN_POSITIVE: f16 = (1.0f32 / 16384.0) as f16;
    pub const MIN_POSITIVE_SUBNORMAL: f16 = (1.0f32 / 16777216.0) as f16;
    pub const MAX_SUBNORMAL: f16 = (1023.0f32 / 16777216.0) as f16;
    pub const INFINITY: f16 = f32::INFINITY as f16;
    pub const NEG_INFINITY: f16 = f32::NEG_INFINITY as f16;
    pub const NAN: f16 = f32::NAN as f16;

    pub const DIGITS: u32 = 3;
    pub const MANTISSA_DIGITS: u32 = 11;
    pub const RADIX: u32 = 2;
    pub const MAX_EXP: i32 = 16;
    pub const MIN_EXP: i32 = -13;
    pub const MAX_10_EXP: i32 = 4;
    pub const MIN_10_EXP: i32 = -4;

    pub const E: f16 = core::f32::consts::E as f16;
    pub const PI: f16 = core::f32::consts::PI as f16;
    pub const FRAC_1_PI: f16 = core::f32::consts::FRAC_1_PI as f16;
    pub const FRAC_1_SQRT_2: f16 = core::f32::consts::FRAC_1_SQRT_2 as f16;
    pub const FRAC_2_PI: f16 = core::f32::consts::FRAC_2_PI as f16;
    pub const FRAC_2_SQRT_PI: f16 = core::f32::consts::FRAC_2_SQRT_PI as f16;
    pub const FRAC_PI_2: f16 = core::f32::consts::FRAC_PI_2 as f16;
    pub const FRAC_PI_3: f16 = core::f32::consts::FRAC_PI_3 as f16;
    pub const FRAC_PI_4: f16 = core::f32::consts::FRAC_PI_4 as f16;
    pub const FRAC_PI_6: f16 = core::f32::consts::FRAC_PI_6 as f16;
    pub const FRAC_PI_8: f16 = core::f32::consts::FRAC_PI_8 as f16;
    pub const LN_2: f16 = core::f32::consts::LN_2 as f16;
    pub const LN_10: f16 = core::f32::consts::LN_10 as f16;
    pub const LOG2_E: f16 = core::f32::consts::LOG2_E as f16;
    pub const LOG2_10: f16 = core::f32::consts::LOG2_10 as f16;
    pub const LOG10_E: f16 = core::f32::consts::LOG10_E as f16;
    pub const LOG10_2: f16 = core::f32::consts::LOG10_2 as f16;
    pub const SQRT_2: f16 = core::f32::consts::SQRT_2 as f16;

    #[inline(always)]
    pub const fn from_f32(value: f32) -> f16 {
        value as f16
    }

    #[inline(always)]
    pub const fn from_f32_const(value: f32) -> f16 {
        value as f16
    }

    #[inline(always)]
    pub const fn to_f32(self) -> f32 {
        self as f32
    }

    #[inline(always)]
    pub const fn to_f32_const(self) -> f32 {
        self as f32
    }

    pub const fn is_nan(self) -> bool {
        self.magnitude_bits() > 0x7c00
    }

    pub const fn is_infinite(self) -> bool {
        self.magnitude_bits() == 0x7c00
    }

    pub const fn is_finite(self) -> bool {
        self.magnitude_bits() < 0x7c00
    }

    pub const fn is_normal(self) -> bool {
        self.is_finite() && self.magnitude_bits() >= 0x400
    }

    pub const fn is_sign_negative(self) -> bool {
        self.bits() >= 0x8000
    }

    pub const fn is_sign_positive(self) -> bool {
        self.bits() < 0x8000
    }

    pub const fn signum(self) -> f16 {
        if self.is_nan() {
            self
        } else {
            f16::ONE.copysign(self)
        }
    }

    pub const fn copysign(self, sign: f16) -> f16 {
        let pair: Vec2<f16> = bitcast(self.magnitude_bits() | (sign.bits() & 0x8000));
        pair.x
    }

    pub fn min(self, other: f16) -> f16 {
        if self.is_nan() || other < self {
            other
        } else {
            self
        }
    }

    pub fn max(self, other: f16) -> f16 {
        if self.is_nan() || other > self {
            other
        } else {
            self
        }
    }

    pub fn clamp(self, min: f16, max: f16) -> f16 {
        let raised = if self < min { min } else { self };
        if raised > max { max } else { raised }
    }

    pub fn total_cmp(&self, other: &f16) -> Ordering {
        self.rank().cmp(&other.rank())
    }

    /// A number that grows with the value, and tells the two zeros apart.
    fn rank(self) -> i32 {
        let magnitude = self.magnitude_bits() as i32;
        if self.is_sign_negative() {
            -1 - magnitude
        } else {
            magnitude
        }
    }

    pub const fn to_f64(self) -> f64 {
        self.to_f32() as f64
    }

    pub const fn to_bits(self) -> u16 {
        self.bits() as u16
    }

    pub const fn from_bits(bits: u16) -> f16 {
        bitcast::<Vec2<f16>>(bits as u32).x
    }

    const fn bits(self) -> u32 {
        bitcast(Vec2::new(self, f16::ZERO))
    }

    const fn magnitude_bits(self) -> u32 {
        self.bits() & 0x7fff
    }
}

impl From<f16> for f32 {
    #[inline(always)]
    fn from(value: f16) -> f32 {
        value as f32
    }
}
