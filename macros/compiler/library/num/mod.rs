//! The methods of the integers, and the types that wrap one.

#[macro_use]
mod integer;

mod bytes;
mod kernels;
mod nonzero;
mod signed;
mod unsigned;
mod widths;
mod wrapping;

pub(crate) use self::kernels::power;
pub use self::nonzero::*;
pub(crate) use self::widths::of_32::multiply_high;
pub use self::wrapping::{Saturating, Wrapping};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FpCategory {
    Nan,
    Infinite,
    Zero,
    Subnormal,
    Normal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TryFromIntError(pub(crate) ());
