//! `as`, to and from `f64`, and from a wide integer to `f32`.

use super::real::Real;
use super::{BIAS, SIGN_BIT};
use crate::intrinsics::{max, select};

pub(crate) fn f32_to_f64(x: f32) -> f64 {
    let magnitude = x.to_bits() & !(1 << 31);
    // A subnormal is moved up to the least exponent.
    let shift = max(magnitude.leading_zeros(), 8) - 8;
    let offset = select(
        BIAS as u32 - 127 - shift,
        0x7ff - 0xff,
        magnitude >= 0xff << 23,
    );
    let bits = (((magnitude << shift) as u64) << 29) + ((offset as u64) << 52);
    f64::signed(x.is_sign_negative(), select(bits, 0, magnitude == 0)).quieted()
}

pub(crate) fn f64_to_f32(x: f64) -> f32 {
    let sign = (x.to_bits() >> 32) as u32 & 1 << 31;
    let nan = sign | 0x7fc0_0000 | ((x.to_bits() >> 29) as u32 & 0x3f_ffff);
    f32::from_bits(select(
        Real::of(x).rounded_to_f32().to_bits(),
        nan,
        x.is_nan(),
    ))
}

pub(crate) fn u32_to_f64(x: u32) -> f64 {
    let shift = x.leading_zeros();
    // The leading bit adds one to the exponent.
    let bits = (((x << shift) as u64) << 21) + (((BIAS as u32 + 30 - shift) as u64) << 52);
    f64::from_bits(select(bits, 0, x == 0))
}

pub(crate) fn i32_to_f64(x: i32) -> f64 {
    f64::signed(x < 0, u32_to_f64(x.unsigned_abs()).to_bits())
}

fn from_64(is_negative: bool, magnitude: u64) -> Real {
    let is_long = magnitude >= SIGN_BIT;
    let kept = select(magnitude, magnitude >> 1 | magnitude & 1, is_long);
    Real::new(is_negative, 62 + is_long as i32, kept)
}

macro_rules! from_integers {
    ($($to_f64:ident $to_f32:ident: |$x:ident: $t:ident| $real:expr;)*) => {$(
        pub(crate) fn $to_f64($x: $t) -> f64 { $real.rounded() }
        pub(crate) fn $to_f32($x: $t) -> f32 { $real.rounded_to_f32() }
    )*};
}

from_integers! {
    u64_to_f64 u64_to_f32: |x: u64| from_64(false, x);
    i64_to_f64 i64_to_f32: |x: i64| from_64(x < 0, x.abs() as u64);
    u128_to_f64 u128_to_f32: |x: u128| Real::from_fixed(false, x, 0);
    i128_to_f64 i128_to_f32: |x: i128| Real::from_fixed(x < 0, x.abs() as u128, 0);
}

macro_rules! to_integers {
    ($($name:ident $t:ident $unsigned:ident;)*) => {$(
        pub(crate) fn $name(x: f64) -> $t {
            let (exponent, is_signed) = (x.biased_exponent() - BIAS, $t::MIN != 0);
            let leading = ((x.to_bits() << 11 | SIGN_BIT) as u128) << 64 >> (128 - $t::BITS);
            let magnitude = (leading as $unsigned >> ($t::BITS as i32 - 1 - exponent)) as $t;
            let is_large = exponent >= $t::BITS as i32 - is_signed as i32;
            let above = select(magnitude, $t::MAX, is_large);
            let below = if is_signed { select(0 - magnitude, $t::MIN, is_large) } else { 0 };
            select(select(above, below, x.is_sign_negative()), 0, (exponent < 0) | x.is_nan())
        }
    )*};
}

to_integers! {
    f64_to_u32 u32 u32;
    f64_to_i32 i32 u32;
    f64_to_u64 u64 u64;
    f64_to_i64 i64 u64;
    f64_to_u128 u128 u128;
    f64_to_i128 i128 u128;
}
