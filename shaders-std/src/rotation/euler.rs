//! Rotations as three angles.

use super::Quat;
use crate::builtin::atan2;
use crate::num::{Float, Scalar};
use crate::prelude::{Mat3x3, Mat4x4, Vec2, Vec3};

/// The axes of three rotations in turn, each about an axis that the earlier ones have moved.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "prelude", derive(Debug, Hash))]
#[allow(
    missing_docs,
    clippy::upper_case_acronyms,
    reason = "each spells its axes"
)]
#[non_exhaustive]
pub enum EulerRot {
    XYZ,
    XZY,
    /// Yaw, pitch and roll, where y is up.
    #[default]
    YXZ,
    YZX,
    ZXY,
    ZYX,
}

impl EulerRot {
    fn axes<T: Float + Scalar>(self) -> (Vec3<T>, Vec3<T>, Vec3<T>) {
        let (x, y, z) = (Vec3::X, Vec3::Y, Vec3::Z);
        match self {
            Self::XYZ => (x, y, z),
            Self::XZY => (x, z, y),
            Self::YXZ => (y, x, z),
            Self::YZX => (y, z, x),
            Self::ZXY => (z, x, y),
            Self::ZYX => (z, y, x),
        }
    }
}

impl<T: Float + Scalar> Quat<T> {
    /// Turns by three angles in radians, about the axes of `order`.
    #[must_use]
    pub fn from_euler(order: EulerRot, a: T, b: T, c: T) -> Self {
        let (i, j, k) = order.axes();
        Self::from_axis_angle(i, a) * Self::from_axis_angle(j, b) * Self::from_axis_angle(k, c)
    }

    /// The angles that [`from_euler`](Self::from_euler) makes it of. The second is at most a
    /// quarter turn.
    #[must_use]
    pub fn to_euler(self, order: EulerRot) -> (T, T, T) {
        let (i, j, k) = order.axes::<T>();
        // The last rotation leaves its own axis alone, so where that goes tells the other two.
        let (sign, moved) = (i.cross(j).dot(k), self * k);
        let across = Vec2::new(moved.dot(k), -sign * moved.dot(j));
        let a = if across.length() > T::EPSILON {
            across.to_angle()
        } else {
            T::ZERO
        };
        let b = atan2(sign * moved.dot(i), across.length());
        let rest = Self::from_euler(order, a, b, T::ZERO).inverse() * self * i;
        (a, b, atan2(sign * rest.dot(j), rest.dot(i)))
    }
}

impl<T: Float + Scalar> Mat3x3<T> {
    /// Turns by three angles in radians, about the axes of `order`.
    #[inline]
    #[must_use]
    pub fn from_euler(order: EulerRot, a: T, b: T, c: T) -> Self {
        Quat::from_euler(order, a, b, c).into()
    }
}

impl<T: Float + Scalar> Mat4x4<T> {
    /// Turns by three angles in radians, about the axes of `order`.
    #[inline]
    #[must_use]
    pub fn from_euler(order: EulerRot, a: T, b: T, c: T) -> Self {
        Quat::from_euler(order, a, b, c).into()
    }
}
