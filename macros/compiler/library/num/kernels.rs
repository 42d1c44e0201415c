//! The longer computations behind the integer methods, where one serves every width.

use crate::intrinsics::is_constant;
use crate::ops::Mul;

/// The result of an `overflowing_*` method, as the matching `checked_*` method gives it.
#[inline(always)]
pub fn checked<T>((value, overflowed): (T, bool)) -> Option<T> {
    if overflowed { None } else { Some(value) }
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
