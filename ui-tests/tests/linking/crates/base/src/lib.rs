//! The bottom of the diamond. The tests do not depend on it directly, so they cannot name it.

use ferroshade::shader;

#[shader]
const MULTIPLIER: u32 = 0x9e37_79b1;

/// `left` and `right` each have a private function of this name too.
#[shader]
fn scramble(x: u32) -> u32 {
    x.wrapping_mul(MULTIPLIER) ^ x >> 15
}

/// Mixes the bits of a word.
#[shader]
pub fn hash(x: u32) -> u32 {
    scramble(scramble(x))
}

/// Depends on a feature of this crate, which the tests themselves do not have.
#[shader]
pub fn width(x: u32) -> u32 {
    #[cfg(feature = "wide")]
    let x = x ^ 64;
    if cfg!(feature = "wide") { x / 2 } else { x / 3 }
}

/// A type that passes from one side of the diamond to the other.
#[shader]
#[derive(Clone, Copy, PartialEq)]
pub struct Span {
    /// The lower end.
    pub low: u32,
    /// The upper end.
    pub high: u32,
}

/// Traits and generics that other crates implement and instantiate.
#[shader]
pub mod measure {
    use crate::{Span, hash};

    /// Something with a size.
    pub trait Measure {
        /// Added to every [`Measure::tag`].
        const BIAS: u32 = 1;

        /// Its size.
        fn size(&self) -> u32;

        /// A hash of its size.
        fn tag(&self) -> u32 {
            hash(self.size()) / 2 + Self::BIAS
        }
    }

    impl Measure for Span {
        fn size(&self) -> u32 {
            self.high - self.low
        }
    }

    impl<T: Measure> Measure for Option<T> {
        const BIAS: u32 = T::BIAS * 10;

        fn size(&self) -> u32 {
            self.as_ref().map_or(0, T::size)
        }
    }

    /// Keeps the largest of the values that it is offered.
    pub struct Largest<T>(Option<T>);

    impl<T: Measure> Largest<T> {
        /// Starts with the largest of `values`.
        pub fn of(values: impl IntoIterator<Item = T>) -> Self {
            Largest(values.into_iter().max_by_key(T::size))
        }

        /// Applies `f` to the value, if there is one.
        pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Option<U> {
            self.0.map(f)
        }
    }
}
