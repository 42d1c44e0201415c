//! What matrices of every shape have.

use super::*;
use crate::builtin::transpose;
use crate::num::Matrix;
use crate::sealed::Sealed;

macro_rules! basics {
    ($M:ident $Transpose:ident $Column:ident $rows:tt $Row:ident $columns:tt: $($axis:ident $index:tt)*) => {
        impl<T: Float + Scalar> $M<T> {
            /// Zero in every element.
            pub const ZERO: Self = Self { $($axis: $Column::ZERO),* };

            /// Makes a matrix from its columns.
            #[cfg_attr(ferroshade_gpu, intrinsic(construct))]
            #[inline]
            #[must_use]
            pub const fn from_cols($($axis: $Column<T>),*) -> Self {
                Self { $($axis),* }
            }

            /// Makes a matrix from its elements, column after column.
            #[inline]
            #[must_use]
            pub const fn from_cols_array(elements: &[T; $columns * $rows]) -> Self {
                Self::from_cols($(vector_at!($Column, elements, $index * $rows)),*)
            }

            /// The elements, column after column.
            #[inline]
            #[must_use]
            pub fn to_cols_array(self) -> [T; $columns * $rows] {
                let mut elements = [T::ZERO; $columns * $rows];
                for row in 0..$rows {
                    $(elements[$index * $rows + row] = self.$axis[row];)*
                }
                elements
            }

            /// Makes a matrix from an array of columns.
            #[inline]
            #[must_use]
            pub const fn from_cols_array_2d(columns: &[[T; $rows]; $columns]) -> Self {
                Self::from_cols($($Column::from_array(columns[$index])),*)
            }

            /// The columns as arrays.
            #[inline]
            #[must_use]
            pub const fn to_cols_array_2d(self) -> [[T; $rows]; $columns] {
                [$(self.$axis.to_array()),*]
            }

            /// The column at `index`.
            #[inline(always)]
            #[must_use]
            #[track_caller]
            pub fn col(self, index: usize) -> $Column<T> {
                self[index]
            }

            /// The column at `index`, to be changed.
            #[inline(always)]
            #[track_caller]
            pub fn col_mut(&mut self, index: usize) -> &mut $Column<T> {
                &mut self[index]
            }

            /// The row at `index`.
            #[inline]
            #[must_use]
            #[track_caller]
            pub fn row(self, index: usize) -> $Row<T> {
                $Row::new($(self.$axis[index]),*)
            }

            /// Swaps rows and columns.
            #[inline(always)]
            #[must_use]
            pub fn transpose(self) -> $Transpose<T> {
                transpose(self)
            }

            /// Converts each element to `f32` or `f16`.
            #[cfg_attr(ferroshade_gpu, intrinsic(convert))]
            #[inline]
            #[must_use]
            pub fn cast<U: Float + Scalar>(self) -> $M<U> {
                $M { $($axis: self.$axis.cast()),* }
            }

            /// Whether no element is further than `max_abs_diff` from that of `rhs`.
            #[inline]
            #[must_use]
            pub fn abs_diff_eq(self, rhs: Self, max_abs_diff: T) -> bool {
                $(self.$axis.abs_diff_eq(rhs.$axis, max_abs_diff))&&*
            }

            /// Whether no element is infinite or NaN.
            #[inline]
            #[must_use]
            pub fn is_finite(self) -> bool {
                $(self.$axis.is_finite())&&*
            }
        }

        impl<T> Sealed for $M<T> {}

        impl<T: Float + Scalar> Matrix for $M<T> {
            type Scalar = T;
            type Column = $Column<T>;
            type Row = $Row<T>;
            type Transpose = $Transpose<T>;
        }

        indexing! { $M -> $Column<T>: $($axis $index)* }
    };
}

/// The vector that starts at `$at` in an array.
macro_rules! vector_at {
    (Vec2, $a:ident, $at:expr) => {
        Vec2::new($a[$at], $a[$at + 1])
    };
    (Vec3, $a:ident, $at:expr) => {
        Vec3::new($a[$at], $a[$at + 1], $a[$at + 2])
    };
    (Vec4, $a:ident, $at:expr) => {
        Vec4::new($a[$at], $a[$at + 1], $a[$at + 2], $a[$at + 3])
    };
}

for_each_matrix!(basics);
