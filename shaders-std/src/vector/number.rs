//! Methods of vectors of numbers.

use super::{Vec2, Vec3, Vec4};
use crate::builtin::{abs, clamp, dot, max, min, select, sign};
use crate::num::{Integer, Number, Scalar, Signed};

macro_rules! comparisons {
    ($V:ident $fields:tt $($name:ident $intrinsic:ident $op:tt)*) => {
        $(comparisons! { @one $V $name $intrinsic $op $fields })*
    };
    (@one $V:ident $name:ident $intrinsic:ident $op:tt [$($field:ident)*]) => {
        impl<T: Number + Scalar> $V<T> {
            #[doc = concat!("`", stringify!($op), "` for each component.")]
            #[cfg_attr(ferroshade_gpu, intrinsic($intrinsic))]
            #[inline]
            #[must_use]
            pub fn $name(self, rhs: Self) -> $V<bool> {
                $V { $($field: self.$field $op rhs.$field),* }
            }
        }
    };
}

macro_rules! methods {
    ($V:ident $n:tt x 0 $($field:ident $index:tt)*) => {
        impl<T: Number + Scalar> $V<T> {
            /// The least finite value in every component.
            pub const MIN: Self = Self::splat(T::MIN);
            /// The greatest finite value in every component.
            pub const MAX: Self = Self::splat(T::MAX);

            /// The sum of the products of the components.
            #[inline(always)]
            #[must_use]
            pub fn dot(self, rhs: Self) -> T {
                dot(self, rhs)
            }

            /// The square of the length, which needs no root.
            #[inline(always)]
            #[must_use]
            pub fn length_squared(self) -> T {
                dot(self, self)
            }

            /// The square of the distance to `rhs`, which needs no root.
            #[inline(always)]
            #[must_use]
            pub fn distance_squared(self, rhs: Self) -> T {
                (self - rhs).length_squared()
            }

            /// The lesser of each pair of components.
            #[inline(always)]
            #[must_use]
            pub fn min(self, rhs: Self) -> Self {
                min(self, rhs)
            }

            /// The greater of each pair of components.
            #[inline(always)]
            #[must_use]
            pub fn max(self, rhs: Self) -> Self {
                max(self, rhs)
            }

            /// Keeps each component between those of `min` and `max`.
            #[inline(always)]
            #[must_use]
            pub fn clamp(self, min: Self, max: Self) -> Self {
                clamp(self, min, max)
            }

            /// The least component.
            #[inline]
            #[must_use]
            pub fn min_element(self) -> T {
                let least = self.x;
                $(let least = min(least, self.$field);)*
                least
            }

            /// The greatest component.
            #[inline]
            #[must_use]
            pub fn max_element(self) -> T {
                let greatest = self.x;
                $(let greatest = max(greatest, self.$field);)*
                greatest
            }

            /// The index of the least component, the first if there is a tie.
            #[inline]
            #[must_use]
            pub fn min_position(self) -> usize {
                let mut best = 0;
                $(if self.$field < self[best] { best = $index; })*
                best
            }

            /// The index of the greatest component, the first if there is a tie.
            #[inline]
            #[must_use]
            pub fn max_position(self) -> usize {
                let mut best = 0;
                $(if self.$field > self[best] { best = $index; })*
                best
            }

            /// The sum of the components.
            #[inline]
            #[must_use]
            pub fn element_sum(self) -> T {
                let sum = self.x;
                $(let sum = add(sum, self.$field);)*
                sum
            }

            /// The product of the components.
            #[inline]
            #[must_use]
            pub fn element_product(self) -> T {
                let product = self.x;
                $(let product = mul(product, self.$field);)*
                product
            }

            /// The quotient that goes with [`rem_euclid`](Self::rem_euclid), for each component.
            #[inline]
            #[must_use]
            pub fn div_euclid(self, rhs: Self) -> Self {
                let quotient = self / rhs;
                let whole = if T::IS_FLOAT { quotient - quotient % T::ONE } else { quotient };
                let corrected = select(whole + T::ONE, whole - T::ONE, rhs.cmpgt(Self::ZERO));
                select(whole, corrected, (self % rhs).cmplt(Self::ZERO))
            }

            /// The remainder of each component that is never negative, as for tiling.
            #[inline]
            #[must_use]
            pub fn rem_euclid(self, rhs: Self) -> Self {
                let remainder = self % rhs;
                select(remainder, remainder + abs(rhs), remainder.cmplt(Self::ZERO))
            }
        }

        comparisons! { $V [x $($field)*] cmplt lt < cmple le <= cmpgt gt > cmpge ge >= }

        impl<T: Signed + Scalar> $V<T> {
            /// Minus one in every component.
            pub const NEG_ONE: Self = Self::splat(T::NEG_ONE);

            /// The magnitude of each component.
            #[inline(always)]
            #[must_use]
            pub fn abs(self) -> Self {
                abs(self)
            }

            /// The scalar's `signum` of each component: for floats, unlike [`sign`], never 0.
            #[inline(always)]
            #[must_use]
            pub fn signum(self) -> Self {
                if T::IS_FLOAT { self.map(|c| T::from_f32(c.to_f32().signum())) } else { sign(self) }
            }
        }

        impl<T: Integer + Scalar> $V<T> {
            /// The same as `+`, which wraps.
            #[inline(always)]
            #[must_use]
            pub fn wrapping_add(self, rhs: Self) -> Self {
                self + rhs
            }

            /// The same as `-`, which wraps.
            #[inline(always)]
            #[must_use]
            pub fn wrapping_sub(self, rhs: Self) -> Self {
                self - rhs
            }

            /// The same as `*`, which wraps.
            #[inline(always)]
            #[must_use]
            pub fn wrapping_mul(self, rhs: Self) -> Self {
                self * rhs
            }

            /// Adds each pair of components, stopping at the ends of the range.
            #[inline]
            #[must_use]
            pub fn saturating_add(self, rhs: Self) -> Self {
                let low = Self::MIN - min(rhs, Self::ZERO);
                let high = Self::MAX - max(rhs, Self::ZERO);
                clamp(self, low, high) + rhs
            }

            /// Subtracts each pair of components, stopping at the ends of the range.
            #[inline]
            #[must_use]
            pub fn saturating_sub(self, rhs: Self) -> Self {
                let low = Self::MIN + max(rhs, Self::ZERO);
                let high = Self::MAX + min(rhs, Self::ZERO);
                clamp(self, low, high) - rhs
            }
        }
    };
}
for_each_vector!(methods);

/// `a + b`, which unlike the scalar's own operator wraps on the CPU too.
#[cfg_attr(ferroshade_gpu, intrinsic(add))]
#[inline]
fn add<T: Scalar>(a: T, b: T) -> T {
    crate::num::cpu::add(a, b)
}

/// `a * b`, which unlike the scalar's own operator wraps on the CPU too.
#[cfg_attr(ferroshade_gpu, intrinsic(mul))]
#[inline]
fn mul<T: Scalar>(a: T, b: T) -> T {
    crate::num::cpu::mul(a, b)
}
