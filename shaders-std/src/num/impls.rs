//! Which scalars and vectors have which traits.

use super::{Boolean, Float, Float32, Integer, Number, Scalar, ScalarOrVector, Signed, Vector};
use crate::prelude::{Vec2, Vec3, Vec4, f16};
use crate::sealed::Sealed;

macro_rules! scalar {
    (
        $T:ident: $zero:expr, $one:expr, float $float:tt, signed $signed:tt,
        |$v:ident| $from_f32:expr, $to_f32:expr, $from_bits:expr, $to_bits:expr
    ) => {
        impl Sealed for $T {}

        impl ScalarOrVector for $T {
            type Scalar = $T;
            type Int = i32;

            const COMPONENTS: usize = 1;
            const ZERO: $T = $zero;
            const ONE: $T = $one;

            #[inline(always)]
            fn splat(value: $T) -> $T {
                value
            }

            #[inline(always)]
            fn from_f32($v: f32) -> $T {
                $from_f32
            }

            #[cfg(feature = "prelude")]
            #[inline(always)]
            fn cpu_component(self, _: usize) -> $T {
                self
            }

            #[cfg(feature = "prelude")]
            #[inline(always)]
            fn cpu_from_fn(mut component: impl FnMut(usize) -> $T) -> $T {
                component(0)
            }
        }

        impl Scalar for $T {
            const IS_FLOAT: bool = $float;
            const IS_SIGNED: bool = $signed;

            #[inline(always)]
            fn to_f32(self) -> f32 {
                let $v = self;
                $to_f32
            }

            #[cfg(feature = "prelude")]
            #[inline(always)]
            fn cpu_from_bits($v: u32) -> $T {
                $from_bits
            }

            #[cfg(feature = "prelude")]
            #[inline(always)]
            fn cpu_bits(self) -> u32 {
                let $v = self;
                $to_bits
            }
        }
    };
}

scalar! { bool: false, true, float false, signed false, |v| v != 0.0, v as u32 as f32, v != 0, v as u32 }
scalar! { i32: 0, 1, float false, signed true, |v| v as i32, v as f32, v as i32, v as u32 }
scalar! { u32: 0, 1, float false, signed false, |v| v as u32, v as f32, v, v }
scalar! { f32: 0.0, 1.0, float true, signed true, |v| v, v, f32::from_bits(v), v.to_bits() }
scalar! {
    f16: f16::ZERO, f16::ONE, float true, signed true,
    |v| f16::from_f32(v), f16::to_f32(v), f16::from_bits(v as u16), v.to_bits().into()
}

// Each constant below names the inherent one, which takes precedence over the trait's.
macro_rules! numbers {
    ($($T:ident)*) => {$(
        impl Number for $T {
            const MIN: $T = $T::MIN;
            const MAX: $T = $T::MAX;
        }
    )*};
}
numbers! { i32 u32 f32 f16 }

macro_rules! floats {
    ($($T:ident)*) => {$(
        impl Float for $T {
            const EPSILON: $T = $T::EPSILON;
            const INFINITY: $T = $T::INFINITY;
            const NEG_INFINITY: $T = $T::NEG_INFINITY;
            const NAN: $T = $T::NAN;
        }
    )*};
}
floats! { f32 f16 }

impl Signed for i32 {
    const NEG_ONE: i32 = -1;
}

impl Signed for f32 {
    const NEG_ONE: f32 = -1.0;
}

impl Signed for f16 {
    const NEG_ONE: f16 = f16::NEG_ONE;
}

impl Float32 for f32 {}
impl Integer for i32 {}
impl Integer for u32 {}
impl Boolean for bool {}

macro_rules! vector {
    ($V:ident $n:tt $($field:ident $index:tt)*) => {
        impl<T> Sealed for $V<T> {}

        impl<T: Scalar> ScalarOrVector for $V<T> {
            type Scalar = T;
            type Int = $V<i32>;

            const COMPONENTS: usize = $n;
            const ZERO: Self = $V::splat(T::ZERO);
            const ONE: Self = $V::splat(T::ONE);

            #[inline(always)]
            fn splat(value: T) -> Self {
                $V::splat(value)
            }

            #[inline(always)]
            fn from_f32(value: f32) -> Self {
                $V::splat(T::from_f32(value))
            }

            #[cfg(feature = "prelude")]
            #[inline(always)]
            fn cpu_component(self, index: usize) -> T {
                self[index]
            }

            #[cfg(feature = "prelude")]
            #[inline(always)]
            fn cpu_from_fn(mut component: impl FnMut(usize) -> T) -> Self {
                $V { $($field: component($index)),* }
            }
        }

        impl<T: Scalar> Vector for $V<T> {}

        impl<T: Number + Scalar> Number for $V<T> {
            const MIN: Self = $V::splat(T::MIN);
            const MAX: Self = $V::splat(T::MAX);
        }

        impl<T: Signed + Scalar> Signed for $V<T> {
            const NEG_ONE: Self = $V::splat(T::NEG_ONE);
        }

        impl<T: Float + Scalar> Float for $V<T> {
            const EPSILON: Self = $V::splat(T::EPSILON);
            const INFINITY: Self = $V::splat(T::INFINITY);
            const NEG_INFINITY: Self = $V::splat(T::NEG_INFINITY);
            const NAN: Self = $V::splat(T::NAN);
        }

        impl Float32 for $V<f32> {}
        impl<T: Integer + Scalar> Integer for $V<T> {}
        impl Boolean for $V<bool> {}
    };
}
for_each_vector!(vector);
