//! Rotations, translations and scalings.
//!
//! Angles are in radians. A positive one turns x towards y, y towards z, or z towards x.

use super::{Mat2x2, Mat3x3, Mat4x4};
use crate::builtin::{cos, cross, sin};
use crate::num::{Float, Scalar};
use crate::vector::{Vec2, Vec3, Vec4};

impl<T: Float + Scalar> Mat2x2<T> {
    /// Turns the plane by `angle` radians, from the x axis towards the y axis.
    #[inline]
    #[must_use]
    pub fn from_angle(angle: T) -> Self {
        let x_axis = Vec2::from_angle(angle);
        Self::from_cols(x_axis, x_axis.perp())
    }

    /// Scales the plane, then turns it by `angle` radians.
    #[inline]
    #[must_use]
    pub fn from_scale_angle(scale: Vec2<T>, angle: T) -> Self {
        let rotation = Self::from_angle(angle);
        Self::from_cols(rotation.x_axis * scale.x, rotation.y_axis * scale.y)
    }

    /// The upper left corner of `m`.
    #[inline]
    #[must_use]
    pub const fn from_mat3(m: Mat3x3<T>) -> Self {
        Self::from_cols(m.x_axis.xy(), m.y_axis.xy())
    }
}

/// Linear maps of space.
impl<T: Float + Scalar> Mat3x3<T> {
    /// Turns space by `angle` radians about the x axis, from y towards z.
    #[inline]
    #[must_use]
    pub fn from_rotation_x(angle: T) -> Self {
        let (s, c) = (sin(angle), cos(angle));
        Self::from_cols(Vec3::X, Vec3::new(T::ZERO, c, s), Vec3::new(T::ZERO, -s, c))
    }

    /// Turns space by `angle` radians about the y axis, from z towards x.
    #[inline]
    #[must_use]
    pub fn from_rotation_y(angle: T) -> Self {
        let (s, c) = (sin(angle), cos(angle));
        Self::from_cols(Vec3::new(c, T::ZERO, -s), Vec3::Y, Vec3::new(s, T::ZERO, c))
    }

    /// Turns space by `angle` radians about the z axis, from x towards y.
    #[inline]
    #[must_use]
    pub fn from_rotation_z(angle: T) -> Self {
        Self::from_angle(angle)
    }

    /// Turns space by `angle` radians about the unit vector `axis`, by the right-hand rule.
    #[must_use]
    pub fn from_axis_angle(axis: Vec3<T>, angle: T) -> Self {
        let cosine = cos(angle);
        Self::rotation(axis, axis * (T::ONE - cosine), axis * sin(angle), cosine)
    }

    /// The rotation that a unit quaternion stands for. Its real part is `w`.
    #[must_use]
    pub fn from_quat(rotation: Vec4<T>) -> Self {
        let axis = rotation.xyz();
        let along = axis + axis;
        let cosine = T::ONE - along.dot(axis);
        Self::rotation(axis, along, along * rotation.w, cosine)
    }

    /// Rodrigues' formula: the rotation that takes `v` to `along * axis.dot(v) + across × v + v * cosine`.
    fn rotation(axis: Vec3<T>, along: Vec3<T>, across: Vec3<T>, cosine: T) -> Self {
        Self::from_cols(
            along * axis.x + Vec3::new(cosine, across.z, -across.y),
            along * axis.y + Vec3::new(-across.z, cosine, across.x),
            along * axis.z + Vec3::new(across.y, -across.x, cosine),
        )
    }

    /// The upper left corner of `m`: its rotation and scale, without its translation.
    #[inline]
    #[must_use]
    pub const fn from_mat4(m: Mat4x4<T>) -> Self {
        Self::from_cols(m.x_axis.xyz(), m.y_axis.xyz(), m.z_axis.xyz())
    }
}

/// Affine maps of the plane.
impl<T: Float + Scalar> Mat3x3<T> {
    /// The affine map of the plane that does what `m` does.
    #[inline]
    #[must_use]
    pub const fn from_mat2(m: Mat2x2<T>) -> Self {
        Self::from_cols(m.x_axis.extend(T::ZERO), m.y_axis.extend(T::ZERO), Vec3::Z)
    }

    /// Moves the points of the plane.
    #[inline]
    #[must_use]
    pub const fn from_translation(translation: Vec2<T>) -> Self {
        Self::from_cols(Vec3::X, Vec3::Y, translation.extend(T::ONE))
    }

    /// Turns the plane by `angle` radians, from the x axis towards the y axis.
    #[inline]
    #[must_use]
    pub fn from_angle(angle: T) -> Self {
        Self::from_mat2(Mat2x2::from_angle(angle))
    }

    /// Scales the plane along each axis.
    #[inline]
    #[must_use]
    pub const fn from_scale(scale: Vec2<T>) -> Self {
        Self::from_diagonal(scale.extend(T::ONE))
    }

    /// Scales the plane, then turns it by `angle` radians, then moves it.
    #[inline]
    #[must_use]
    pub fn from_scale_angle_translation(scale: Vec2<T>, angle: T, translation: Vec2<T>) -> Self {
        let linear = Self::from_mat2(Mat2x2::from_scale_angle(scale, angle));
        Self {
            z_axis: translation.extend(T::ONE),
            ..linear
        }
    }

    /// Where an affine map takes a point of the plane.
    #[inline]
    #[must_use]
    pub fn transform_point2(self, point: Vec2<T>) -> Vec2<T> {
        (self * point.extend(T::ONE)).xy()
    }

