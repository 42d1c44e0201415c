//! The inclusive range that is `Copy`, and so not an iterator itself.

use crate::iter::{FusedIterator, Step};
use crate::ops;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RangeInclusive<Idx> {
    pub start: Idx,
    pub last: Idx,
}

impl<Idx: PartialOrd<Idx>> RangeInclusive<Idx> {
    pub fn contains<U: ?Sized + PartialOrd<Idx>>(&self, item: &U) -> bool
    where
        Idx: PartialOrd<U>,
    {
        self.start <= *item && *item <= self.last
    }

    pub fn is_empty(&self) -> bool {
        !(self.start <= self.last)
    }
}

impl<Idx: Step> RangeInclusive<Idx> {
    pub fn iter(&self) -> RangeInclusiveIter<Idx> {
        RangeInclusiveIter(self.start..=self.last)
    }
}

impl<T> From<ops::RangeInclusive<T>> for RangeInclusive<T> {
    fn from(range: ops::RangeInclusive<T>) -> Self {
        RangeInclusive {
            start: range.start,
            last: range.end,
        }
    }
}

impl<T> From<RangeInclusive<T>> for ops::RangeInclusive<T> {
    fn from(range: RangeInclusive<T>) -> Self {
        range.start..=range.last
    }
}

impl<A: Step> IntoIterator for RangeInclusive<A> {
    type Item = A;
    type IntoIter = RangeInclusiveIter<A>;

    #[inline(always)]
    fn into_iter(self) -> RangeInclusiveIter<A> {
        self.iter()
    }
}

#[derive(Clone)]
pub struct RangeInclusiveIter<A>(ops::RangeInclusive<A>);

impl<A: Step> Iterator for RangeInclusiveIter<A> {
    type Item = A;

    fn next(&mut self) -> Option<A> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    fn nth(&mut self, n: usize) -> Option<A> {
        self.0.nth(n)
    }
}

impl<A: Step> DoubleEndedIterator for RangeInclusiveIter<A> {
    fn next_back(&mut self) -> Option<A> {
        self.0.next_back()
    }

    fn nth_back(&mut self, n: usize) -> Option<A> {
        self.0.nth_back(n)
    }
}

impl<A: Step> FusedIterator for RangeInclusiveIter<A> {}
