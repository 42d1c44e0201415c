//! glam's types as the prelude's, and in its generic functions.

use crate::num::{Float, Float32, Integer, Number, ScalarOrVector, SelfOrScalar, Signed, Vector};
use crate::prelude::*;
use crate::rotation::Quatf;
use crate::sealed::Sealed;

conversions! {
    [] |v| Self::from_array(v.into()), Self::from_array(v.to_array());
    Vec2f = ::glam::Vec2, Vec3f = ::glam::Vec3, Vec3f = ::glam::Vec3A, Vec4f = ::glam::Vec4,
    Vec4f = ::glam::Quat, Quatf = ::glam::Quat,
    Vec2i = ::glam::IVec2, Vec3i = ::glam::IVec3, Vec4i = ::glam::IVec4,
    Vec2u = ::glam::UVec2, Vec3u = ::glam::UVec3, Vec4u = ::glam::UVec4,
    Vec2b = ::glam::BVec2, Vec3b = ::glam::BVec3, Vec4b = ::glam::BVec4,
}

conversions! {
    [] |m| Self::from_cols_array(&m.to_cols_array()), Self::from_cols_array(&m.to_cols_array());
    Mat2x2f = ::glam::Mat2, Mat3x3f = ::glam::Mat3, Mat3x3f = ::glam::Mat3A, Mat4x4f = ::glam::Mat4,
    Mat3x2f = ::glam::Affine2, Mat4x3f = ::glam::Affine3A,
}

// Each constant and function below names glam's inherent one.
macro_rules! vectors {
    ($T:ident $more:ident: $($V:ident $Int:ident $n:tt),*) => {$(
        impl Sealed for ::glam::$V {}
        #[diagnostic::do_not_recommend]
        impl Vector for ::glam::$V {}
        #[diagnostic::do_not_recommend]
        impl SelfOrScalar<::glam::$V> for $T {}

        impl ScalarOrVector for ::glam::$V {
            type Scalar = $T;
            type Int = ::glam::$Int;

            const COMPONENTS: usize = $n;
            const ZERO: Self = Self::ZERO;
            const ONE: Self = Self::ONE;

            #[inline(always)]
            fn splat(value: $T) -> Self {
                Self::splat(value)
            }

            #[inline(always)]
            fn from_f32(value: f32) -> Self {
                Self::splat(<$T as ScalarOrVector>::from_f32(value))
            }

            #[cfg(feature = "prelude")]
            #[inline(always)]
            fn cpu_component(self, index: usize) -> $T {
                self[index]
            }

            #[cfg(feature = "prelude")]
            #[inline(always)]
            fn cpu_from_fn(component: impl FnMut(usize) -> $T) -> Self {
                Self::from_array(core::array::from_fn(component))
            }
        }

        impl Number for ::glam::$V {
            const MIN: Self = Self::MIN;
            const MAX: Self = Self::MAX;
        }

        vectors! { @$more $V }
    )*};
    (@unsigned $V:ident) => {
        impl Integer for ::glam::$V {}
    };
    (@signed $V:ident) => {
        impl Integer for ::glam::$V {}

        impl Signed for ::glam::$V {
            const NEG_ONE: Self = Self::NEG_ONE;
        }
    };
    (@float $V:ident) => {
        impl Float32 for ::glam::$V {}

        impl Signed for ::glam::$V {
            const NEG_ONE: Self = Self::NEG_ONE;
        }

        impl Float for ::glam::$V {
            const EPSILON: Self = Self::splat(f32::EPSILON);
            const INFINITY: Self = Self::INFINITY;
            const NEG_INFINITY: Self = Self::NEG_INFINITY;
            const NAN: Self = Self::NAN;
        }
    };
}

vectors! { f32 float: Vec2 IVec2 2, Vec3 IVec3 3, Vec3A IVec3 3, Vec4 IVec4 4 }
vectors! { i32 signed: IVec2 IVec2 2, IVec3 IVec3 3, IVec4 IVec4 4 }
vectors! { u32 unsigned: UVec2 IVec2 2, UVec3 IVec3 3, UVec4 IVec4 4 }
