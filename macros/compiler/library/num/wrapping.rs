//! `Wrapping` and `Saturating`.
//!
//! `core` has one impl of each operator for each integer. Here one generic impl stands for them
//! all, which infers the same types and is less for the compiler to search.

use crate::iter::{Product, Sum};
use crate::ops::{
    Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Div, DivAssign,
    Mul, MulAssign, Neg, Not, Rem, RemAssign, Shl, ShlAssign, Shr, ShrAssign, Sub, SubAssign,
};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wrapping<T>(pub T);

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Saturating<T>(pub T);

/// The integers, and what the generic impls need of them beyond the operators.
trait Integer: Copy {
    const ZERO: Self;
    const ONE: Self;

    fn clamped_add(self, rhs: Self) -> Self;
    fn clamped_sub(self, rhs: Self) -> Self;
    fn clamped_mul(self, rhs: Self) -> Self;
    fn clamped_div(self, rhs: Self) -> Self;
}

macro_rules! integers {
    ($($t:ident)*) => {$(
        impl Integer for $t {
            const ZERO: $t = 0;
            const ONE: $t = 1;

            fn clamped_add(self, rhs: $t) -> $t { self.saturating_add(rhs) }
            fn clamped_sub(self, rhs: $t) -> $t { self.saturating_sub(rhs) }
            fn clamped_mul(self, rhs: $t) -> $t { self.saturating_mul(rhs) }
            fn clamped_div(self, rhs: $t) -> $t { self.saturating_div(rhs) }
        }

        impl Wrapping<$t> {
            pub fn reverse_bits(self) -> Self { Wrapping(self.0.reverse_bits()) }
        }

        impl Saturating<$t> {
            pub const MIN: Self = Saturating($t::MIN);
            pub const MAX: Self = Saturating($t::MAX);
            pub const BITS: u32 = $t::BITS;

            pub fn count_ones(self) -> u32 { self.0.count_ones() }
            pub fn count_zeros(self) -> u32 { self.0.count_zeros() }
            pub fn leading_zeros(self) -> u32 { self.0.leading_zeros() }
            pub fn trailing_zeros(self) -> u32 { self.0.trailing_zeros() }
            pub fn rotate_left(self, n: u32) -> Self { Saturating(self.0.rotate_left(n)) }
            pub fn rotate_right(self, n: u32) -> Self { Saturating(self.0.rotate_right(n)) }
            pub fn swap_bytes(self) -> Self { Saturating(self.0.swap_bytes()) }
            pub fn reverse_bits(self) -> Self { Saturating(self.0.reverse_bits()) }
            pub fn from_be(x: Self) -> Self { x.swap_bytes() }
            pub fn from_le(x: Self) -> Self { x }
            pub fn to_be(self) -> Self { self.swap_bytes() }
            pub fn to_le(self) -> Self { self }
            pub fn pow(self, exp: u32) -> Self { Saturating(self.0.saturating_pow(exp)) }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! by_signedness {
    ($($signed:ident $unsigned:ident),*) => {$(
        impl Saturating<$signed> {
            pub fn abs(self) -> Self { Saturating(self.0.saturating_abs()) }
            pub fn signum(self) -> Self { Saturating(self.0.signum()) }
            pub fn is_positive(self) -> bool { self.0 > 0 }
            pub fn is_negative(self) -> bool { self.0 < 0 }
        }

        impl Saturating<$unsigned> {
            pub fn is_power_of_two(self) -> bool { self.0.is_power_of_two() }
        }
    )*};
}

by_signedness!(i8 u8, i16 u16, i32 u32, i64 u64, i128 u128, isize usize);

/// An operator for values and references on either side. `$inner` is the method of `T` to apply.
macro_rules! binary {
    ($W:ident: $($Op:ident $method:ident $Assign:ident $assign:ident = $inner:ident;)*) => {$(
        binary!(@value $W $Op $method $inner:
            $W<T>, $W<T>; $W<T>, &$W<T>; &$W<T>, $W<T>; &$W<T>, &$W<T>;);
        binary!(@assign $W $Op $Assign $assign $inner:
            $W<T>, |rhs| rhs.0; &$W<T>, |rhs| rhs.0; T, |rhs| rhs; &T, |rhs| *rhs;);
    )*};
    (@value $W:ident $Op:ident $method:ident $inner:ident: $($Left:ty, $Right:ty;)*) => {$(
        impl<T: Integer + $Op<Output = T>> $Op<$Right> for $Left {
            type Output = $W<T>;
            fn $method(self, rhs: $Right) -> $W<T> { $W(T::$inner(self.0, rhs.0)) }
        }
    )*};
    (@assign $W:ident $Op:ident $Assign:ident $assign:ident $inner:ident:
        $($Right:ty, |$rhs:ident| $value:expr;)*) => {$(
        impl<T: Integer + $Op<Output = T>> $Assign<$Right> for $W<T> {
            fn $assign(&mut self, $rhs: $Right) { self.0 = T::$inner(self.0, $value); }
        }
    )*};
}

/// The two types differ only in the operators that can overflow.
macro_rules! operators {
    ($W:ident: $add:ident $sub:ident $mul:ident $div:ident) => {
        binary! {
            $W:
            Add add AddAssign add_assign = $add;
            Sub sub SubAssign sub_assign = $sub;
            Mul mul MulAssign mul_assign = $mul;
            Div div DivAssign div_assign = $div;
            Rem rem RemAssign rem_assign = rem;
            BitAnd bitand BitAndAssign bitand_assign = bitand;
            BitOr bitor BitOrAssign bitor_assign = bitor;
            BitXor bitxor BitXorAssign bitxor_assign = bitxor;
        }
    };
}

operators!(Wrapping: add sub mul div);
operators!(Saturating: clamped_add clamped_sub clamped_mul clamped_div);

macro_rules! shifts {
    ($($Op:ident $method:ident $Assign:ident $assign:ident $Count:ty;)*) => {$(
        impl<'a, T: $Op<$Count, Output = T>> $Op<$Count> for Wrapping<T> {
            type Output = Wrapping<T>;
            fn $method(self, rhs: $Count) -> Wrapping<T> { Wrapping(T::$method(self.0, rhs)) }
        }

        impl<'a, T: $Op<$Count, Output = T>> $Op<$Count> for &Wrapping<T> {
            type Output = Wrapping<T>;
            fn $method(self, rhs: $Count) -> Wrapping<T> { Wrapping(T::$method(self.0, rhs)) }
        }

        impl<'a, T: $Op<$Count, Output = T>> $Assign<$Count> for Wrapping<T> {
            fn $assign(&mut self, rhs: $Count) { self.0 = T::$method(self.0, rhs); }
        }
    )*};
}

shifts! {
    Shl shl ShlAssign shl_assign usize;
    Shl shl ShlAssign shl_assign &'a usize;
    Shr shr ShrAssign shr_assign usize;
    Shr shr ShrAssign shr_assign &'a usize;
}

macro_rules! unary_and_folds {
    ($($W:ident $Operand:ty, $subtract:ident;)*) => {$(
        impl<'a, T: Integer + Sub<Output = T>> Neg for $Operand {
            type Output = $W<T>;
            fn neg(self) -> $W<T> { $W(T::$subtract(T::ZERO, self.0)) }
        }

        impl<'a, T: Not<Output = T>> Not for $Operand {
            type Output = $W<T>;
            fn not(self) -> $W<T> { $W(!self.0) }
        }

        impl<'a, T: Integer + Add<Output = T>> Sum<$Operand> for $W<T> {
            fn sum<I: Iterator<Item = $Operand>>(iter: I) -> $W<T> {
                iter.fold($W(T::ZERO), |sum, item| sum + item)
            }
        }

        impl<'a, T: Integer + Mul<Output = T>> Product<$Operand> for $W<T> {
            fn product<I: Iterator<Item = $Operand>>(iter: I) -> $W<T> {
                iter.fold($W(T::ONE), |product, item| product * item)
            }
        }
    )*};
}

unary_and_folds! {
    Wrapping Wrapping<T>, sub;
    Wrapping &'a Wrapping<T>, sub;
    Saturating Saturating<T>, clamped_sub;
    Saturating &'a Saturating<T>, clamped_sub;
}
