//! The traits that the macros implement for a user's closures, on a struct of the captured values.
//!
//! No function takes `self`, since the macros unpack that struct in a parameter's pattern.

use ferroshade::shader;

use crate::key::Key;

/// A closure of one item.
#[shader]
pub trait Map {
    type Item;
    type Output: Copy;

    fn map(captured: &Self, item: &Self::Item) -> Self::Output;
}

/// A closure of two items.
#[shader]
pub trait Zip {
    type Left;
    type Right;
    type Output;

    fn zip(captured: &Self, left: &Self::Left, right: &Self::Right) -> Self::Output;
}

/// An associative closure and its identity.
#[shader]
pub trait Combine<V> {
    fn identity(captured: &Self) -> V;
    fn combine(captured: &Self, left: V, right: V) -> V;
}

/// A closure that gives a key, whose type needs no name.
#[shader]
pub trait Keyed {
    type Item;

    fn key(captured: &Self, item: &Self::Item) -> impl Key;
}
