//! [`Data`] for glam's types, each with the layout of the prelude's type of its shape.

use ::glam::*;

use super::{Data, Layout, Reader, Sink, Whole, Writer};
use crate::prelude as ours;

macro_rules! like {
    ($($T:ident as $Ours:ty, $make:expr, $($field:ident)*;)*) => {$(
        impl Data for $T {
            type Form = Whole;
            const LAYOUT: Layout = <$Ours>::LAYOUT;

            #[inline(always)]
            fn encode(&self, mut writer: Writer<'_, impl Sink>) {
                writer$(.put(&self.$field))*;
            }

            #[inline(always)]
            unsafe fn decode(mut reader: Reader<'_>, place: *mut Self) {
                $(let $field = reader.take();)*
                // SAFETY: the caller vouches for the place.
                unsafe { place.write($make($($field),*)) }
            }
        }
    )*};
}

like! {
    Vec2 as ours::Vec2f, Self::new, x y;
    Vec3 as ours::Vec3f, Self::new, x y z;
    Vec3A as ours::Vec3f, Self::new, x y z;
    Vec4 as ours::Vec4f, Self::new, x y z w;
    Quat as ours::Vec4f, Self::from_xyzw, x y z w;
    IVec2 as ours::Vec2i, Self::new, x y;
    IVec3 as ours::Vec3i, Self::new, x y z;
    IVec4 as ours::Vec4i, Self::new, x y z w;
    UVec2 as ours::Vec2u, Self::new, x y;
    UVec3 as ours::Vec3u, Self::new, x y z;
    UVec4 as ours::Vec4u, Self::new, x y z w;
    BVec2 as ours::Vec2b, Self::new, x y;
    BVec3 as ours::Vec3b, Self::new, x y z;
    BVec4 as ours::Vec4b, Self::new, x y z w;
    Mat2 as ours::Mat2x2f, Self::from_cols, x_axis y_axis;
    Mat3 as ours::Mat3x3f, Self::from_cols, x_axis y_axis z_axis;
    Mat3A as ours::Mat3x3f, Self::from_cols, x_axis y_axis z_axis;
    Mat4 as ours::Mat4x4f, Self::from_cols, x_axis y_axis z_axis w_axis;
    Affine2 as (Mat2, Vec2), |matrix2, translation| Self { matrix2, translation }, matrix2 translation;
    Affine3 as (Mat3, Vec3), |matrix3, translation| Self { matrix3, translation }, matrix3 translation;
    Affine3A as (Mat3A, Vec3A), |matrix3, translation| Self { matrix3, translation }, matrix3 translation;
}

macro_rules! builtins {
    ($($T:ident = $Ours:ident),*) => {$(
        impl crate::__private::cpu::Builtin<ours::$Ours> for $T {
            #[inline(always)]
            fn convert(value: ours::$Ours) -> Self {
                value.into()
            }
        }
    )*};
}

builtins! { UVec3 = Vec3u, Vec4 = Vec4f }
