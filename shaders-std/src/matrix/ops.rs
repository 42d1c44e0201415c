//! The operators of matrices.

use core::iter::{Product, Sum};
use core::ops::Neg;

use super::*;

macro_rules! folds {
    ($M:ident $Fold:ident $fold:ident $start:ident $op:tt) => {
        impl<T: Float + Scalar> $Fold for $M<T> {
            #[inline]
            fn $fold<I: Iterator<Item = Self>>(iter: I) -> Self {
                iter.fold(Self::$start, |total, item| total $op item)
            }
        }

        impl<'a, T: Float + Scalar> $Fold<&'a $M<T>> for $M<T> {
            #[inline]
            fn $fold<I: Iterator<Item = &'a Self>>(iter: I) -> Self {
                iter.fold(Self::$start, |total, item| total $op *item)
            }
        }
    };
}

folds! { Mat2x2 Product product IDENTITY * }
folds! { Mat3x3 Product product IDENTITY * }
folds! { Mat4x4 Product product IDENTITY * }

macro_rules! operators {
    (
        $M:ident $Transpose:ident $Column:ident $rows:tt $Row:ident $columns:tt:
        x_axis 0 $($axis:ident $index:tt)*
    ) => {
        operator! {
            @add [T: Float + Scalar] Add add (a: $M<T>, b: $M<T>) -> $M<T> {
                $M::from_cols(a.x_axis + b.x_axis, $(a.$axis + b.$axis),*)
            }
        }
        operator! {
            @sub [T: Float + Scalar] Sub sub (a: $M<T>, b: $M<T>) -> $M<T> {
                $M::from_cols(a.x_axis - b.x_axis, $(a.$axis - b.$axis),*)
            }
        }
        operator! {
            @mul [T: Float + Scalar] Mul mul (m: $M<T>, s: T) -> $M<T> {
                $M::from_cols(m.x_axis * s, $(m.$axis * s),*)
            }
        }
        scalar_operator! { @mul [] Mul mul (s: f32, m: $M<f32>) -> $M<f32> { m * s } }
        scalar_operator! { @mul [] Mul mul (s: f16, m: $M<f16>) -> $M<f16> { m * s } }
        operator! {
            [T: Float + Scalar] Div div (m: $M<T>, s: T) -> $M<T> {
                $M::from_cols(m.x_axis / s, $(m.$axis / s),*)
            }
        }
        operator! {
            @mul [T: Float + Scalar] Mul mul (m: $M<T>, v: $Row<T>) -> $Column<T> {
                m.x_axis * v.x $(+ m.$axis * v[$index])*
            }
        }
        operator! {
            @mul [T: Float + Scalar] Mul mul (v: $Column<T>, m: $M<T>) -> $Row<T> {
                $Row::new(v.dot(m.x_axis), $(v.dot(m.$axis)),*)
            }
        }
        derived_operators! {
            $M: Add add AddAssign add_assign  Sub sub SubAssign sub_assign
            Mul mul MulAssign mul_assign  Div div DivAssign div_assign
        }
        folds! { $M Sum sum ZERO + }

        impl<T: Float + Scalar> Neg for $M<T> {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                self * T::NEG_ONE
            }
        }

        impl<T: Float + Scalar> Neg for &$M<T> {
            type Output = $M<T>;

            #[inline]
            fn neg(self) -> $M<T> {
                -*self
            }
        }
    };
}
for_each_matrix!(operators);

/// The products whose right operand, and so whose result, has these columns.
macro_rules! products {
    ($columns:tt $($A:ident * $B:ident = $Product:ident,)*) => {
        $(products! { @one $A $B $Product $columns })*
    };
    (@one $A:ident $B:ident $Product:ident [$($axis:ident)*]) => {
        operator! {
            @mul [T: Float + Scalar] Mul mul (a: $A<T>, b: $B<T>) -> $Product<T> {
                $Product::from_cols($(a * b.$axis),*)
            }
        }
    };
}

products! {
    [x_axis y_axis]
    Mat2x2 * Mat2x2 = Mat2x2, Mat2x3 * Mat2x2 = Mat2x3, Mat2x4 * Mat2x2 = Mat2x4,
    Mat3x2 * Mat2x3 = Mat2x2, Mat3x3 * Mat2x3 = Mat2x3, Mat3x4 * Mat2x3 = Mat2x4,
    Mat4x2 * Mat2x4 = Mat2x2, Mat4x3 * Mat2x4 = Mat2x3, Mat4x4 * Mat2x4 = Mat2x4,
}

products! {
    [x_axis y_axis z_axis]
    Mat2x2 * Mat3x2 = Mat3x2, Mat2x3 * Mat3x2 = Mat3x3, Mat2x4 * Mat3x2 = Mat3x4,
    Mat3x2 * Mat3x3 = Mat3x2, Mat3x3 * Mat3x3 = Mat3x3, Mat3x4 * Mat3x3 = Mat3x4,
    Mat4x2 * Mat3x4 = Mat3x2, Mat4x3 * Mat3x4 = Mat3x3, Mat4x4 * Mat3x4 = Mat3x4,
}

products! {
    [x_axis y_axis z_axis w_axis]
    Mat2x2 * Mat4x2 = Mat4x2, Mat2x3 * Mat4x2 = Mat4x3, Mat2x4 * Mat4x2 = Mat4x4,
    Mat3x2 * Mat4x3 = Mat4x2, Mat3x3 * Mat4x3 = Mat4x3, Mat3x4 * Mat4x3 = Mat4x4,
    Mat4x2 * Mat4x4 = Mat4x2, Mat4x3 * Mat4x4 = Mat4x3, Mat4x4 * Mat4x4 = Mat4x4,
}
