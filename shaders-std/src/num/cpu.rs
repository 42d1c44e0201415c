//! WGSL's arithmetic on the CPU, and helpers that apply it to each component.
//!
//! An `f16` is computed as an `f32` and rounded once. Integers are computed on their bits, so that
//! debug and release builds agree.

use super::{Scalar, ScalarOrVector};

macro_rules! wrapping {
    ($($name:ident $op:tt $wrapping:ident)*) => {$(
        #[inline(always)]
        pub(crate) fn $name<T: Scalar>(a: T, b: T) -> T {
            if T::IS_FLOAT {
                T::from_f32(a.to_f32() $op b.to_f32())
            } else {
                T::cpu_from_bits(a.cpu_bits().$wrapping(b.cpu_bits()))
            }
        }
    )*};
}
wrapping! { add + wrapping_add sub - wrapping_sub mul * wrapping_mul }

macro_rules! bitwise {
    ($($name:ident $op:tt)*) => {$(
        #[inline(always)]
        pub(crate) fn $name<T: Scalar>(a: T, b: T) -> T {
            T::cpu_from_bits(a.cpu_bits() $op b.cpu_bits())
        }
    )*};
}
bitwise! { bitand & bitor | bitxor ^ }

/// Where integer division has no answer, WGSL divides by one instead.
#[inline(always)]
pub(crate) fn div<T: Scalar>(a: T, b: T) -> T {
    if T::IS_FLOAT {
        T::from_f32(a.to_f32() / b.to_f32())
    } else if T::IS_SIGNED {
        signed(a).checked_div(signed(b)).map_or(a, from_signed)
    } else {
        a.cpu_bits()
            .checked_div(b.cpu_bits())
            .map_or(a, T::cpu_from_bits)
    }
}

#[inline(always)]
pub(crate) fn rem<T: Scalar>(a: T, b: T) -> T {
    if T::IS_FLOAT {
        T::from_f32(a.to_f32() % b.to_f32())
    } else if b == T::ZERO {
        T::ZERO
    } else {
        sub(a, mul(div(a, b), b))
    }
}

#[inline(always)]
pub(crate) fn neg<T: Scalar>(a: T) -> T {
    if T::IS_FLOAT {
        T::from_f32(-a.to_f32())
    } else {
        sub(T::ZERO, a)
    }
}

#[inline(always)]
pub(crate) fn shl<T: Scalar>(a: T, count: u32) -> T {
    T::cpu_from_bits(a.cpu_bits().wrapping_shl(count))
}

#[inline(always)]
pub(crate) fn shr<T: Scalar>(a: T, count: u32) -> T {
    if T::IS_SIGNED {
        from_signed(signed(a).wrapping_shr(count))
    } else {
        T::cpu_from_bits(a.cpu_bits().wrapping_shr(count))
    }
}

/// The lesser value. A NaN gives way to the other operand.
#[inline(always)]
pub(crate) fn min<T: Scalar>(a: T, b: T) -> T {
    if b < a || is_nan(a) { b } else { a }
}

/// The greater value. A NaN gives way to the other operand.
#[inline(always)]
pub(crate) fn max<T: Scalar>(a: T, b: T) -> T {
    if b > a || is_nan(a) { b } else { a }
}

#[inline(always)]
pub(crate) fn convert<T: Scalar, U: Scalar>(value: T) -> U {
    if T::IS_FLOAT || U::IS_FLOAT {
        U::from_f32(value.to_f32())
    } else {
        U::cpu_from_bits(value.cpu_bits())
    }
}

#[inline(always)]
fn is_nan<T: Scalar>(value: T) -> bool {
    T::IS_FLOAT && value.to_f32().is_nan()
}

#[inline(always)]
fn signed<T: Scalar>(value: T) -> i32 {
    value.cpu_bits().cast_signed()
}

#[inline(always)]
fn from_signed<T: Scalar>(value: i32) -> T {
    T::cpu_from_bits(value.cast_unsigned())
}

/// Applies `f` to each component.
#[inline]
pub(crate) fn map<T: ScalarOrVector>(a: T, f: impl Fn(T::Scalar) -> T::Scalar) -> T {
    T::cpu_from_fn(|i| f(a.cpu_component(i)))
}

/// Applies `f` to each pair of components.
#[inline]
pub(crate) fn zip<T: ScalarOrVector>(
    a: T,
    b: T,
    f: impl Fn(T::Scalar, T::Scalar) -> T::Scalar,
) -> T {
    T::cpu_from_fn(|i| f(a.cpu_component(i), b.cpu_component(i)))
}

/// Makes each component from an `f32`.
#[inline]
pub(crate) fn from_floats<T: ScalarOrVector>(component: impl Fn(usize) -> f32) -> T {
    T::cpu_from_fn(|i| T::Scalar::from_f32(component(i)))
}

/// Component `index` as an `f32`. A scalar stands for every component.
#[inline(always)]
pub(crate) fn float<T: ScalarOrVector>(value: T, index: usize) -> f32 {
    value.cpu_component(index).to_f32()
}

#[cold]
#[track_caller]
pub(crate) fn out_of_bounds(len: usize, index: usize) -> ! {
    panic!("index out of bounds: the len is {len} but the index is {index}")
}
