//! Conversions to and from the types of `glam` and `mint`, each behind the feature of that name.

use crate::prelude::*;

/// Implements `From` both ways for each pair, given how to make ours and how to make theirs.
macro_rules! conversions {
    ($generics:tt |$value:ident| $ours:expr, $theirs:expr; $($Ours:ty = $Theirs:ty,)*) => {$(
        conversions! { @one $generics $value: $Theirs => $Ours, $ours }
        conversions! { @one $generics $value: $Ours => $Theirs, $theirs }
    )*};
    (@one [$($generics:tt)*] $value:ident: $From:ty => $To:ty, $body:expr) => {
        impl<$($generics)*> From<$From> for $To {
            #[inline]
            fn from($value: $From) -> Self {
                $body
            }
        }
    };
}

#[cfg(feature = "glam")]
conversions! {
    [] |v| Self::from_array(v.into()), Self::from_array(v.to_array());
    Vec2f = glam::Vec2, Vec3f = glam::Vec3, Vec3f = glam::Vec3A, Vec4f = glam::Vec4, Vec4f = glam::Quat,
    Vec2i = glam::IVec2, Vec3i = glam::IVec3, Vec4i = glam::IVec4,
    Vec2u = glam::UVec2, Vec3u = glam::UVec3, Vec4u = glam::UVec4,
    Vec2b = glam::BVec2, Vec3b = glam::BVec3, Vec4b = glam::BVec4,
}

#[cfg(feature = "glam")]
conversions! {
    [] |m| Self::from_cols_array(&m.to_cols_array()), Self::from_cols_array(&m.to_cols_array());
    Mat2x2f = glam::Mat2, Mat3x3f = glam::Mat3, Mat3x3f = glam::Mat3A, Mat4x4f = glam::Mat4,
    Mat3x2f = glam::Affine2, Mat4x3f = glam::Affine3A,
}

#[cfg(feature = "mint")]
conversions! {
    [T: crate::num::Scalar] |v| Self::from_array(v.into()), v.to_array().into();
    Vec2<T> = mint::Vector2<T>, Vec3<T> = mint::Vector3<T>, Vec4<T> = mint::Vector4<T>,
    Vec2<T> = mint::Point2<T>, Vec3<T> = mint::Point3<T>, Vec4<T> = mint::Quaternion<T>,
}

// mint names a shape by its rows first, and WGSL by its columns.
#[cfg(feature = "mint")]
conversions! {
    [T: crate::num::Float + crate::num::Scalar]
    |m| Self::from_cols_array_2d(&m.into()), m.to_cols_array_2d().into();
    Mat2x2<T> = mint::ColumnMatrix2<T>, Mat2x3<T> = mint::ColumnMatrix3x2<T>, Mat2x4<T> = mint::ColumnMatrix4x2<T>,
    Mat3x2<T> = mint::ColumnMatrix2x3<T>, Mat3x3<T> = mint::ColumnMatrix3<T>, Mat3x4<T> = mint::ColumnMatrix4x3<T>,
    Mat4x2<T> = mint::ColumnMatrix2x4<T>, Mat4x3<T> = mint::ColumnMatrix3x4<T>, Mat4x4<T> = mint::ColumnMatrix4<T>,
}
