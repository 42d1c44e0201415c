//! Functions on the bits of integers.

use crate::num::{Bitcast, Integer, ScalarOrVector};
#[cfg(feature = "prelude")]
use crate::num::{Scalar, cpu};

/// Reads the bits of `x` as another type of the same size: `bitcast::<u32>(1.0)`.
///
/// Two `f16` share 32 bits, with the first in the lower half.
#[cfg_attr(ferroshade_gpu, intrinsic(bitcast))]
#[inline]
#[must_use]
pub fn bitcast<T: ScalarOrVector>(x: impl Bitcast<T>) -> T {
    let (bits, width) = (concatenate(x), 8 * size_of::<T::Scalar>());
    T::cpu_from_fn(|i| T::Scalar::cpu_from_bits((bits >> (width * i)) as u32))
}

/// The number of zeros above the highest bit that is set: 32 for zero.
#[doc(alias = "countLeadingZeros")]
#[cfg_attr(ferroshade_gpu, intrinsic(countLeadingZeros))]
#[inline]
#[must_use]
pub fn count_leading_zeros<T: Integer>(x: T) -> T {
    map_bits(x, u32::leading_zeros)
}

/// The number of zeros below the lowest bit that is set: 32 for zero.
#[doc(alias = "countTrailingZeros")]
#[cfg_attr(ferroshade_gpu, intrinsic(countTrailingZeros))]
#[inline]
#[must_use]
pub fn count_trailing_zeros<T: Integer>(x: T) -> T {
    map_bits(x, u32::trailing_zeros)
}

/// The number of bits that are set.
#[doc(alias = "countOneBits")]
#[cfg_attr(ferroshade_gpu, intrinsic(countOneBits))]
#[inline]
#[must_use]
pub fn count_one_bits<T: Integer>(x: T) -> T {
    map_bits(x, u32::count_ones)
}

/// Mirrors the 32 bits.
#[doc(alias = "reverseBits")]
#[cfg_attr(ferroshade_gpu, intrinsic(reverseBits))]
#[inline]
#[must_use]
pub fn reverse_bits<T: Integer>(x: T) -> T {
    map_bits(x, u32::reverse_bits)
}

/// The position of the highest bit that is set, or for a negative `i32` of the highest that is clear.
///
/// If there is none, every bit of the result is set.
#[doc(alias = "firstLeadingBit")]
#[cfg_attr(ferroshade_gpu, intrinsic(firstLeadingBit))]
#[inline]
#[must_use]
pub fn first_leading_bit<T: Integer>(x: T) -> T {
    map_bits(x, |bits| {
        let negative = T::Scalar::IS_SIGNED && bits.cast_signed() < 0;
        let sought = if negative { !bits } else { bits };
        sought.checked_ilog2().unwrap_or(u32::MAX)
    })
}

/// The position of the lowest bit that is set. For zero, every bit of the result is set.
#[doc(alias = "firstTrailingBit")]
#[cfg_attr(ferroshade_gpu, intrinsic(firstTrailingBit))]
#[inline]
#[must_use]
pub fn first_trailing_bit<T: Integer>(x: T) -> T {
    map_bits(x, |bits| {
        if bits == 0 {
            u32::MAX
        } else {
            bits.trailing_zeros()
        }
    })
}

/// The `count` bits of `x` from position `offset` up, sign-extended for `i32`.
///
/// The field is cut off at bit 32. If both are constants, reaching further is a compile error.
#[doc(alias = "extractBits")]
#[cfg_attr(ferroshade_gpu, intrinsic(extractBits))]
#[inline]
#[must_use]
pub fn extract_bits<T: Integer>(x: T, offset: u32, count: u32) -> T {
    let mask = field_mask(offset, count);
    if mask == 0 {
        return T::ZERO;
    }
    (x << mask.leading_zeros()) >> mask.count_zeros()
}

/// `x` with its `count` bits from position `offset` up replaced by the lowest of `new_bits`.
///
/// The field is cut off at bit 32. If both are constants, reaching further is a compile error.
#[doc(alias = "insertBits")]
#[cfg_attr(ferroshade_gpu, intrinsic(insertBits))]
#[inline]
#[must_use]
pub fn insert_bits<T: Integer>(x: T, new_bits: T, offset: u32, count: u32) -> T {
    let mask = field_mask(offset, count);
    map_bits(x, |bits| bits & !mask) | map_bits(new_bits, |bits| bits.wrapping_shl(offset) & mask)
}

#[cfg(feature = "prelude")]
#[inline]
fn map_bits<T: Integer>(x: T, f: impl Fn(u32) -> u32) -> T {
    cpu::map(x, |x| T::Scalar::cpu_from_bits(f(x.cpu_bits())))
}

#[cfg(feature = "prelude")]
#[inline]
fn field_mask(offset: u32, count: u32) -> u32 {
    (!u32::MAX.unbounded_shl(count)).unbounded_shl(offset)
}

/// The bits of all components, with the first lowest.
#[cfg(feature = "prelude")]
#[inline]
fn concatenate<T: ScalarOrVector>(x: T) -> u128 {
    let width = 8 * size_of::<T::Scalar>();
    (0..T::COMPONENTS).fold(0, |bits, i| {
        bits | u128::from(x.cpu_component(i).cpu_bits()) << (width * i)
    })
}
