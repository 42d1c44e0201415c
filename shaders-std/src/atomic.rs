//! Integers that many invocations may change at once.

#[cfg(feature = "prelude")]
use std::{
    fmt::{self, Debug, Formatter},
    marker::PhantomData,
    sync::atomic::{AtomicU32, Ordering::Relaxed},
};

use crate::num::{Integer, Scalar};
#[cfg(feature = "prelude")]
use crate::{neighbours::is_helper, num::cpu};

/// An `i32` or `u32` that many invocations may change at once: WGSL's `atomic<T>`.
///
/// It lives in a storage buffer or in workgroup memory, and is changed through `&` by
/// [`atomic_add`] and its kin. Each of those is indivisible, but orders no other memory access.
#[cfg_attr(ferroshade_gpu, intrinsic(atomic))]
#[repr(transparent)]
pub struct Atomic<T> {
    #[cfg(feature = "prelude")]
    bits: AtomicU32,
    #[cfg(feature = "prelude")]
    integer: PhantomData<T>,
}

/// What [`atomic_compare_exchange_weak`] returns.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "prelude", derive(Debug))]
pub struct CompareExchangeResult<T> {
    /// What the atomic held before the call.
    pub old_value: T,
    /// Whether the new value was stored.
    pub exchanged: bool,
}

/// Reads an atomic.
#[doc(alias = "atomicLoad")]
#[cfg_attr(ferroshade_gpu, intrinsic(atomicLoad))]
#[inline]
#[must_use]
pub fn atomic_load<T: Integer + Scalar>(atomic: &Atomic<T>) -> T {
    T::cpu_from_bits(atomic.bits.load(Relaxed))
}

/// Writes an atomic.
#[doc(alias = "atomicStore")]
#[cfg_attr(ferroshade_gpu, intrinsic(atomicStore))]
#[inline]
pub fn atomic_store<T: Integer + Scalar>(atomic: &Atomic<T>, value: T) {
    if !is_helper() {
        atomic.bits.store(value.cpu_bits(), Relaxed);
    }
}

macro_rules! updates {
    ($($(#[$doc:meta])* $name:ident $wgsl:ident $combine:expr;)*) => {$(
        $(#[$doc])*
        #[cfg_attr(ferroshade_gpu, intrinsic($wgsl))]
        #[inline]
        pub fn $name<T: Integer + Scalar>(atomic: &Atomic<T>, value: T) -> T {
            if is_helper() {
                return atomic_load(atomic);
            }
            let combine = |old| $combine(T::cpu_from_bits(old), value).cpu_bits();
            T::cpu_from_bits(atomic.bits.update(Relaxed, Relaxed, combine))
        }
    )*};
}

updates! {
    /// Adds `value` to an atomic, wrapping, and returns what it held before.
    #[doc(alias = "atomicAdd")]
    atomic_add atomicAdd cpu::add;
    /// Subtracts `value` from an atomic, wrapping, and returns what it held before.
    #[doc(alias = "atomicSub")]
    atomic_sub atomicSub cpu::sub;
    /// Raises an atomic to `value` if it is less, and returns what it held before.
    #[doc(alias = "atomicMax")]
    atomic_max atomicMax cpu::max;
    /// Lowers an atomic to `value` if it is greater, and returns what it held before.
    #[doc(alias = "atomicMin")]
    atomic_min atomicMin cpu::min;
    /// Clears the bits of an atomic that `value` lacks, and returns what it held before.
    #[doc(alias = "atomicAnd")]
    atomic_and atomicAnd cpu::bitand;
    /// Sets the bits of an atomic that `value` has, and returns what it held before.
    #[doc(alias = "atomicOr")]
    atomic_or atomicOr cpu::bitor;
    /// Flips the bits of an atomic that `value` has, and returns what it held before.
    #[doc(alias = "atomicXor")]
    atomic_xor atomicXor cpu::bitxor;
    /// Stores `value` in an atomic and returns what it held before.
    #[doc(alias = "atomicExchange")]
    atomic_exchange atomicExchange (|_: T, new: T| new);
}

/// Stores `value` in an atomic if it holds `expected`.
///
/// A GPU may fail to store even then, so call this in a loop until `exchanged` is true.
#[doc(alias = "atomicCompareExchangeWeak")]
#[cfg_attr(ferroshade_gpu, intrinsic(atomicCompareExchangeWeak))]
#[inline]
pub fn atomic_compare_exchange_weak<T: Integer + Scalar>(
    atomic: &Atomic<T>,
    expected: T,
    value: T,
) -> CompareExchangeResult<T> {
    // A helper goes on as if it had stored, or a loop that retries would never end.
    let value = if is_helper() { expected } else { value };
    let result =
        atomic
            .bits
            .compare_exchange(expected.cpu_bits(), value.cpu_bits(), Relaxed, Relaxed);
    let (Ok(old) | Err(old)) = result;
    CompareExchangeResult {
        old_value: T::cpu_from_bits(old),
        exchanged: result.is_ok(),
    }
}

/// For host code only: a shader cannot make, copy or compare an atomic.
#[cfg(feature = "prelude")]
impl<T: Integer + Scalar> Atomic<T> {
    /// Makes an atomic that holds `value`.
    #[must_use]
    pub fn new(value: T) -> Self {
        Self {
            bits: AtomicU32::new(value.cpu_bits()),
            integer: PhantomData,
        }
    }

    /// The value that the atomic holds.
    #[must_use]
    pub fn into_inner(self) -> T {
        atomic_load(&self)
    }
}

#[cfg(feature = "prelude")]
impl<T> Default for Atomic<T> {
    fn default() -> Self {
        Self {
            bits: AtomicU32::new(0),
            integer: PhantomData,
        }
    }
}

#[cfg(feature = "prelude")]
impl<T: Integer + Scalar> From<T> for Atomic<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

/// The clone is a new atomic with the same value.
#[cfg(feature = "prelude")]
impl<T: Integer + Scalar> Clone for Atomic<T> {
    fn clone(&self) -> Self {
        Self::new(atomic_load(self))
    }
}

#[cfg(feature = "prelude")]
impl<T: Integer + Scalar> PartialEq for Atomic<T> {
    fn eq(&self, other: &Self) -> bool {
        atomic_load(self) == atomic_load(other)
    }
}

#[cfg(feature = "prelude")]
impl<T: Integer + Scalar> Eq for Atomic<T> {}

#[cfg(feature = "prelude")]
impl<T: Integer + Scalar + Debug> Debug for Atomic<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Atomic").field(&atomic_load(self)).finish()
    }
}

// SAFETY: the only data is an `AtomicU32`, for which zero is valid.
#[cfg(feature = "prelude")]
unsafe impl<T> bytemuck::Zeroable for Atomic<T> {}
