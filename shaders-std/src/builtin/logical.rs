//! Choosing and testing, and the length of an array.

use crate::num::{Boolean, Condition, ScalarOrVector};

/// Whether every component is true.
#[cfg_attr(ferroshade_gpu, intrinsic(all))]
#[inline]
#[must_use]
pub fn all<T: Boolean>(x: T) -> bool {
    (0..T::COMPONENTS).all(|i| x.cpu_component(i))
}

/// Whether some component is true.
#[cfg_attr(ferroshade_gpu, intrinsic(any))]
#[inline]
#[must_use]
pub fn any<T: Boolean>(x: T) -> bool {
    (0..T::COMPONENTS).any(|i| x.cpu_component(i))
}

/// Chooses without branching. Note the order: the value for `false` comes first.
///
/// A vector of `bool` chooses each component by itself.
#[cfg_attr(ferroshade_gpu, intrinsic(select))]
#[inline]
#[must_use]
pub fn select<T: ScalarOrVector, C: Condition<T>>(if_false: T, if_true: T, condition: C) -> T {
    T::cpu_from_fn(|i| {
        let chosen = if condition.cpu_component(i) {
            if_true
        } else {
            if_false
        };
        chosen.cpu_component(i)
    })
}

/// The number of elements: `array.len()` as a `u32`.
#[doc(alias = "arrayLength")]
#[inline(always)]
#[must_use]
pub fn array_length<T>(array: &[T]) -> u32 {
    array.len() as u32
}
