//! Identity, determinant and inverse.

use super::{Mat2x2, Mat3x3, Mat4x4};
use crate::builtin::{cross, determinant, dot, transpose};
use crate::num::{Float, Scalar, SquareMatrix};
use crate::vector::{Vec2, Vec3, Vec4};

macro_rules! square {
    ($M:ident $V:ident $mul_vec:ident $mul_mat:ident: $($axis:ident $field:ident $with:ident)*) => {
        impl<T: Float + Scalar> SquareMatrix for $M<T> {}

        impl<T: Float + Scalar> $M<T> {
            /// The matrix that changes nothing.
            pub const IDENTITY: Self = Self::from_diagonal($V::ONE);

            /// The matrix with this diagonal and zero elsewhere.
            #[inline]
            #[must_use]
            pub const fn from_diagonal(diagonal: $V<T>) -> Self {
                Self::from_cols($($V::ZERO.$with(diagonal.$field)),*)
            }

            /// The elements on the diagonal.
            #[inline]
            #[must_use]
            pub const fn diagonal(self) -> $V<T> {
                $V::new($(self.$axis.$field),*)
            }

            /// The factor by which the matrix scales volumes, negative if it mirrors them.
            #[inline(always)]
            #[must_use]
            pub fn determinant(self) -> T {
                determinant(self)
            }

            /// The inverse, unless the determinant is zero.
            #[inline]
            #[must_use]
            pub fn try_inverse(self) -> Option<Self> {
                if determinant(self) == T::ZERO { None } else { Some(self.inverse()) }
            }

            /// The inverse, or zero if the determinant is zero.
            #[inline]
            #[must_use]
            pub fn inverse_or_zero(self) -> Self {
                if determinant(self) == T::ZERO { Self::ZERO } else { self.inverse() }
            }

            /// The same as `self * rhs`.
            #[inline(always)]
            #[must_use]
            pub fn $mul_vec(self, rhs: $V<T>) -> $V<T> {
                self * rhs
            }

            /// The same as `self * rhs`.
            #[inline(always)]
            #[must_use]
            pub fn $mul_mat(self, rhs: &Self) -> Self {
                self * *rhs
            }
        }
    };
}

square! { Mat2x2 Vec2 mul_vec2 mul_mat2: x_axis x with_x  y_axis y with_y }
square! { Mat3x3 Vec3 mul_vec3 mul_mat3: x_axis x with_x  y_axis y with_y  z_axis z with_z }
square! { Mat4x4 Vec4 mul_vec4 mul_mat4: x_axis x with_x  y_axis y with_y  z_axis z with_z  w_axis w with_w }

impl<T: Float + Scalar> Mat2x2<T> {
    /// The matrix that undoes this one. A determinant of zero gives no meaningful result.
    #[must_use]
    pub fn inverse(self) -> Self {
        let (a, b) = (self.x_axis, self.y_axis);
        Self::from_cols(Vec2::new(b.y, -a.y), Vec2::new(-b.x, a.x)) / determinant(self)
    }
}

impl<T: Float + Scalar> Mat3x3<T> {
    /// The matrix that undoes this one. A determinant of zero gives no meaningful result.
    #[must_use]
    pub fn inverse(self) -> Self {
        // Each row of the inverse is perpendicular to two of the columns.
        let (a, b, c) = (self.x_axis, self.y_axis, self.z_axis);
        let rows = Self::from_cols(cross(b, c), cross(c, a), cross(a, b));
        transpose(rows) / dot(rows.x_axis, a)
    }
}

impl<T: Float + Scalar> Mat4x4<T> {
    /// The matrix that undoes this one. A determinant of zero gives no meaningful result.
    #[must_use]
    pub fn inverse(self) -> Self {
        // Each row of the inverse is perpendicular to three of the columns.
        let (a, b, c, d) = (self.x_axis, self.y_axis, self.z_axis, self.w_axis);
        let (ab, cd) = (Span::of(a, b), Span::of(c, d));
        let rows = Self::from_cols(cd.normal(b), -cd.normal(a), ab.normal(d), -ab.normal(c));
        transpose(rows) / dot(rows.x_axis, a)
    }
}

/// The six 2×2 minors of two vectors of four: those without the last component, and those with it.
#[derive(Clone, Copy)]
struct Span<T> {
    without_w: Vec3<T>,
    with_w: Vec3<T>,
}

impl<T: Float + Scalar> Span<T> {
    #[inline]
    fn of(a: Vec4<T>, b: Vec4<T>) -> Self {
        Self {
            without_w: cross(a.xyz(), b.xyz()),
            with_w: a.xyz() * b.w - b.xyz() * a.w,
        }
    }

    /// A vector that is perpendicular to both and to `v`.
    #[inline]
    fn normal(self, v: Vec4<T>) -> Vec4<T> {
        (cross(v.xyz(), self.with_w) + self.without_w * v.w).extend(-dot(v.xyz(), self.without_w))
    }
}
