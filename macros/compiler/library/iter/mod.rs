//! Iterators.

mod accumulate;
mod adapters;
mod iterator;
mod range;
mod sources;
mod traits;

pub use self::accumulate::{Extend, FromIterator, Product, Sum};
pub use self::adapters::*;
pub use self::iterator::Iterator;
pub(crate) use self::range::Step;
pub use self::sources::*;
pub use self::traits::{DoubleEndedIterator, ExactSizeIterator, FusedIterator, IntoIterator};
