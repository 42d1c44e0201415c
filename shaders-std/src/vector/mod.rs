//! Vectors of two, three and four components.

mod basics;
mod convert;
#[cfg(feature = "prelude")]
mod cpu;
mod float;
mod geometry;
mod number;
mod ops;
mod swizzle;

use crate::num::Scalar;
use crate::prelude::f16;

macro_rules! vectors {
    ($($(#[$doc:meta])* $V:ident $new:ident { $($field:ident $ordinal:literal),* })*) => {$(
        $(#[$doc])*
        ///
        /// Operators work on each component and take a scalar on either side. They follow WGSL on
        /// the CPU too: integers wrap, `x / 0` is `x`, `x % 0` is 0, and a shift counts modulo 32.
        /// `==` compares whole vectors; `cmpeq` and its kin compare components.
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(ferroshade_gpu, intrinsic(vector))]
        #[repr(C)]
        pub struct $V<T> {
            $(#[doc = concat!("The ", $ordinal, " component.")] pub $field: T,)*
        }

        /// Makes a vector from its components.
        #[cfg_attr(ferroshade_gpu, intrinsic(construct))]
        #[inline]
        #[must_use]
        pub const fn $new<T: Scalar>($($field: T),*) -> $V<T> {
            $V { $($field),* }
        }
    )*};
}

vectors! {
    /// A vector of two components: WGSL's `vec2<T>`.
    Vec2 vec2 { x "first", y "second" }
    /// A vector of three components: WGSL's `vec3<T>`.
    Vec3 vec3 { x "first", y "second", z "third" }
    /// A vector of four components: WGSL's `vec4<T>`.
    Vec4 vec4 { x "first", y "second", z "third", w "fourth" }
}

macro_rules! aliases {
    ($($T:ident: $two:ident $three:ident $four:ident;)*) => {$(
        #[doc = concat!("A vector of two `", stringify!($T), "`.")]
        pub type $two = Vec2<$T>;
        #[doc = concat!("A vector of three `", stringify!($T), "`.")]
        pub type $three = Vec3<$T>;
        #[doc = concat!("A vector of four `", stringify!($T), "`.")]
        pub type $four = Vec4<$T>;
    )*};
}

aliases! {
    f32: Vec2f Vec3f Vec4f;
    f16: Vec2h Vec3h Vec4h;
    i32: Vec2i Vec3i Vec4i;
    u32: Vec2u Vec3u Vec4u;
    bool: Vec2b Vec3b Vec4b;
}
