//! Projections onto WebGPU's clip space, where x and y run from −1 to 1 and depth from 0 to 1.

use super::Mat4x4;
use crate::builtin::tan;
use crate::num::{Float, Scalar};
use crate::vector::{Vec3, Vec4};

/// Projections onto WebGPU's clip space.
impl<T: Float + Scalar> Mat4x4<T> {
    /// A perspective projection with depth 0 at `z_near` and 1 at `z_far`, looking along −z.
    ///
    /// `fov_y` is the vertical field of view in radians, and `aspect_ratio` is width over height.
    #[must_use]
    pub fn perspective_rh(fov_y: T, aspect_ratio: T, z_near: T, z_far: T) -> Self {
        Self::perspective_lh(fov_y, aspect_ratio, z_near, z_far).mirrored()
    }

    /// [`perspective_rh`](Self::perspective_rh) for a camera that looks along +z.
    #[must_use]
    pub fn perspective_lh(fov_y: T, aspect_ratio: T, z_near: T, z_far: T) -> Self {
        let depth = z_far / (z_far - z_near);
        Self::frustum(fov_y, aspect_ratio, depth, -depth * z_near)
    }

    /// A perspective projection with depth 0 at `z_near` and 1 at infinity, looking along −z.
    ///
    /// `fov_y` is the vertical field of view in radians, and `aspect_ratio` is width over height.
    #[must_use]
    pub fn perspective_infinite_rh(fov_y: T, aspect_ratio: T, z_near: T) -> Self {
        Self::perspective_infinite_lh(fov_y, aspect_ratio, z_near).mirrored()
    }

    /// [`perspective_infinite_rh`](Self::perspective_infinite_rh) for a camera that looks along +z.
    #[must_use]
    pub fn perspective_infinite_lh(fov_y: T, aspect_ratio: T, z_near: T) -> Self {
        Self::frustum(fov_y, aspect_ratio, T::ONE, -z_near)
    }

    /// A perspective projection with depth 1 at `z_near` and 0 at infinity, looking along −z.
    ///
    /// `fov_y` is the vertical field of view in radians, and `aspect_ratio` is width over height.
    #[must_use]
    pub fn perspective_infinite_reverse_rh(fov_y: T, aspect_ratio: T, z_near: T) -> Self {
        Self::perspective_infinite_reverse_lh(fov_y, aspect_ratio, z_near).mirrored()
    }

    /// [`perspective_infinite_reverse_rh`](Self::perspective_infinite_reverse_rh) for a camera that looks along +z.
    #[must_use]
    pub fn perspective_infinite_reverse_lh(fov_y: T, aspect_ratio: T, z_near: T) -> Self {
        Self::frustum(fov_y, aspect_ratio, T::ZERO, z_near)
    }

    /// The parallel projection of a box, with depth 0 at `near` and 1 at `far`, looking along −z.
    #[must_use]
    pub fn orthographic_rh(left: T, right: T, bottom: T, top: T, near: T, far: T) -> Self {
        Self::orthographic_lh(left, right, bottom, top, near, far).mirrored()
    }

    /// [`orthographic_rh`](Self::orthographic_rh) for a camera that looks along +z.
    #[must_use]
    pub fn orthographic_lh(left: T, right: T, bottom: T, top: T, near: T, far: T) -> Self {
        let size = Vec3::new(right - left, top - bottom, far - near);
        let scale = Vec3::new(T::from_f32(2.0), T::from_f32(2.0), T::ONE) / size;
        let shift = -Vec3::new(right + left, top + bottom, near) / size;
        Self {
            w_axis: shift.extend(T::ONE),
            ..Self::from_scale(scale)
        }
    }

    /// Where a projection takes a point, after the division by `w`.
    #[inline]
    #[must_use]
    pub fn project_point3(self, point: Vec3<T>) -> Vec3<T> {
        let clip = self * point.extend(T::ONE);
        clip.xyz() / clip.w
    }

    /// The perspective along +z that gives a point the depth `constant + inverse / z`.
    fn frustum(fov_y: T, aspect_ratio: T, constant: T, inverse: T) -> Self {
        let focal_length = T::ONE / tan(fov_y * T::from_f32(0.5));
        Self::from_cols(
            Vec4::ZERO.with_x(focal_length / aspect_ratio),
            Vec4::ZERO.with_y(focal_length),
            Vec4::W.with_z(constant),
            Vec4::ZERO.with_z(inverse),
        )
    }

    /// The same projection for the other handedness.
    #[inline(always)]
    fn mirrored(self) -> Self {
        Self {
            z_axis: -self.z_axis,
            ..self
        }
    }
}
