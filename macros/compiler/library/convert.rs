//! Conversions between types.

use crate::intrinsics::{convert, select};
use crate::num::TryFromIntError;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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

from_bool!(u32 i32 usize isize f32);

/// All integers have 32 bits, so a value is lost only if its top bit changes meaning.
macro_rules! try_from_integer {
    ($($from:ident => $($to:ident)*;)*) => {$($(
        impl TryFrom<$from> for $to {
            type Error = TryFromIntError;

            #[inline(always)]
            fn try_from(value: $from) -> Result<$to, TryFromIntError> {
                if ($from::MIN == 0) == ($to::MIN == 0) || value as i32 >= 0 {
                    Ok(value as $to)
                } else {
                    Err(TryFromIntError(()))
                }
            }
        }
    )*)*};
}

try_from_integer! {
    u32 => i32 usize isize;
    i32 => u32 usize isize;
    usize => u32 i32 isize;
    isize => u32 i32 usize;
}

macro_rules! bool_from_integer {
    ($($from:ident)*) => {$(
        impl TryFrom<$from> for bool {
            type Error = TryFromIntError;

            fn try_from(value: $from) -> Result<bool, TryFromIntError> {
                if value as u32 <= 1 { Ok(value == 1) } else { Err(TryFromIntError(())) }
            }
        }
    )*};
}

bool_from_integer!(u32 i32);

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
