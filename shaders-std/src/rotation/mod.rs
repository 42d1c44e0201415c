//! Quaternions and Euler angles, with glam's names and meanings.
//!
//! They are not in the prelude, so that they never collide with a `Quat` that another glob imports.
//!
//! ```
//! use ferroshade_std::prelude::*;
//! use ferroshade_std::rotation::Quatf;
//!
//! let quarter = Quatf::from_rotation_z(core::f32::consts::FRAC_PI_2);
//! assert!((quarter * Vec3f::X).abs_diff_eq(Vec3f::Y, 1e-6));
//! assert!((Mat3x3f::from(quarter) * Vec3f::X).abs_diff_eq(Vec3f::Y, 1e-6));
//! ```

mod convert;
mod euler;

use core::ops::Neg;

pub use euler::EulerRot;

use crate::builtin::{acos, atan2, cos, min, sin};
use crate::num::{Float, Scalar};
use crate::vector::{Vec3, Vec4};

/// A quaternion. One of length 1 is a rotation of space. In WGSL it is a `vec4`.
///
/// `a * b` turns by `b` and then by `a`, and `q * v` turns a vector. The default is no rotation.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "prelude", derive(Debug))]
#[cfg_attr(ferroshade_gpu, intrinsic(vector))]
#[repr(C)]
pub struct Quat<T> {
    /// The first imaginary part.
    pub x: T,
    /// The second imaginary part.
    pub y: T,
    /// The third imaginary part.
    pub z: T,
    /// The real part.
    pub w: T,
}

/// A quaternion of `f32`.
pub type Quatf = Quat<f32>;

impl<T: Float + Scalar> Quat<T> {
    /// No rotation.
    pub const IDENTITY: Self = Self::from_xyzw(T::ZERO, T::ZERO, T::ZERO, T::ONE);

    /// The quaternion with these parts.
    #[inline]
    #[must_use]
    pub const fn from_xyzw(x: T, y: T, z: T, w: T) -> Self {
        Self { x, y, z, w }
    }

    /// The quaternion whose parts are the components of `v`.
    #[inline]
    #[must_use]
    pub const fn from_vec4(v: Vec4<T>) -> Self {
        Self::from_xyzw(v.x, v.y, v.z, v.w)
    }

    /// The quaternion with the parts `[x, y, z, w]`.
    #[inline]
    #[must_use]
    pub const fn from_array(parts: [T; 4]) -> Self {
        Self::from_vec4(Vec4::from_array(parts))
    }

    /// Its parts as a vector.
    #[inline]
    #[must_use]
    pub const fn to_vec4(self) -> Vec4<T> {
        Vec4::new(self.x, self.y, self.z, self.w)
    }

    /// `[x, y, z, w]`
    #[inline]
    #[must_use]
    pub const fn to_array(self) -> [T; 4] {
        self.to_vec4().to_array()
    }

    /// Its imaginary parts.
    #[inline]
    #[must_use]
    pub const fn xyz(self) -> Vec3<T> {
        Vec3::new(self.x, self.y, self.z)
    }

    /// Turns by `angle` radians about the unit vector `axis`, by the right-hand rule.
    #[inline]
    #[must_use]
    pub fn from_axis_angle(axis: Vec3<T>, angle: T) -> Self {
        let half = angle * T::from_f32(0.5);
        Self::from_vec4((axis * sin(half)).extend(cos(half)))
    }

    /// Turns about `v`, by as many radians as that is long.
    #[must_use]
    pub fn from_scaled_axis(v: Vec3<T>) -> Self {
        Self::from_axis_angle(v.normalize_or_zero(), v.length())
    }

    /// Turns by `angle` radians about the x axis, from y towards z.
    #[inline]
    #[must_use]
    pub fn from_rotation_x(angle: T) -> Self {
        Self::from_axis_angle(Vec3::X, angle)
    }

    /// Turns by `angle` radians about the y axis, from z towards x.
    #[inline]
    #[must_use]
    pub fn from_rotation_y(angle: T) -> Self {
        Self::from_axis_angle(Vec3::Y, angle)
    }

    /// Turns by `angle` radians about the z axis, from x towards y.
    #[inline]
    #[must_use]
    pub fn from_rotation_z(angle: T) -> Self {
        Self::from_axis_angle(Vec3::Z, angle)
    }

    /// The least rotation that takes the unit vector `from` to the unit vector `to`.
    #[must_use]
    pub fn from_rotation_arc(from: Vec3<T>, to: Vec3<T>) -> Self {
        let w = T::ONE + from.dot(to);
        if w < T::EPSILON + T::EPSILON {
            return Self::from_vec4(from.any_orthonormal_vector().extend(T::ZERO));
        }
        Self::from_vec4(from.cross(to).extend(w)).normalize()
    }

