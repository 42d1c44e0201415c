//! Raw pointers, as far as they only stand for a reference.

/// What the compiler takes `*const T` for.
pub struct ConstPointer<T: ?Sized>(pub(crate) &T);

/// What the compiler takes `*mut T` for.
pub struct MutPointer<T: ?Sized>(pub(crate) &mut T);
