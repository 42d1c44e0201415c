//! The iterators that wrap another. `Iterator`'s methods build them.
//!
//! An adapter overrides `fold` to hand the loop to the iterator inside it, so that a whole chain
//! becomes the one plain loop of its source.

mod combine;
mod filter;
mod flatten;
mod limit;
mod map;
mod order;
mod peekable;

pub use self::combine::{Chain, Cycle, Zip};
pub use self::filter::{Filter, FilterMap, MapWhile, Scan, SkipWhile, TakeWhile};
pub(crate) use self::flatten::Nest;
pub use self::flatten::{FlatMap, Flatten};
pub use self::limit::{Skip, StepBy, Take};
pub use self::map::{Cloned, Copied, Inspect, Map};
pub use self::order::{Enumerate, Fuse, Rev};
pub use self::peekable::Peekable;

type SizeHint = (usize, Option<usize>);

/// The hint for one iterator's items followed by another's.
#[inline(always)]
fn add_hints(a: SizeHint, b: SizeHint) -> SizeHint {
    (
        a.0.saturating_add(b.0),
        a.1.zip(b.1).and_then(|(a, b)| a.checked_add(b)),
    )
}

/// The hint for the shorter of two iterators.
#[inline(always)]
fn shorter_hint(a: SizeHint, b: SizeHint) -> SizeHint {
    let upper = match (a.1, b.1) {
        (Some(a), Some(b)) => Some(a.min(b)),
        (a, b) => a.or(b),
    };
    (a.0.min(b.0), upper)
}