    /// The unit vector that it turns about, and the angle. With no rotation, the axis is x.
    #[must_use]
    pub fn to_axis_angle(self) -> (Vec3<T>, T) {
        let half = atan2(self.xyz().length(), self.w);
        match self.xyz().try_normalize() {
            Some(axis) => (axis, half + half),
            None => (Vec3::X, T::ZERO),
        }
    }

    /// The axis, with the angle as its length.
    #[inline]
    #[must_use]
    pub fn to_scaled_axis(self) -> Vec3<T> {
        let (axis, angle) = self.to_axis_angle();
        axis * angle
    }

    /// The quaternion with the imaginary parts negated.
    #[inline]
    #[must_use]
    pub fn conjugate(self) -> Self {
        Self::from_vec4((-self.xyz()).extend(self.w))
    }

    /// The opposite rotation, if its length is 1.
    #[inline]
    #[must_use]
    pub fn inverse(self) -> Self {
        self.conjugate()
    }

    /// The sum of the products of the parts.
    #[inline]
    #[must_use]
    pub fn dot(self, rhs: Self) -> T {
        self.to_vec4().dot(rhs.to_vec4())
    }

    /// Its length as a vector.
    #[inline]
    #[must_use]
    pub fn length(self) -> T {
        self.to_vec4().length()
    }

    /// The square of its length.
    #[inline]
    #[must_use]
    pub fn length_squared(self) -> T {
        self.dot(self)
    }

    /// The quaternion of length 1 in its direction.
    #[inline]
    #[must_use]
    pub fn normalize(self) -> Self {
        Self::from_vec4(self.to_vec4().normalize())
    }

    /// Whether its length is close to 1.
    #[inline]
    #[must_use]
    pub fn is_normalized(self) -> bool {
        self.to_vec4().is_normalized()
    }

    /// Whether no part differs from that of `rhs` by more than `max_abs_diff`.
    #[inline]
    #[must_use]
    pub fn abs_diff_eq(self, rhs: Self, max_abs_diff: T) -> bool {
        self.to_vec4().abs_diff_eq(rhs.to_vec4(), max_abs_diff)
    }

    /// The angle of the least rotation from this one to `rhs`.
    #[must_use]
    pub fn angle_between(self, rhs: Self) -> T {
        let half = acos(min(self.dot(self.nearer(rhs)), T::ONE));
        half + half
    }

    /// `other` or its negation, which is the same rotation, whichever is nearer.
    fn nearer(self, other: Self) -> Self {
        if self.dot(other) < T::ZERO {
            -other
        } else {
            other
        }
    }

    /// The rotation a share `s` of the way to `end`, along a straight line between their parts.
    #[must_use]
    pub fn lerp(self, end: Self, s: T) -> Self {
        Self::from_vec4(self.to_vec4().lerp(self.nearer(end).to_vec4(), s)).normalize()
    }

    /// The rotation a share `s` of the way to `end`, at a constant speed and the short way round.
    #[must_use]
    pub fn slerp(self, end: Self, s: T) -> Self {
        let end = self.nearer(end);
        if self.dot(end) > T::ONE - T::EPSILON {
            return self.lerp(end, s);
        }
        let half = acos(self.dot(end));
        let sum = self.to_vec4() * sin(half - half * s) + end.to_vec4() * sin(half * s);
        Self::from_vec4(sum / sin(half))
    }

    /// Goes towards `rhs` by at most `max_angle` radians.
    #[must_use]
    pub fn rotate_towards(self, rhs: Self, max_angle: T) -> Self {
        let angle = self.angle_between(rhs);
        if angle <= max_angle {
            self.nearer(rhs)
        } else {
            self.slerp(rhs, max_angle / angle)
        }
    }

    /// `self * rhs`
    #[must_use]
    pub fn mul_vec3(self, rhs: Vec3<T>) -> Vec3<T> {
        let twice = (self.xyz() + self.xyz()).cross(rhs);
        rhs + twice * self.w + self.xyz().cross(twice)
    }

    /// `self * rhs`
    #[must_use]
    pub fn mul_quat(self, rhs: Self) -> Self {
        let (a, b) = (self.xyz(), rhs.xyz());
        Self::from_vec4((b * self.w + a * rhs.w + a.cross(b)).extend(self.w * rhs.w - a.dot(b)))
    }
}

impl<T: Float + Scalar> Default for Quat<T> {
    #[inline]
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl<T: Float + Scalar> Neg for Quat<T> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::from_vec4(-self.to_vec4())
    }
}

operator! { [T: Float + Scalar] Mul mul (a: Quat<T>, b: Quat<T>) -> Quat<T> { a.mul_quat(b) } }
operator! { [T: Float + Scalar] Mul mul (q: Quat<T>, v: Vec3<T>) -> Vec3<T> { q.mul_vec3(v) } }
derived_operators! { Quat: Mul mul MulAssign mul_assign }
