//! The methods of the integers, and the types that wrap one.

#[macro_use]
mod integer;

mod kernels;
mod nonzero;
mod signed;
mod unsigned;
mod wrapping;

pub(crate) use self::kernels::power;
pub use self::nonzero::{NonZero, NonZeroI32, NonZeroIsize, NonZeroU32, NonZeroUsize};
pub use self::wrapping::{Saturating, Wrapping};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FpCategory {
    Nan,
    Infinite,
    Zero,
    Subnormal,
    Normal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TryFromIntError(pub(crate) ());
