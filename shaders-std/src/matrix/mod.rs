//! Matrices of two to four columns and rows.

/// Calls a macro with each matrix: its name and its transpose's, the type and length of a column,
/// those of a row, and for every column its field and position.
macro_rules! for_each_matrix {
    ($define:ident) => {
        $define! { Mat2x2 Mat2x2 Vec2 2 Vec2 2: x_axis 0 y_axis 1 }
        $define! { Mat2x3 Mat3x2 Vec3 3 Vec2 2: x_axis 0 y_axis 1 }
        $define! { Mat2x4 Mat4x2 Vec4 4 Vec2 2: x_axis 0 y_axis 1 }
        $define! { Mat3x2 Mat2x3 Vec2 2 Vec3 3: x_axis 0 y_axis 1 z_axis 2 }
        $define! { Mat3x3 Mat3x3 Vec3 3 Vec3 3: x_axis 0 y_axis 1 z_axis 2 }
        $define! { Mat3x4 Mat4x3 Vec4 4 Vec3 3: x_axis 0 y_axis 1 z_axis 2 }
        $define! { Mat4x2 Mat2x4 Vec2 2 Vec4 4: x_axis 0 y_axis 1 z_axis 2 w_axis 3 }
        $define! { Mat4x3 Mat3x4 Vec3 3 Vec4 4: x_axis 0 y_axis 1 z_axis 2 w_axis 3 }
        $define! { Mat4x4 Mat4x4 Vec4 4 Vec4 4: x_axis 0 y_axis 1 z_axis 2 w_axis 3 }
    };
}

mod basics;
#[cfg(feature = "prelude")]
mod cpu;
mod ops;
mod projection;
mod square;
mod transform;

use crate::num::{Float, Scalar};
use crate::prelude::{Vec2, Vec3, Vec4, f16};

macro_rules! matrices {
    ($($M:ident $new:ident $float:ident $half:ident $shape:literal: $Column:ident { $($axis:ident)* })*) => {$(
        #[doc = concat!("A matrix of ", $shape, ", stored column by column.")]
        ///
        /// `*` is the product of linear algebra, `m * v` transforms a column vector, and `m[i]` is a column.
        /// The default is zero, as in WGSL, and not the identity, as in glam.
        #[derive(Clone, Copy, Default, PartialEq)]
        #[cfg_attr(feature = "prelude", derive(Debug))]
        #[cfg_attr(ferroshade_gpu, intrinsic(matrix))]
        #[repr(C)]
        pub struct $M<T> {
            $(
                /// A column: where the matrix takes the unit vector along this axis.
                pub $axis: $Column<T>,
            )*
        }

        #[doc = concat!("Makes a matrix of ", $shape, " from its columns.")]
        #[cfg_attr(ferroshade_gpu, intrinsic(construct))]
        #[inline]
        #[must_use]
        pub const fn $new<T: Float + Scalar>($($axis: $Column<T>),*) -> $M<T> {
            $M { $($axis),* }
        }

        #[doc = concat!("An `f32` matrix of ", $shape, ".")]
        pub type $float = $M<f32>;
        #[doc = concat!("An `f16` matrix of ", $shape, ".")]
        pub type $half = $M<f16>;
    )*};
}

matrices! {
    Mat2x2 mat2x2 Mat2x2f Mat2x2h "2 columns and 2 rows": Vec2 { x_axis y_axis }
    Mat2x3 mat2x3 Mat2x3f Mat2x3h "2 columns and 3 rows": Vec3 { x_axis y_axis }
    Mat2x4 mat2x4 Mat2x4f Mat2x4h "2 columns and 4 rows": Vec4 { x_axis y_axis }
    Mat3x2 mat3x2 Mat3x2f Mat3x2h "3 columns and 2 rows": Vec2 { x_axis y_axis z_axis }
    Mat3x3 mat3x3 Mat3x3f Mat3x3h "3 columns and 3 rows": Vec3 { x_axis y_axis z_axis }
    Mat3x4 mat3x4 Mat3x4f Mat3x4h "3 columns and 4 rows": Vec4 { x_axis y_axis z_axis }
    Mat4x2 mat4x2 Mat4x2f Mat4x2h "4 columns and 2 rows": Vec2 { x_axis y_axis z_axis w_axis }
    Mat4x3 mat4x3 Mat4x3f Mat4x3h "4 columns and 3 rows": Vec3 { x_axis y_axis z_axis w_axis }
    Mat4x4 mat4x4 Mat4x4f Mat4x4h "4 columns and 4 rows": Vec4 { x_axis y_axis z_axis w_axis }
}