    /// Where an affine map takes a direction, which no translation affects.
    #[inline]
    #[must_use]
    pub fn transform_vector2(self, vector: Vec2<T>) -> Vec2<T> {
        (self * vector.extend(T::ZERO)).xy()
    }
}

/// Affine maps of space.
impl<T: Float + Scalar> Mat4x4<T> {
    /// The affine map that does what `m` does.
    #[inline]
    #[must_use]
    pub const fn from_mat3(m: Mat3x3<T>) -> Self {
        Self::from_mat3_translation(m, Vec3::ZERO)
    }

    /// Applies `m`, then moves by `translation`.
    #[inline]
    #[must_use]
    pub const fn from_mat3_translation(m: Mat3x3<T>, translation: Vec3<T>) -> Self {
        Self::from_cols(
            m.x_axis.extend(T::ZERO),
            m.y_axis.extend(T::ZERO),
            m.z_axis.extend(T::ZERO),
            translation.extend(T::ONE),
        )
    }

    /// Moves points.
    #[inline]
    #[must_use]
    pub const fn from_translation(translation: Vec3<T>) -> Self {
        Self::from_cols(Vec4::X, Vec4::Y, Vec4::Z, translation.extend(T::ONE))
    }

    /// Scales along each axis.
    #[inline]
    #[must_use]
    pub const fn from_scale(scale: Vec3<T>) -> Self {
        Self::from_diagonal(scale.extend(T::ONE))
    }

    /// Turns by `angle` radians about the x axis, from y towards z.
    #[inline]
    #[must_use]
    pub fn from_rotation_x(angle: T) -> Self {
        Self::from_mat3(Mat3x3::from_rotation_x(angle))
    }

    /// Turns by `angle` radians about the y axis, from z towards x.
    #[inline]
    #[must_use]
    pub fn from_rotation_y(angle: T) -> Self {
        Self::from_mat3(Mat3x3::from_rotation_y(angle))
    }

    /// Turns by `angle` radians about the z axis, from x towards y.
    #[inline]
    #[must_use]
    pub fn from_rotation_z(angle: T) -> Self {
        Self::from_mat3(Mat3x3::from_rotation_z(angle))
    }

    /// Turns by `angle` radians about the unit vector `axis`, by the right-hand rule.
    #[inline]
    #[must_use]
    pub fn from_axis_angle(axis: Vec3<T>, angle: T) -> Self {
        Self::from_mat3(Mat3x3::from_axis_angle(axis, angle))
    }

    /// The rotation that a unit quaternion stands for. Its real part is `w`.
    #[inline]
    #[must_use]
    pub fn from_quat(rotation: Vec4<T>) -> Self {
        Self::from_mat3(Mat3x3::from_quat(rotation))
    }

    /// Scales, then turns by a unit quaternion whose real part is `w`, then moves.
    #[must_use]
    pub fn from_scale_rotation_translation(
        scale: Vec3<T>,
        rotation: Vec4<T>,
        translation: Vec3<T>,
    ) -> Self {
        let m = Mat3x3::from_quat(rotation);
        let scaled = Mat3x3::from_cols(m.x_axis * scale.x, m.y_axis * scale.y, m.z_axis * scale.z);
        Self::from_mat3_translation(scaled, translation)
    }

    /// The view matrix of a camera at `eye` that looks along `direction`, which becomes −z.
    ///
    /// `up` becomes +y, as nearly as it can. Neither has to be a unit vector.
    #[must_use]
    pub fn look_to_rh(eye: Vec3<T>, direction: Vec3<T>, up: Vec3<T>) -> Self {
        Self::look_to_lh(eye, -direction, up)
    }

    /// The view matrix of a camera at `eye` that looks along `direction`, which becomes +z.
    ///
    /// `up` becomes +y, as nearly as it can. Neither has to be a unit vector.
    #[must_use]
    pub fn look_to_lh(eye: Vec3<T>, direction: Vec3<T>, up: Vec3<T>) -> Self {
        let z_axis = direction.normalize();
        let x_axis = cross(up, z_axis).normalize();
        let to_view = Mat3x3::from_cols(x_axis, cross(z_axis, x_axis), z_axis).transpose();
        Self::from_mat3_translation(to_view, -(to_view * eye))
    }

    /// [`look_to_rh`](Self::look_to_rh) towards the point `center`.
    #[inline]
    #[must_use]
    pub fn look_at_rh(eye: Vec3<T>, center: Vec3<T>, up: Vec3<T>) -> Self {
        Self::look_to_rh(eye, center - eye, up)
    }

    /// [`look_to_lh`](Self::look_to_lh) towards the point `center`.
    #[inline]
    #[must_use]
    pub fn look_at_lh(eye: Vec3<T>, center: Vec3<T>, up: Vec3<T>) -> Self {
        Self::look_to_lh(eye, center - eye, up)
    }

    /// Where an affine map takes a point. For a projection see [`project_point3`](Self::project_point3).
    #[inline]
    #[must_use]
    pub fn transform_point3(self, point: Vec3<T>) -> Vec3<T> {
        (self * point.extend(T::ONE)).xyz()
    }

    /// Where an affine map takes a direction, which no translation affects.
    #[inline]
    #[must_use]
    pub fn transform_vector3(self, vector: Vec3<T>) -> Vec3<T> {
        (self * vector.extend(T::ZERO)).xyz()
    }
}
