//! The longer computations behind the integer methods, written once for all four types.

use crate::intrinsics::{convert, is_constant, min};
use crate::ops::Mul;

/// The result of an `overflowing_*` method, as the matching `checked_*` method gives it.
#[inline(always)]
pub fn checked<T>((value, overflowed): (T, bool)) -> Option<T> {
    if overflowed { None } else { Some(value) }
}

/// The upper half of the 64-bit product, from products of 16-bit halves.
#[inline(never)]
pub fn multiply_high(a: u32, b: u32) -> u32 {
    let (a_low, a_high) = (a & 0xffff, a >> 16);
    let (b_low, b_high) = (b & 0xffff, b >> 16);
    let first = a_high * b_low + ((a_low * b_low) >> 16);
    let second = a_low * b_high + (first & 0xffff);
    a_high * b_high + (first >> 16) + (second >> 16)
}

#[inline(never)]
pub fn swap_bytes(x: u32) -> u32 {
    (x << 24) | ((x & 0xff00) << 8) | ((x >> 8) & 0xff00) | (x >> 24)
}

/// The float root is within one of the answer, so one correction either way makes it exact.
#[inline(never)]
pub fn isqrt(x: u32) -> u32 {
    let estimate: u32 = min(convert((x as f32).sqrt()), 0xffff);
    let root = estimate - (estimate * estimate > x) as u32;
    root + (x - root * root > 2 * root) as u32
}

#[inline(never)]
pub fn ilog10(x: u32) -> u32 {
    let large = x >= 100_000;
    let rest = if large { x / 100_000 } else { x };
    5 * large as u32
        + (rest >= 10) as u32
        + (rest >= 100) as u32
        + (rest >= 1000) as u32
        + (rest >= 10_000) as u32
}

#[inline(never)]
pub fn ilog(x: u32, base: u32) -> u32 {
    let mut rest = x;
    let mut log = 0;
    while base >= 2 && rest >= base {
        rest /= base;
        log += 1;
    }
    log
}

/// `base` to the power of `exponent` by repeated squaring, with no loop for a small constant.
#[inline(always)]
pub fn power<T: Copy + Mul<Output = T>>(base: T, exponent: u32, one: T) -> T {
    if is_constant(exponent) && exponent < 128 {
        let x2 = base * base;
        let x4 = x2 * x2;
        let x8 = x4 * x4;
        let x16 = x8 * x8;
        let x32 = x16 * x16;
        let x64 = x32 * x32;
        let product = times_if(one, base, exponent & 1);
        let product = times_if(product, x2, exponent & 2);
        let product = times_if(product, x4, exponent & 4);
        let product = times_if(product, x8, exponent & 8);
        let product = times_if(product, x16, exponent & 16);
        let product = times_if(product, x32, exponent & 32);
        times_if(product, x64, exponent & 64)
    } else {
        power_loop(base, exponent, one)
    }
}

fn times_if<T: Mul<Output = T>>(product: T, factor: T, bit: u32) -> T {
    if bit != 0 { product * factor } else { product }
}

#[inline(never)]
fn power_loop<T: Copy + Mul<Output = T>>(base: T, exponent: u32, one: T) -> T {
    let (mut product, mut square, mut bits) = (one, base, exponent);
    while bits != 0 {
        if bits & 1 != 0 {
            product = product * square;
        }
        square = square * square;
        bits >>= 1;
    }
    product
}

/// Whether `base` to the power of `exponent` is more than `limit`.
pub fn power_exceeds(base: u32, exponent: u32, limit: u32) -> bool {
    base >= 2 && exponent > ilog(limit, base)
}
