//! The operators of reductions and scans, each around the struct of a user's closures.

use std::cmp::Reverse;
use std::ops::{Add, Sub};

use ferroshade::prelude::*;

use crate::closure::{Combine, Keyed, Map};
use crate::key::Key;

/// Each item is lifted to a value, the values are combined, and what comes of that is finished.
#[shader]
pub trait Fold {
    type Item;
    type Value: Copy;
    type Output;

    /// Whether values may be combined in any order.
    const COMMUTES: bool;
    /// Whether a scan starts again at some items.
    const HAS_HEADS: bool = false;

    fn identity(&self) -> Self::Value;
    fn lift(&self, item: &Self::Item, index: usize) -> Self::Value;
    fn combine(&self, left: Self::Value, right: Self::Value) -> Self::Value;
    fn finish(&self, value: Self::Value) -> Self::Output;

    /// What stands in for all that is before a head.
    fn restart(&self) -> Self::Value {
        self.identity()
    }
}

/// Implements [`Fold`] for a struct whose closure gives the values, which need no finishing.
macro_rules! mapped {
    ($Name:ident where [$($bounds:tt)*], $commutes:literal, |$closure:pat_param, $left:ident, $right:ident| $identity:expr, $combine:expr) => {
        impl<C: Map<Output = V>, V: Copy> Fold for $Name<C> where $($bounds)* {
            type Item = C::Item;
            type Value = V;
            type Output = V;

            const COMMUTES: bool = $commutes;

            fn identity(&self) -> V {
                let $closure = &self.0;
                $identity
            }

            fn lift(&self, item: &C::Item, _: usize) -> V {
                C::map(&self.0, item)
            }

            fn combine(&self, $left: V, $right: V) -> V {
                let $closure = &self.0;
                $combine
            }

            fn finish(&self, value: V) -> V {
                value
            }
        }
    };
}

/// Combines with the user's closure.
#[shader]
pub struct Custom<C>(pub C);
/// Adds.
#[shader]
pub struct Sum<C>(pub C);
/// Keeps the lesser value.
#[shader]
pub struct Min<C>(pub C);
/// Keeps the greater value.
#[shader]
pub struct Max<C>(pub C);

mapped!(Custom where [C: Combine<V>], false, |closure, a, b| C::identity(closure), C::combine(closure, a, b));
mapped!(Sum where [V: Add<Output = V> + Sub<Output = V> + std::iter::Sum], true, |_, a, b| zero(), a + b);
mapped!(Min where [V: Bounded], true, |_, a, b| V::GREATEST, a.lesser(b));
mapped!(Max where [V: Bounded], true, |_, a, b| V::LEAST, a.greater(b));

/// `Default` is no zero for a matrix, and the sum of no floats is a negative one.
fn zero<V: Sub<Output = V> + std::iter::Sum>() -> V {
    let nothing = || std::iter::empty::<V>().sum::<V>();
    nothing() - nothing()
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number or a vector",
    note = "use `arg_min!` or `arg_max!` with a key, or `reduce!`"
)]
/// What has a least and a greatest value.
pub trait Bounded: Copy {
    const LEAST: Self;
    const GREATEST: Self;

    fn lesser(self, other: Self) -> Self;
    fn greater(self, other: Self) -> Self;
}

macro_rules! bounded {
    ($least:ident $greatest:ident: $($T:ty)*) => {$(
        impl Bounded for $T {
            const LEAST: Self = <$T>::$least;
            const GREATEST: Self = <$T>::$greatest;

            fn lesser(self, other: Self) -> Self {
                self.min(other)
            }

            fn greater(self, other: Self) -> Self {
                self.max(other)
            }
        }
    )*};
}

bounded!(MIN MAX: u8 u16 u32 u64 i8 i16 i32 i64);
bounded!(NEG_INFINITY INFINITY: f16 f32 f64);

macro_rules! bounded_vectors {
    ($($Vector:ident { $($axis:ident)* })*) => {$(
        impl<T: Bounded> Bounded for $Vector<T> {
            const LEAST: Self = $Vector { $($axis: T::LEAST),* };
            const GREATEST: Self = $Vector { $($axis: T::GREATEST),* };

            fn lesser(self, other: Self) -> Self {
                $Vector { $($axis: self.$axis.lesser(other.$axis)),* }
            }

            fn greater(self, other: Self) -> Self {
                $Vector { $($axis: self.$axis.greater(other.$axis)),* }
            }
        }
    )*};
}

bounded_vectors!(Vec2 { x y } Vec3 { x y z } Vec4 { x y z w });

/// Finds the first item with the least key.
#[shader]
pub struct ArgMin<C>(pub C);
/// Finds the first item with the greatest key.
#[shader]
pub struct ArgMax<C>(pub C);

/// Implements [`Fold`] as the search for the first item whose key is least in this order.
macro_rules! searches {
    ($($Name:ident: |$key:ident| $order:expr;)*) => {$(
        impl<C: Keyed> Fold for $Name<C> {
            type Item = C::Item;
            /// The high and the low half of the key, and the index.
            type Value = Vec3u;
            type Output = Option<usize>;

            const COMMUTES: bool = true;

            fn identity(&self) -> Self::Value {
                Vec3u::splat(u32::MAX)
            }

            fn lift(&self, item: &C::Item, index: usize) -> Self::Value {
                let $key = C::key(&self.0, item);
                let ordered = $order.ordered();
                vec3((ordered >> 32) as u32, ordered as u32, index as u32)
            }

            fn combine(&self, a: Self::Value, b: Self::Value) -> Self::Value {
                let is_low_less = (b.y < a.y) | (b.y == a.y) & (b.z < a.z);
                select(a, b, (b.x < a.x) | (b.x == a.x) & is_low_less)
            }

            fn finish(&self, value: Self::Value) -> Option<usize> {
                (value.z != u32::MAX).then_some(value.z as usize)
            }
        }
    )*};
}

searches! {
    ArgMin: |key| key;
    ArgMax: |key| Reverse(key);
}

/// A scan that starts again at each head.
#[shader]
pub struct Segmented<F>(pub F);

impl<F: Fold> Fold for Segmented<F> {
    type Item = F::Item;
    /// Whether there was a head, and the value since the last one.
    type Value = (bool, F::Value);
    type Output = F::Output;

    const COMMUTES: bool = false;
    const HAS_HEADS: bool = true;

    fn identity(&self) -> Self::Value {
        (false, self.0.identity())
    }

    fn lift(&self, item: &F::Item, index: usize) -> Self::Value {
        (false, self.0.lift(item, index))
    }

    fn combine(&self, left: Self::Value, right: Self::Value) -> Self::Value {
        match right.0 {
            true => right,
            false => (left.0, self.0.combine(left.1, right.1)),
        }
    }

    fn finish(&self, value: Self::Value) -> F::Output {
        self.0.finish(value.1)
    }

    fn restart(&self) -> Self::Value {
        (true, self.0.identity())
    }
}

/// The closure of the sums that the algorithms take of their own counts.
#[shader]
pub struct Count;

impl Map for Count {
    type Item = u32;
    type Output = u32;

    fn map(_: &Self, count: &u32) -> u32 {
        *count
    }
}
