//! Traits that no other crate can name, and so cannot implement.

use crate::num::{Scalar, ScalarOrVector};

pub trait Sealed {}

/// Seals a trait with a type argument, which another crate could otherwise implement for one of
/// our types by passing a type of its own.
pub trait SealedFor<T> {}
impl<S, T: ScalarOrVector> SealedFor<T> for S {}

/// The scalars of 32 bits.
pub trait Word: Scalar {}

/// Seals `UniformLoad`, which covers types of other crates.
pub trait Loadable {}
