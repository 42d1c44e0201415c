//! Matrices of two to four columns and rows.

use crate::prelude::{Vec2, Vec3, Vec4, f16};

macro_rules! matrices {
    ($($M:ident $float:ident $half:ident $shape:literal: $Column:ident { $($axis:ident)* })*) => {$(
        #[doc = concat!("A matrix of ", $shape, ", stored column by column.")]
        ///
        /// `*` is the product of linear algebra, `m * v` transforms a column vector, and `m[i]` is a column.
        #[derive(Clone, Copy, PartialEq)]
        #[cfg_attr(feature = "prelude", derive(Debug))]
        #[cfg_attr(ferroshade_gpu, intrinsic(matrix))]
        #[repr(C)]
        pub struct $M<T> {
            $(
                /// A column: where the matrix takes the unit vector along this axis.
                pub $axis: $Column<T>,
            )*
        }

        #[doc = concat!("An `f32` matrix of ", $shape, ".")]
        pub type $float = $M<f32>;
        #[doc = concat!("An `f16` matrix of ", $shape, ".")]
        pub type $half = $M<f16>;
    )*};
}

matrices! {
    Mat2x2 Mat2x2f Mat2x2h "2 columns and 2 rows": Vec2 { x_axis y_axis }
    Mat2x3 Mat2x3f Mat2x3h "2 columns and 3 rows": Vec3 { x_axis y_axis }
    Mat2x4 Mat2x4f Mat2x4h "2 columns and 4 rows": Vec4 { x_axis y_axis }
    Mat3x2 Mat3x2f Mat3x2h "3 columns and 2 rows": Vec2 { x_axis y_axis z_axis }
    Mat3x3 Mat3x3f Mat3x3h "3 columns and 3 rows": Vec3 { x_axis y_axis z_axis }
    Mat3x4 Mat3x4f Mat3x4h "3 columns and 4 rows": Vec4 { x_axis y_axis z_axis }
    Mat4x2 Mat4x2f Mat4x2h "4 columns and 2 rows": Vec2 { x_axis y_axis z_axis w_axis }
    Mat4x3 Mat4x3f Mat4x3h "4 columns and 3 rows": Vec3 { x_axis y_axis z_axis w_axis }
    Mat4x4 Mat4x4f Mat4x4h "4 columns and 4 rows": Vec4 { x_axis y_axis z_axis w_axis }
}
