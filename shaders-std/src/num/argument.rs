//! Traits that stand for the overloads of one argument.

use super::{Boolean, Integer, Scalar, ScalarOrVector};
use crate::prelude::{Atomic, Vec2, Vec3, Vec4, f16};
use crate::sealed::{Loadable, Sealed, SealedFor, Word};

/// What can number a mip level, a layer, a texel or an invocation: `i32`, `u32` or `usize`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be used as an index here",
    label = "expected `i32`, `u32` or `usize`"
)]
pub trait AsIndex: Sealed + Copy {
    /// Converts to `u32`, as by `as`.
    fn to_u32(self) -> u32;

    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    fn cpu_index(self) -> i64;
}

impl Sealed for usize {}

macro_rules! indices {
    ($($T:ident)*) => {$(
        impl AsIndex for $T {
            #[inline(always)]
            fn to_u32(self) -> u32 {
                self as u32
            }

            #[cfg(feature = "prelude")]
            #[inline]
            fn cpu_index(self) -> i64 {
                self as i64
            }
        }
    )*};
}
indices! { i32 u32 usize }

/// `T` itself or the scalar that it is made of: the weight of [`mix`](crate::prelude::mix).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither `{T}` nor its component type",
    label = "expected `{T}` or one of its components"
)]
pub trait SelfOrScalar<T>: ScalarOrVector + SealedFor<T> {}
impl<T: ScalarOrVector> SelfOrScalar<T> for T {}

/// What can choose between two values of `T`: a `bool`, or a `bool` for each component.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot choose between two values of `{T}`",
    label = "expected `bool`, or a vector of `bool` of the same length"
)]
pub trait Condition<T>: Boolean + SealedFor<T> {}
impl<T: ScalarOrVector> Condition<T> for bool {}

/// The types whose bits [`bitcast`](crate::prelude::bitcast) can read as a `T`.
#[diagnostic::on_unimplemented(
    message = "WGSL has no `bitcast` from `{Self}` to `{T}`",
    note = "both types have to be numbers or vectors of numbers, and of the same size"
)]
pub trait Bitcast<T>: ScalarOrVector + SealedFor<T> {}

impl Word for f32 {}
impl Word for i32 {}
impl Word for u32 {}

#[diagnostic::do_not_recommend]
impl<A: Word, B: Word> Bitcast<B> for A {}
#[diagnostic::do_not_recommend]
impl<A: Word> Bitcast<Vec2<f16>> for A {}
#[diagnostic::do_not_recommend]
impl<B: Word> Bitcast<B> for Vec2<f16> {}
#[diagnostic::do_not_recommend]
impl<A: Word> Bitcast<Vec4<f16>> for Vec2<A> {}
#[diagnostic::do_not_recommend]
impl<B: Word> Bitcast<Vec2<B>> for Vec4<f16> {}
#[diagnostic::do_not_recommend]
impl Bitcast<f16> for f16 {}

macro_rules! vector {
    ($V:ident $($rest:tt)*) => {
        impl<T: Scalar> SelfOrScalar<$V<T>> for T {}
        impl<T: Scalar> Condition<$V<T>> for $V<bool> {}
        #[diagnostic::do_not_recommend]
        impl<A: Word, B: Word> Bitcast<$V<B>> for $V<A> {}
        #[diagnostic::do_not_recommend]
        impl Bitcast<$V<f16>> for $V<f16> {}
    };
}
for_each_vector!(vector);

/// What [`workgroup_uniform_load`](crate::prelude::workgroup_uniform_load) can read: any `Copy` type, or an atomic.
#[diagnostic::on_unimplemented(
    message = "`workgroup_uniform_load` cannot read `{Self}`",
    label = "expected a `Copy` type or an `Atomic`"
)]
pub trait UniformLoad: Loadable {
    /// The type of the result.
    type Value: Copy;

    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    fn cpu_load(&self) -> Self::Value;
}

impl<T: Copy> Loadable for T {}
#[diagnostic::do_not_recommend]
impl<T: Copy> UniformLoad for T {
    type Value = T;

    #[cfg(feature = "prelude")]
    fn cpu_load(&self) -> T {
        *self
    }
}

impl<T> Loadable for Atomic<T> {}
impl<T: Integer + Scalar> UniformLoad for Atomic<T> {
    type Value = T;

    #[cfg(feature = "prelude")]
    fn cpu_load(&self) -> T {
        crate::atomic::atomic_load(self)
    }
}
