//! Lengths, directions and angles.

use super::{Vec2, Vec3, Vec4};
use crate::builtin::*;
use crate::matrix::Mat3x3;
use crate::num::{Float, Scalar, Signed};

macro_rules! methods {
    ($V:ident $($rest:tt)*) => {
        impl<T: Float + Scalar> $V<T> {
            /// The Euclidean length.
            #[inline(always)]
            #[must_use]
            pub fn length(self) -> T {
                length(self)
            }

            /// One divided by the length.
            #[inline(always)]
            #[must_use]
            pub fn length_recip(self) -> T {
                inverse_sqrt(dot(self, self))
            }

            /// The Euclidean distance to `rhs`.
            #[inline(always)]
            #[must_use]
            pub fn distance(self, rhs: Self) -> T {
                distance(self, rhs)
            }

            /// The unit vector in this direction. The zero vector gives no meaningful result.
            #[inline(always)]
            #[must_use]
            pub fn normalize(self) -> Self {
                normalize(self)
            }

            /// The unit vector in this direction, unless the length is zero or not finite.
            #[inline]
            #[must_use]
            pub fn try_normalize(self) -> Option<Self> {
                let length = length(self);
                if has_direction(length) {
                    Some(self / length)
                } else {
                    None
                }
            }

            /// The unit vector in this direction, or `fallback` if the length is zero or not finite.
            #[inline]
            #[must_use]
            pub fn normalize_or(self, fallback: Self) -> Self {
                let length = length(self);
                if has_direction(length) {
                    self / length
                } else {
                    fallback
                }
            }

            /// The unit vector in this direction, or zero if the length is zero or not finite.
            #[inline(always)]
            #[must_use]
            pub fn normalize_or_zero(self) -> Self {
                self.normalize_or(Self::ZERO)
            }

            /// The unit vector in this direction and the length, or the x axis and 0 if there is none.
            #[inline]
            #[must_use]
            pub fn normalize_and_length(self) -> (Self, T) {
                let length = length(self);
                if has_direction(length) {
                    (self / length, length)
                } else {
                    (Self::X, T::ZERO)
                }
            }

            /// Whether the length is 1, to within about 0.0001 for `f32` and 0.002 for `f16`.
            #[inline]
            #[must_use]
            pub fn is_normalized(self) -> bool {
                abs(dot(self, self) - T::ONE)
                    <= max(T::from_f32(2e-4), T::EPSILON * T::from_f32(4.0))
            }

            /// Scales the vector if need be, so that its length is between `min` and `max`.
            #[inline]
            #[must_use]
            pub fn clamp_length(self, min: T, max: T) -> Self {
                self.clamp_length_min(min).clamp_length_max(max)
            }

            /// Shortens the vector to `max` if it is longer.
            #[inline]
            #[must_use]
            pub fn clamp_length_max(self, max: T) -> Self {
                let length = length(self);
                if length > max {
                    self * (max / length)
                } else {
                    self
                }
            }

            /// Lengthens the vector, which must not be zero, to `min` if it is shorter.
            #[inline]
            #[must_use]
            pub fn clamp_length_min(self, min: T) -> Self {
                let length = length(self);
                if length < min {
                    self * (min / length)
                } else {
                    self
                }
            }

            /// Goes a distance `d` towards `rhs`, and stops there.
            #[inline]
            #[must_use]
            pub fn move_towards(self, rhs: Self, d: T) -> Self {
                let gap = distance(self, rhs);
                if gap <= d || gap == T::ZERO {
                    rhs
                } else {
                    self + (rhs - self) * (d / gap)
                }
            }

            /// The part of the vector that is parallel to `rhs`, which must not be zero.
            #[inline]
            #[must_use]
            pub fn project_onto(self, rhs: Self) -> Self {
                rhs * (dot(self, rhs) / dot(rhs, rhs))
            }

            /// The part of the vector that is parallel to the unit vector `rhs`.
            #[inline]
            #[must_use]
            pub fn project_onto_normalized(self, rhs: Self) -> Self {
                rhs * dot(self, rhs)
            }

            /// The part of the vector that is perpendicular to `rhs`, which must not be zero.
            #[inline]
            #[must_use]
            pub fn reject_from(self, rhs: Self) -> Self {
                self - self.project_onto(rhs)
            }

            /// The part of the vector that is perpendicular to the unit vector `rhs`.
            #[inline]
            #[must_use]
            pub fn reject_from_normalized(self, rhs: Self) -> Self {
                self - self.project_onto_normalized(rhs)
            }

            /// The direction after a bounce off a surface with the unit `normal`; see [`reflect`].
            #[inline(always)]
            #[must_use]
            pub fn reflect(self, normal: Self) -> Self {
                reflect(self, normal)
            }

            /// The direction after passing through a surface with the unit `normal`; see [`refract`].
            #[inline(always)]
            #[must_use]
            pub fn refract(self, normal: Self, eta: T) -> Self {
                refract(self, normal, eta)
            }
        }
    };
}
for_each_vector!(methods);

