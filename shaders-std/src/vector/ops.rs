//! The operators of vectors.

use core::iter::{Product, Sum};
use core::ops::{Neg, Not};

use super::{Vec2, Vec3, Vec4};
#[cfg(feature = "prelude")]
use crate::num::cpu;
use crate::num::{Integer, Number, Scalar, Signed};
use crate::prelude::f16;

/// WGSL's arithmetic operators take a scalar on either side as it is.
macro_rules! arithmetic {
    ($V:ident $Op:ident $op:ident $($field:ident)*) => {
        operator! {
            @$op [T: Number + Scalar] $Op $op (a: $V<T>, b: $V<T>) -> $V<T> {
                $V { $($field: cpu::$op(a.$field, b.$field)),* }
            }
        }
        operator! {
            @$op [T: Number + Scalar] $Op $op (a: $V<T>, b: T) -> $V<T> {
                $V { $($field: cpu::$op(a.$field, b)),* }
            }
        }
        arithmetic! { @left $V $Op $op: f32 f16 i32 u32 }
    };
    (@left $V:ident $Op:ident $op:ident: $($S:ident)*) => {$(
        scalar_operator! {
            @$op [] $Op $op (a: $S, b: $V<$S>) -> $V<$S> { core::ops::$Op::$op($V::splat(a), b) }
        }
    )*};
}

/// WGSL's bit operators want two vectors. `$for_bool` is the one that does the job for `bool`.
macro_rules! bitwise {
    ($V:ident $Op:ident $op:ident $for_bool:ident) => {
        bitwise! { @both $V $Op $op $op [T: Integer + Scalar] T }
        bitwise! { @both $V $Op $op $for_bool [] bool }
        bitwise! { @left $V $Op $op: i32 u32 bool }
    };
    (@both $V:ident $Op:ident $op:ident $intrinsic:ident $generics:tt $T:ident) => {
        operator! {
            @$intrinsic $generics $Op $op (a: $V<$T>, b: $V<$T>) -> $V<$T> { cpu::zip(a, b, cpu::$op) }
        }
        operator! {
            $generics $Op $op (a: $V<$T>, b: $T) -> $V<$T> { core::ops::$Op::$op(a, $V::splat(b)) }
        }
    };
    (@left $V:ident $Op:ident $op:ident: $($S:ident)*) => {$(
        operator! {
            [] $Op $op (a: $S, b: $V<$S>) -> $V<$S> { core::ops::$Op::$op($V::splat(a), b) }
        }
    )*};
}

/// WGSL shifts by a vector of `u32`; any integer will do here, as in Rust.
macro_rules! shift {
    ($V:ident $Op:ident $op:ident $by_vector:ident $($field:ident)*) => {
        impl<T: Integer + Scalar> $V<T> {
            #[cfg_attr(ferroshade_gpu, intrinsic($op))]
            #[inline]
            fn $by_vector(self, count: $V<u32>) -> Self {
                $V { $($field: cpu::$op(self.$field, count.$field)),* }
            }
        }

        // One impl for both scalars, so that the type of `v >> 2` is known before that of `2` is.
        impl<T: Integer + Scalar, U: Integer + Scalar> core::ops::$Op<U> for $V<T> {
            type Output = Self;

            #[inline(always)]
            fn $op(self, count: U) -> Self {
                self.$by_vector($V::splat(count).convert())
            }
        }

        operator! {
            [T: Integer + Scalar, U: Integer + Scalar] $Op $op (a: $V<T>, b: $V<U>) -> $V<T> {
                a.$by_vector(b.convert())
            }
        }
        shift! { @left $V $Op $op $by_vector: i32 u32 }
    };
    (@left $V:ident $Op:ident $op:ident $by_vector:ident: $($S:ident)*) => {$(
        operator! {
            [U: Integer + Scalar] $Op $op (a: $S, b: $V<U>) -> $V<$S> {
                $V::splat(a).$by_vector(b.convert())
            }
        }
    )*};
}

macro_rules! unary {
    ($V:ident $Op:ident $op:ident [$($generics:tt)*] $T:ident $each:expr) => {
        impl<$($generics)*> $Op for $V<$T> {
            type Output = Self;

            #[cfg_attr(ferroshade_gpu, intrinsic($op))]
            #[inline]
            fn $op(self) -> Self {
                self.map($each)
            }
        }

        impl<$($generics)*> $Op for &$V<$T> {
            type Output = $V<$T>;

            #[inline]
            fn $op(self) -> $V<$T> {
                $Op::$op(*self)
            }
        }
    };
}

macro_rules! fold {
    ($V:ident $Fold:ident $fold:ident $start:ident $op:tt) => {
        impl<T: Number + Scalar> $Fold for $V<T> {
            #[inline]
            fn $fold<I: Iterator<Item = Self>>(iter: I) -> Self {
                iter.fold(Self::$start, |total, item| total $op item)
            }
        }

        impl<'a, T: Number + Scalar> $Fold<&'a $V<T>> for $V<T> {
            #[inline]
            fn $fold<I: Iterator<Item = &'a Self>>(iter: I) -> Self {
                iter.fold(Self::$start, |total, item| total $op *item)
            }
        }
    };
}

macro_rules! operators {
    ($V:ident $n:tt $($field:ident $index:tt)*) => {
        arithmetic! { $V Add add $($field)* }
        arithmetic! { $V Sub sub $($field)* }
        arithmetic! { $V Mul mul $($field)* }
        arithmetic! { $V Div div $($field)* }
        arithmetic! { $V Rem rem $($field)* }
        bitwise! { $V BitAnd bitand bitand }
        bitwise! { $V BitOr bitor bitor }
        bitwise! { $V BitXor bitxor ne }
        shift! { $V Shl shl shift_left $($field)* }
        shift! { $V Shr shr shift_right $($field)* }
        derived_operators! {
            $V: Add add AddAssign add_assign  Sub sub SubAssign sub_assign
            Mul mul MulAssign mul_assign  Div div DivAssign div_assign  Rem rem RemAssign rem_assign
            BitAnd bitand BitAndAssign bitand_assign  BitOr bitor BitOrAssign bitor_assign
            BitXor bitxor BitXorAssign bitxor_assign
            Shl shl ShlAssign shl_assign  Shr shr ShrAssign shr_assign
        }
        unary! { $V Neg neg [T: Signed + Scalar] T cpu::neg }
        unary! { $V Not not [T: Integer + Scalar] T Not::not }
        unary! { $V Not not [] bool Not::not }
        fold! { $V Sum sum ZERO + }
        fold! { $V Product product ONE * }
        indexing! { $V -> T: $($field $index)* }
    };
}
for_each_vector!(operators);
