//! Integers that many invocations may change at once.

/// An `i32` or `u32` that many invocations may change at once.
#[cfg_attr(ferroshade_gpu, intrinsic(atomic))]
#[derive(Default)]
#[repr(transparent)]
pub struct Atomic<T> {
    bits: core::sync::atomic::AtomicU32,
    integer: core::marker::PhantomData<T>,
}
