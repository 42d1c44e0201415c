//! Methods that work on each component of a vector of floats, with the meaning of `f32`'s own.

use super::{Vec2, Vec3, Vec4};
use crate::builtin::*;
use crate::num::{Float, Scalar};

macro_rules! methods {
    ($V:ident $n:tt $($field:ident $index:tt)*) => {
        impl<T: Float + Scalar> $V<T> {
            /// Positive infinity in every component.
            pub const INFINITY: Self = Self::splat(T::INFINITY);
            /// Negative infinity in every component.
            pub const NEG_INFINITY: Self = Self::splat(T::NEG_INFINITY);
            /// NaN in every component.
            pub const NAN: Self = Self::splat(T::NAN);

            /// Rounds each component down.
            #[inline(always)]
            #[must_use]
            pub fn floor(self) -> Self {
                floor(self)
            }

            /// Rounds each component up.
            #[inline(always)]
            #[must_use]
            pub fn ceil(self) -> Self {
                ceil(self)
            }

            /// Rounds each component towards zero.
            #[inline(always)]
            #[must_use]
            pub fn trunc(self) -> Self {
                trunc(self)
            }

            /// Rounds each component to the nearest integer, halves away from zero as `f32::round` does.
            ///
            /// WGSL's [`round`] takes halves to the even neighbour.
            #[inline]
            #[must_use]
            pub fn round(self) -> Self {
                let whole = trunc(self);
                select(whole, whole + sign(self), abs(self - whole).cmpge(Self::splat(T::from_f32(0.5))))
            }

            /// Rounds each component to the nearest integer, halves to the even one.
            #[inline(always)]
            #[must_use]
            pub fn round_ties_even(self) -> Self {
                round(self)
            }

            /// `self - self.trunc()`, which keeps the sign as `f32::fract` does.
            ///
            /// WGSL's [`fract`] is [`fract_gl`](Self::fract_gl).
            #[inline(always)]
            #[must_use]
            pub fn fract(self) -> Self {
                self - trunc(self)
            }

            /// `self - self.floor()`, which is never negative.
            #[inline(always)]
            #[must_use]
            pub fn fract_gl(self) -> Self {
                fract(self)
            }

            /// Keeps each component between 0 and 1.
            #[inline(always)]
            #[must_use]
            pub fn saturate(self) -> Self {
                saturate(self)
            }

            /// One divided by each component.
            #[inline(always)]
            #[must_use]
            pub fn recip(self) -> Self {
                Self::ONE / self
            }

            /// The square root of each component.
            #[inline(always)]
            #[must_use]
            pub fn sqrt(self) -> Self {
                sqrt(self)
            }

            /// *e* to the power of each component.
            #[inline(always)]
            #[must_use]
            pub fn exp(self) -> Self {
                exp(self)
            }

            /// Two to the power of each component.
            #[inline(always)]
            #[must_use]
            pub fn exp2(self) -> Self {
                exp2(self)
            }

            /// The natural logarithm of each component.
            #[inline(always)]
            #[must_use]
            pub fn ln(self) -> Self {
                log(self)
            }

            /// The base-2 logarithm of each component.
            #[inline(always)]
            #[must_use]
            pub fn log2(self) -> Self {
                log2(self)
            }

            /// The sine of each component, in radians.
            #[inline(always)]
            #[must_use]
            pub fn sin(self) -> Self {
                sin(self)
            }

            /// The cosine of each component, in radians.
            #[inline(always)]
            #[must_use]
            pub fn cos(self) -> Self {
                cos(self)
            }

            /// The sine and the cosine of each component, in radians.
            #[inline(always)]
            #[must_use]
            pub fn sin_cos(self) -> (Self, Self) {
                (sin(self), cos(self))
            }

            /// Raises each component to the power `n` as `f32::powf` does, negative components included.
            #[inline]
            #[must_use]
            pub fn powf(self, n: T) -> Self {
                self.map(|c| T::from_f32(c.to_f32().powf(n.to_f32())))
            }

            /// `self * a + b`, which a GPU may round only once.
            #[inline(always)]
            #[must_use]
            pub fn mul_add(self, a: Self, b: Self) -> Self {
                fma(self, a, b)
            }

            /// The magnitudes of `self` with the signs of `rhs`.
            #[inline]
            #[must_use]
            pub fn copysign(self, rhs: Self) -> Self {
                Self::new($(T::from_f32(self.$field.to_f32().copysign(rhs.$field.to_f32()))),*)
            }

            /// The point a fraction `s` of the way to `rhs`.
            #[inline(always)]
            #[must_use]
            pub fn lerp(self, rhs: Self, s: T) -> Self {
                mix(self, rhs, s)
            }

            /// The point halfway to `rhs`.
            #[inline(always)]
            #[must_use]
            pub fn midpoint(self, rhs: Self) -> Self {
                (self + rhs) * T::from_f32(0.5)
            }

            /// Whether no component is further than `max_abs_diff` from that of `rhs`.
            #[inline]
            #[must_use]
            pub fn abs_diff_eq(self, rhs: Self, max_abs_diff: T) -> bool {
                abs(self - rhs).cmple(Self::splat(max_abs_diff)).all()
            }

            /// Which components are NaN.
            #[inline]
            #[must_use]
            pub fn is_nan_mask(self) -> $V<bool> {
                self.map(|c| c.to_f32().is_nan())
            }

            /// Whether some component is NaN.
            #[inline]
            #[must_use]
            pub fn is_nan(self) -> bool {
                self.is_nan_mask().any()
            }

            /// Which components are neither infinite nor NaN.
            #[inline]
            #[must_use]
            pub fn is_finite_mask(self) -> $V<bool> {
                self.map(|c| c.to_f32().is_finite())
            }

            /// Whether no component is infinite or NaN.
            #[inline]
            #[must_use]
            pub fn is_finite(self) -> bool {
                self.is_finite_mask().all()
            }
        }
    };
}
for_each_vector!(methods);
