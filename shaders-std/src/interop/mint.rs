//! mint's types as the prelude's.

use crate::prelude::*;
use crate::rotation::Quat;

conversions! {
    [T: crate::num::Scalar] |v| Self::from_array(v.into()), v.to_array().into();
    Vec2<T> = ::mint::Vector2<T>, Vec3<T> = ::mint::Vector3<T>, Vec4<T> = ::mint::Vector4<T>,
    Vec2<T> = ::mint::Point2<T>, Vec3<T> = ::mint::Point3<T>, Vec4<T> = ::mint::Quaternion<T>,
}

conversions! {
    [T: crate::num::Float + crate::num::Scalar] |q| Self::from_array(q.into()), q.to_array().into();
    Quat<T> = ::mint::Quaternion<T>,
}

// mint names a shape by its rows first, and WGSL by its columns.
conversions! {
    [T: crate::num::Float + crate::num::Scalar]
    |m| Self::from_cols_array_2d(&m.into()), m.to_cols_array_2d().into();
    Mat2x2<T> = ::mint::ColumnMatrix2<T>, Mat2x3<T> = ::mint::ColumnMatrix3x2<T>, Mat2x4<T> = ::mint::ColumnMatrix4x2<T>,
    Mat3x2<T> = ::mint::ColumnMatrix2x3<T>, Mat3x3<T> = ::mint::ColumnMatrix3<T>, Mat3x4<T> = ::mint::ColumnMatrix4x3<T>,
    Mat4x2<T> = ::mint::ColumnMatrix2x4<T>, Mat4x3<T> = ::mint::ColumnMatrix3x4<T>, Mat4x4<T> = ::mint::ColumnMatrix4<T>,
}