#[inline(always)]
fn has_direction<T: Float + Scalar>(length: T) -> bool {
    length > T::ZERO && length <= T::MAX
}

impl<T: Signed + Scalar> Vec2<T> {
    /// The vector turned a quarter turn, from the x axis towards the y axis.
    #[inline]
    #[must_use]
    pub fn perp(self) -> Self {
        Self::new((-self).y, self.x)
    }

    /// The signed area of the parallelogram that the two span: the cross product in two dimensions.
    #[inline]
    #[must_use]
    pub fn perp_dot(self, rhs: Self) -> T {
        dot(self.perp(), rhs)
    }

    /// Turns `rhs` by the angle of `self` and scales it by its length: the complex product.
    #[inline]
    #[must_use]
    pub fn rotate(self, rhs: Self) -> Self {
        rhs * self.x + rhs.perp() * self.y
    }
}

impl<T: Float + Scalar> Vec2<T> {
    /// The unit vector at `angle` radians from the x axis.
    #[inline]
    #[must_use]
    pub fn from_angle(angle: T) -> Self {
        Self::new(cos(angle), sin(angle))
    }

    /// The angle from the x axis, between −π and π.
    #[inline]
    #[must_use]
    pub fn to_angle(self) -> T {
        atan2(self.y, self.x)
    }

    /// The angle that turns this direction into that of `rhs`, between −π and π.
    #[inline]
    #[must_use]
    pub fn angle_to(self, rhs: Self) -> T {
        atan2(self.perp_dot(rhs), dot(self, rhs))
    }
}

impl<T: Float + Scalar> Vec3<T> {
    /// The vector perpendicular to both, by the right-hand rule.
    #[inline(always)]
    #[must_use]
    pub fn cross(self, rhs: Self) -> Self {
        cross(self, rhs)
    }

    /// The angle between the two directions, from 0 to π.
    #[inline]
    #[must_use]
    pub fn angle_between(self, rhs: Self) -> T {
        atan2(length(cross(self, rhs)), dot(self, rhs))
    }

    /// The vector turned by `angle` radians about the x axis, by the right-hand rule.
    #[inline]
    #[must_use]
    pub fn rotate_x(self, angle: T) -> Self {
        Mat3x3::from_rotation_x(angle) * self
    }

    /// The vector turned by `angle` radians about the y axis, by the right-hand rule.
    #[inline]
    #[must_use]
    pub fn rotate_y(self, angle: T) -> Self {
        Mat3x3::from_rotation_y(angle) * self
    }

    /// The vector turned by `angle` radians about the z axis, by the right-hand rule.
    #[inline]
    #[must_use]
    pub fn rotate_z(self, angle: T) -> Self {
        Mat3x3::from_rotation_z(angle) * self
    }

    /// The vector turned by `angle` radians about the unit vector `axis`, by the right-hand rule.
    #[inline]
    #[must_use]
    pub fn rotate_axis(self, axis: Self, angle: T) -> Self {
        Mat3x3::from_axis_angle(axis, angle) * self
    }

    /// Some vector that is perpendicular to this one, which must not be zero.
    #[inline]
    #[must_use]
    pub fn any_orthogonal_vector(self) -> Self {
        // The axis that is further from `self` cannot be parallel to it.
        cross(self, select(Self::X, Self::Y, abs(self.x) > abs(self.y)))
    }

    /// Some unit vector that is perpendicular to this one, which must not be zero.
    #[inline]
    #[must_use]
    pub fn any_orthonormal_vector(self) -> Self {
        normalize(self).any_orthonormal_pair().1
    }

    /// Two unit vectors that, followed by this unit vector, make a right-handed basis.
    #[inline]
    #[must_use]
    pub fn any_orthonormal_pair(self) -> (Self, Self) {
        // The images of two axes under the rotation that takes the nearer pole to `self`.
        let (pole, Self { x, y, z }) = (self.signum().z, self);
        let scale = -(T::from_f32(1.0) / (pole + z));
        let shared = x * y * scale;
        (
            Self::new(pole + x * x * scale, shared, -x) * pole,
            Self::new(shared, pole + y * y * scale, -y),
        )
    }
}
