//! Conversions between types.

use crate::intrinsics::{convert, select};
use crate::num::TryFromIntError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Infallible {}

pub fn identity<T>(x: T) -> T {
    x
}

pub trait From<T>: Sized {
    fn from(value: T) -> Self;
}

pub trait Into<T>: Sized {
    fn into(self) -> T;
}

pub trait TryFrom<T>: Sized {
    type Error;

    fn try_from(value: T) -> Result<Self, Self::Error>;
}

pub trait TryInto<T>: Sized {
    type Error;

    fn try_into(self) -> Result<T, Self::Error>;
}

pub trait AsRef<T: ?Sized> {
    fn as_ref(&self) -> &T;
}

pub trait AsMut<T: ?Sized> {
    fn as_mut(&mut self) -> &mut T;
}

impl<T> From<T> for T {
    fn from(value: T) -> T {
        value
    }
}

impl<T, U: From<T>> Into<U> for T {
    fn into(self) -> U {
        U::from(self)
    }
}

impl<T, U: Into<T>> TryFrom<U> for T {
    type Error = Infallible;

    fn try_from(value: U) -> Result<T, Infallible> {
        Ok(<U as Into<T>>::into(value))
    }
}

impl<T, U: TryFrom<T>> TryInto<U> for T {
    type Error = <U as TryFrom<T>>::Error;

    fn try_into(self) -> Result<U, <U as TryFrom<T>>::Error> {
        <U as TryFrom<T>>::try_from(self)
    }
}

impl<T: ?Sized + AsRef<U>, U: ?Sized> AsRef<U> for &T {
    fn as_ref(&self) -> &U {
        <T as AsRef<U>>::as_ref(&**self)
    }
}

impl<T: ?Sized + AsRef<U>, U: ?Sized> AsRef<U> for &mut T {
    fn as_ref(&self) -> &U {
        <T as AsRef<U>>::as_ref(&**self)
    }
}

impl<T: ?Sized + AsMut<U>, U: ?Sized> AsMut<U> for &mut T {
    fn as_mut(&mut self) -> &mut U {
        <T as AsMut<U>>::as_mut(&mut **self)
    }
}

macro_rules! from_bool {
    ($($t:ident)*) => {$(
        impl From<bool> for $t {
            fn from(value: bool) -> $t {
                value as u32 as $t
            }
        }
    )*};
}

from_bool!(f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! lossless {
    ($($from:ident => $($to:ident)*;)*) => {$($(
        impl From<$from> for $to {
            fn from(value: $from) -> $to {
                value as $to
            }
        }
    )*)*};
}

lossless! {
    u8 => u16 u32 u64 u128 usize i16 i32 i64 i128 isize f32 f64 char;
    u16 => u32 u64 u128 usize i32 i64 i128 f32 f64;
    u32 => u64 u128 i64 i128 f64;
    u64 => u128 i128;
    i8 => i16 i32 i64 i128 isize f32 f64;
    i16 => i32 i64 i128 isize f32 f64;
    i32 => i64 i128 f64;
    i64 => i128;
    f32 => f64;
    char => u32 u64 u128;
}

macro_rules! try_from_integer {
    ($($from:ident => $($to:ident)*;)*) => {$($(
        impl TryFrom<$from> for $to {
            type Error = TryFromIntError;

            #[inline(always)]
            fn try_from(value: $from) -> Result<$to, TryFromIntError> {
                let same_sign = ($from::MIN == 0) == ($to::MIN == 0);
                if $from::BITS == 32 && $to::BITS == 32 {
                    // A value is lost only if its top bit changes meaning.
                    if same_sign || value as i32 >= 0 {
                        Ok(value as $to)
                    } else {
                        Err(TryFromIntError(()))
                    }
                } else if value as $to as $from == value && (same_sign || (value >= 0) & (value as $to >= 0)) {
                    Ok(value as $to)
                } else {
                    Err(TryFromIntError(()))
                }
            }
        }
    )*)*};
}

try_from_integer! {
    u8 => i8;
    u16 => u8 i8 i16 isize;
    u32 => u8 u16 usize i8 i16 i32 isize;
    u64 => u8 u16 u32 usize i8 i16 i32 i64 isize;
    u128 => u8 u16 u32 u64 usize i8 i16 i32 i64 i128 isize;
    usize => u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 isize;
    i8 => u8 u16 u32 u64 u128 usize;
    i16 => u8 u16 u32 u64 u128 usize i8;
    i32 => u8 u16 u32 u64 u128 usize i8 i16 isize;
    i64 => u8 u16 u32 u64 u128 usize i8 i16 i32 isize;
    i128 => u8 u16 u32 u64 u128 usize i8 i16 i32 i64 isize;
    isize => u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128;
}

macro_rules! bool_from_integer {
    ($($from:ident $unsigned:ident),*) => {$(
        impl TryFrom<$from> for bool {
            type Error = TryFromIntError;

            fn try_from(value: $from) -> Result<bool, TryFromIntError> {
                if value as $unsigned <= 1 { Ok(value == 1) } else { Err(TryFromIntError(())) }
            }
        }
    )*};
}

bool_from_integer! {
    u8 u8, u16 u16, u32 u32, u64 u64, u128 u128, i8 u8, i16 u16, i32 u32, i64 u64, i128 u128
}

/// `x as u32`. WGSL saturates at the largest `f32` that fits, and leaves NaN open.
#[inline(never)]
fn f32_to_u32(x: f32) -> u32 {
    select(select(0, convert(x), x > 0.0), u32::MAX, x >= 4294967296.0)
}

/// `x as i32`.
#[inline(never)]
fn f32_to_i32(x: f32) -> i32 {
    select(
        select(convert(x), 0, x.is_nan()),
        i32::MAX,
        x >= 2147483648.0,
    )
}

pub trait FloatToInt<Int> {
    fn __cast(self) -> Int;
}

macro_rules! float_to_int {
    ($($t:ident)*) => {$(
        impl FloatToInt<$t> for f32 {
            fn __cast(self) -> $t { self as $t }
        }

        impl FloatToInt<$t> for f64 {
            fn __cast(self) -> $t { self as $t }
        }
    )*};
}

float_to_int!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
