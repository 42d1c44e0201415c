//! Conversions between vectors, and to and from arrays and tuples.

use super::{Vec2, Vec3, Vec4};
use crate::num::Scalar;

macro_rules! conversions {
    ($V:ident $n:tt $as_f32:ident $as_i32:ident $as_u32:ident $($field:ident: $T:ident)*) => {
        impl<T: Scalar> $V<T> {
            /// Converts each component as `as` does, so a float saturates and NaN becomes 0.
            ///
            /// `true` becomes 1, and any number but zero becomes `true`.
            #[inline(always)]
            #[must_use]
            pub fn cast<U: Scalar>(self) -> $V<U> {
                if T::IS_FLOAT && !U::IS_FLOAT {
                    self.convert::<f32>().saturating_cast()
                } else {
                    self.convert()
                }
            }

            /// [`cast`](Self::cast) to `f32`.
            #[inline(always)]
            #[must_use]
            pub fn $as_f32(self) -> $V<f32> {
                self.cast()
            }

            /// [`cast`](Self::cast) to `i32`.
            #[inline(always)]
            #[must_use]
            pub fn $as_i32(self) -> $V<i32> {
                self.cast()
            }

            /// [`cast`](Self::cast) to `u32`.
            #[inline(always)]
            #[must_use]
            pub fn $as_u32(self) -> $V<u32> {
                self.cast()
            }

            /// WGSL's conversion. From float to integer, GPUs differ from the CPU at the ends of the range.
            #[cfg_attr(ferroshade_gpu, intrinsic(convert))]
            #[inline]
            pub(super) fn convert<U: Scalar>(self) -> $V<U> {
                self.map(crate::num::cpu::convert)
            }
        }

        impl $V<f32> {
            /// WGSL's own conversion stops short of the greatest integer, and leaves NaN open.
            #[inline]
            fn saturating_cast<U: Scalar>(self) -> $V<U> {
                let greatest = $V::splat(U::from_f32(f32::MAX));
                let clamped = $V::select(self.cmpge(greatest.convert()), greatest, self.convert());
                $V::select(self.cmpeq(self), clamped, $V::ZERO)
            }
        }

        from! { |array: [T; $n]| -> $V<T> { $V::from_array(array) } }
        from! { |v: $V<T>| -> [T; $n] { v.to_array() } }
        from! { |($($field),*): ($($T),*)| -> $V<T> { $V::new($($field),*) } }
        from! { |v: $V<T>| -> ($($T),*) { ($(v.$field),*) } }
    };
}

macro_rules! from {
    (|$value:tt: $From:ty| -> $To:ty $body:block) => {
        impl<T: Scalar> From<$From> for $To {
            #[inline(always)]
            fn from($value: $From) -> Self $body
        }
    };
}

conversions! { Vec2 2 as_vec2 as_ivec2 as_uvec2 x: T y: T }
conversions! { Vec3 3 as_vec3 as_ivec3 as_uvec3 x: T y: T z: T }
conversions! { Vec4 4 as_vec4 as_ivec4 as_uvec4 x: T y: T z: T w: T }

from! { |(v, z): (Vec2<T>, T)| -> Vec3<T> { v.extend(z) } }
from! { |(x, v): (T, Vec2<T>)| -> Vec3<T> { Vec3::new(x, v.x, v.y) } }
from! { |(v, w): (Vec3<T>, T)| -> Vec4<T> { v.extend(w) } }
from! { |(x, v): (T, Vec3<T>)| -> Vec4<T> { Vec4::new(x, v.x, v.y, v.z) } }
from! { |(v, z, w): (Vec2<T>, T, T)| -> Vec4<T> { Vec4::new(v.x, v.y, z, w) } }
from! { |(x, v, w): (T, Vec2<T>, T)| -> Vec4<T> { Vec4::new(x, v.x, v.y, w) } }
from! { |(x, y, v): (T, T, Vec2<T>)| -> Vec4<T> { Vec4::new(x, y, v.x, v.y) } }
from! { |(a, b): (Vec2<T>, Vec2<T>)| -> Vec4<T> { Vec4::new(a.x, a.y, b.x, b.y) } }
