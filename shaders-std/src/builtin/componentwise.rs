//! Arithmetic that treats each component of a vector by itself.

use crate::num::{Float, Float32, Number, SelfOrScalar, Signed};
#[cfg(feature = "prelude")]
use crate::num::{Scalar, ScalarOrVector, cpu};

macro_rules! float_functions {
    ($($(#[$doc:meta])* $name:ident($($argument:ident),*) $wgsl:ident => $of_f32:expr;)*) => {$(
        $(#[$doc])*
        #[cfg_attr(ferroshade_gpu, intrinsic($wgsl))]
        #[inline]
        #[must_use]
        pub fn $name<T: Float>($($argument: T),*) -> T {
            cpu::from_floats(|i| {
                $(let $argument = cpu::float($argument, i);)*
                $of_f32
            })
        }
    )*};
}

float_functions! {
    /// The angle between 0 and π whose cosine is `x`, for `x` between −1 and 1.
    acos(x) acos => x.acos();
    /// The inverse hyperbolic cosine, for `x` of at least 1.
    acosh(x) acosh => x.acosh();
    /// The angle between −π/2 and π/2 whose sine is `x`, for `x` between −1 and 1.
    asin(x) asin => x.asin();
    /// The inverse hyperbolic sine.
    asinh(x) asinh => x.asinh();
    /// The angle between −π/2 and π/2 whose tangent is `x`.
    atan(x) atan => x.atan();
    /// The angle from the x axis to the point (`x`, `y`), between −π and π.
    ///
    /// GPUs differ at the origin.
    atan2(y, x) atan2 => y.atan2(x);
    /// The inverse hyperbolic tangent, for `x` strictly between −1 and 1.
    atanh(x) atanh => x.atanh();
    /// Rounds up to an integer.
    ceil(x) ceil => x.ceil();
    /// The cosine of an angle in radians. GPUs promise accuracy between −π and π only.
    cos(angle) cos => angle.cos();
    /// The hyperbolic cosine.
    cosh(x) cosh => x.cosh();
    /// Converts radians to degrees.
    degrees(radians) degrees => radians.to_degrees();
    /// *e* to the power `x`.
    exp(x) exp => x.exp();
    /// Two to the power `x`.
    exp2(x) exp2 => x.exp2();
    /// Rounds down to an integer.
    floor(x) floor => x.floor();
    /// `a * b + c`. A GPU may round the product first, as the CPU does, or only the sum.
    fma(a, b, c) fma => a * b + c;
    /// `x - floor(x)`, so unlike `f32::fract` never negative. A tiny negative `x` gives 1.
    fract(x) fract => x - x.floor();
    /// `1 / sqrt(x)`, for positive `x`.
    #[doc(alias = "inverseSqrt")]
    inverse_sqrt(x) inverseSqrt => x.sqrt().recip();
    /// The natural logarithm, for positive `x`.
    log(x) log => x.ln();
    /// The base-2 logarithm, for positive `x`.
    log2(x) log2 => x.log2();
    /// `base` to the power `exponent`.
    ///
    /// GPUs differ for a negative base, even in `pow(-2.0, 2.0)`, and for `pow(0.0, 0.0)`. The CPU
    /// gives NaN for a negative base, so that tests show it. `f32::powf` has no such gap.
    pow(base, exponent) pow => if base < 0.0 { f32::NAN } else { base.powf(exponent) };
    /// Converts degrees to radians.
    radians(degrees) radians => degrees.to_radians();
    /// Rounds to the nearest integer, halves to the even one: 2.5 gives 2, where `f32::round` gives 3.
    round(x) round => x.round_ties_even();
    /// Keeps `x` between 0 and 1.
    saturate(x) saturate => cpu::min(cpu::max(x, 0.0), 1.0);
    /// The sine of an angle in radians. GPUs promise accuracy between −π and π only.
    sin(angle) sin => angle.sin();
    /// The hyperbolic sine.
    sinh(x) sinh => x.sinh();
    /// Goes from 0 at `edge0` to 1 at `edge1` along a cubic that is flat at both ends.
    ///
    /// The edges may be in either order, but must differ.
    smoothstep(edge0, edge1, x) smoothstep => {
        let t = saturate((x - edge0) / (edge1 - edge0));
        t * t * (3.0 - 2.0 * t)
    };
    /// The square root, for `x` of at least 0.
    sqrt(x) sqrt => x.sqrt();
    /// 0 where `x` is below `edge`, and 1 from there on.
    step(edge, x) step => f32::from(edge <= x);
    /// The tangent of an angle in radians.
    tan(angle) tan => angle.tan();
    /// The hyperbolic tangent. Some GPUs overflow to NaN when `x` is large.
    tanh(x) tanh => x.tanh();
    /// Rounds towards zero to an integer.
    trunc(x) trunc => x.trunc();
}

/// The magnitude. `i32::MIN` has none, and stays as it is.
#[cfg_attr(ferroshade_gpu, intrinsic(abs))]
#[inline]
#[must_use]
pub fn abs<T: Number>(x: T) -> T {
    cpu::map(x, |x| {
        if T::Scalar::IS_FLOAT {
            T::Scalar::from_f32(x.to_f32().abs())
        } else if x < T::Scalar::ZERO {
            cpu::neg(x)
        } else {
            x
        }
    })
}

/// −1, 0 or 1. Unlike `f32::signum`, it is 0 at zero.
#[cfg_attr(ferroshade_gpu, intrinsic(sign))]
#[inline]
#[must_use]
pub fn sign<T: Signed>(x: T) -> T {
    cpu::from_floats(|i| {
        let x = cpu::float(x, i);
        f32::from(x > 0.0) - f32::from(x < 0.0)
    })
}

/// The lesser of two values.
#[cfg_attr(ferroshade_gpu, intrinsic(min))]
#[inline]
#[must_use]
pub fn min<T: Number>(a: T, b: T) -> T {
    cpu::zip(a, b, cpu::min)
}

/// The greater of two values.
#[cfg_attr(ferroshade_gpu, intrinsic(max))]
#[inline]
#[must_use]
pub fn max<T: Number>(a: T, b: T) -> T {
    cpu::zip(a, b, cpu::max)
}

/// Keeps `x` between `low` and `high`: `min(max(x, low), high)`.
///
/// If `low` exceeds `high`, GPUs differ for floats, and two constants are a compile error.
#[cfg_attr(ferroshade_gpu, intrinsic(clamp))]
#[inline]
#[must_use]
pub fn clamp<T: Number>(x: T, low: T, high: T) -> T {
    min(max(x, low), high)
}

/// Blends from `a` at weight 0 to `b` at weight 1, and goes on beyond both.
///
/// Vectors take one weight, or one for each component.
#[cfg_attr(ferroshade_gpu, intrinsic(mix))]
#[inline]
#[must_use]
pub fn mix<T: Float, W: SelfOrScalar<T>>(a: T, b: T, weight: W) -> T {
    cpu::from_floats(|i| {
        let weight = cpu::float(weight, i);
        cpu::float(a, i) * (1.0 - weight) + cpu::float(b, i) * weight
    })
}

/// Rounds to a value that an `f16` can hold, without needing `f16` support.
///
/// GPUs differ beyond the range of `f16`, and may flush its subnormal values to zero.
#[doc(alias = "quantizeToF16")]
#[cfg_attr(ferroshade_gpu, intrinsic(quantizeToF16))]
#[inline]
#[must_use]
pub fn quantize_to_f16<T: Float32>(x: T) -> T {
    cpu::map(x, |x| half::f16::from_f32(x).to_f32())
}

/// `x` times two to the power `exponent`.
///
/// GPUs differ when that power of two is itself out of the range of `T`.
#[cfg_attr(ferroshade_gpu, intrinsic(ldexp))]
#[inline]
#[must_use]
pub fn ldexp<T: Float>(x: T, exponent: T::Int) -> T {
    cpu::from_floats(|i| {
        // An `f64` holds the product exactly, for any exponent that can give a finite `f32`.
        let scale = 2f64.powi(exponent.cpu_component(i).clamp(-300, 300));
        (f64::from(cpu::float(x, i)) * scale) as f32
    })
}

/// What [`frexp`] returns. `E` is `i32`, or a vector of it if `T` is a vector.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "prelude", derive(Debug))]
pub struct FrexpResult<T, E> {
    /// The significand: zero, or of a magnitude from 0.5 up to but excluding 1.
    pub fract: T,
    /// The power of two that it is multiplied by.
    pub exp: E,
}

/// Splits `x` into a significand and a power of two, which [`ldexp`] joins again.
///
/// GPUs differ for subnormal, infinite and NaN values.
#[cfg_attr(ferroshade_gpu, intrinsic(frexp))]
#[inline]
#[must_use]
pub fn frexp<T: Float>(x: T) -> FrexpResult<T, T::Int> {
    let exp = T::Int::cpu_from_fn(|i| {
        let x = cpu::float(x, i);
        // As an `f64`, no `f32` is subnormal.
        let biased = (f64::from(x).abs().to_bits() >> 52) as i32;
        if x == 0.0 || !x.is_finite() {
            0
        } else {
            biased - 1022
        }
    });
    FrexpResult {
        fract: ldexp(x, cpu::map(exp, cpu::neg)),
        exp,
    }
}

/// What [`modf`] returns. Both parts have the sign of the argument.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "prelude", derive(Debug))]
pub struct ModfResult<T> {
    /// The part after the point.
    pub fract: T,
    /// The part before the point.
    pub whole: T,
}

/// Splits `x` at the point.
#[cfg_attr(ferroshade_gpu, intrinsic(modf))]
#[inline]
#[must_use]
pub fn modf<T: Float>(x: T) -> ModfResult<T> {
    let whole = trunc(x);
    ModfResult {
        fract: x - whole,
        whole,
    }
}
