//! Between quaternions and matrices, and affine maps as matrices without their last row.

use super::Quat;
use crate::builtin::sqrt;
use crate::num::{Float, Scalar};
use crate::prelude::{Mat3x2, Mat3x3, Mat4x3, Mat4x4, Vec2, Vec3, Vec4};

impl<T: Float + Scalar> Quat<T> {
    /// The rotation that `m` is.
    #[must_use]
    pub fn from_mat3(m: &Mat3x3<T>) -> Self {
        let (x, y, z) = (m.x_axis, m.y_axis, m.z_axis);
        // Each is the quaternion times four times one of its parts. The largest part loses least.
        let (scaled, square) = if z.z <= T::ZERO && y.y <= x.x {
            let square = T::ONE + x.x - y.y - z.z;
            (Vec4::new(square, x.y + y.x, x.z + z.x, y.z - z.y), square)
        } else if z.z <= T::ZERO {
            let square = T::ONE - x.x + y.y - z.z;
            (Vec4::new(x.y + y.x, square, y.z + z.y, z.x - x.z), square)
        } else if x.x + y.y <= T::ZERO {
            let square = T::ONE - x.x - y.y + z.z;
            (Vec4::new(x.z + z.x, y.z + z.y, square, x.y - y.x), square)
        } else {
            let square = T::ONE + x.x + y.y + z.z;
            (Vec4::new(y.z - z.y, z.x - x.z, x.y - y.x, square), square)
        };
        Self::from_vec4(scaled * (T::from_f32(0.5) / sqrt(square)))
    }

    /// The rotation that the upper left corner of `m` is.
    #[inline]
    #[must_use]
    pub fn from_mat4(m: &Mat4x4<T>) -> Self {
        Self::from_mat3(&Mat3x3::from_mat4(*m))
    }

    /// The rotation of [`Mat4x4::look_to_rh`].
    #[must_use]
    pub fn look_to_rh(direction: Vec3<T>, up: Vec3<T>) -> Self {
        Self::look_to_lh(-direction, up)
    }

    /// The rotation of [`Mat4x4::look_to_lh`].
    #[must_use]
    pub fn look_to_lh(direction: Vec3<T>, up: Vec3<T>) -> Self {
        Self::from_mat4(&Mat4x4::look_to_lh(Vec3::ZERO, direction, up))
    }
}

impl<T: Float + Scalar> From<Quat<T>> for Vec4<T> {
    #[inline]
    fn from(q: Quat<T>) -> Self {
        q.to_vec4()
    }
}

impl<T: Float + Scalar> From<Quat<T>> for Mat3x3<T> {
    #[inline]
    fn from(q: Quat<T>) -> Self {
        Self::from_quat(q.to_vec4())
    }
}

impl<T: Float + Scalar> From<Quat<T>> for Mat4x4<T> {
    #[inline]
    fn from(q: Quat<T>) -> Self {
        Self::from_quat(q.to_vec4())
    }
}

impl<T: Float + Scalar> Mat4x4<T> {
    /// Turns by a unit quaternion whose real part is `w`, then moves.
    #[inline]
    #[must_use]
    pub fn from_rotation_translation(rotation: Vec4<T>, translation: Vec3<T>) -> Self {
        Self::from_mat3_translation(Mat3x3::from_quat(rotation), translation)
    }

    /// Takes an affine map without shear apart. A mirroring shows as a negative scale along x.
    #[must_use]
    pub fn to_scale_rotation_translation(self) -> (Vec3<T>, Quat<T>, Vec3<T>) {
        let m = Mat3x3::from_mat4(self);
        let x = if m.determinant() < T::ZERO {
            -m.x_axis.length()
        } else {
            m.x_axis.length()
        };
        let scale = Vec3::new(x, m.y_axis.length(), m.z_axis.length());
        let rotation =
            Mat3x3::from_cols(m.x_axis / scale.x, m.y_axis / scale.y, m.z_axis / scale.z);
        (scale, Quat::from_mat3(&rotation), self.w_axis.xyz())
    }
}

/// An affine map of space, as glam's `Affine3A` is: the last column moves.
impl<T: Float + Scalar> Mat4x3<T> {
    /// The affine map `m` without its last row.
    #[inline]
    #[must_use]
    pub const fn from_mat4(m: Mat4x4<T>) -> Self {
        Self::from_cols(
            m.x_axis.xyz(),
            m.y_axis.xyz(),
            m.z_axis.xyz(),
            m.w_axis.xyz(),
        )
    }

    /// The same map with its last row, in which form it can be inverted and composed.
    #[inline]
    #[must_use]
    pub const fn to_mat4(self) -> Mat4x4<T> {
        Mat4x4::from_mat3_translation(
            Mat3x3::from_cols(self.x_axis, self.y_axis, self.z_axis),
            self.w_axis,
        )
    }

    /// Where it takes a point.
    #[inline]
    #[must_use]
    pub fn transform_point3(self, point: Vec3<T>) -> Vec3<T> {
        self * point.extend(T::ONE)
    }

    /// Where it takes a direction, which no translation affects.
    #[inline]
    #[must_use]
    pub fn transform_vector3(self, vector: Vec3<T>) -> Vec3<T> {
        self * vector.extend(T::ZERO)
    }
}

/// An affine map of the plane, as glam's `Affine2` is: the last column moves.
impl<T: Float + Scalar> Mat3x2<T> {
    /// The affine map `m` without its last row.
    #[inline]
    #[must_use]
    pub const fn from_mat3(m: Mat3x3<T>) -> Self {
        Self::from_cols(m.x_axis.xy(), m.y_axis.xy(), m.z_axis.xy())
    }

    /// The same map with its last row, in which form it can be inverted and composed.
    #[inline]
    #[must_use]
    pub const fn to_mat3(self) -> Mat3x3<T> {
        Mat3x3::from_cols(
            self.x_axis.extend(T::ZERO),
            self.y_axis.extend(T::ZERO),
            self.z_axis.extend(T::ONE),
        )
    }

    /// Where it takes a point.
    #[inline]
    #[must_use]
    pub fn transform_point2(self, point: Vec2<T>) -> Vec2<T> {
        self * point.extend(T::ONE)
    }

    /// Where it takes a direction, which no translation affects.
    #[inline]
    #[must_use]
    pub fn transform_vector2(self, vector: Vec2<T>) -> Vec2<T> {
        self * vector.extend(T::ZERO)
    }
}
