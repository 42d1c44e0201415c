//! Adapters that draw on two iterators.

use super::{Fuse, SizeHint, add_hints, shorter_hint};
use crate::iter::FusedIterator;

#[derive(Clone, Default)]
pub struct Chain<A, B> {
    pub(crate) first: Fuse<A>,
    pub(crate) second: Fuse<B>,
}

impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Chain<A, B> {
    type Item = A::Item;

    fn next(&mut self) -> Option<A::Item> {
        match self.first.next() {
            Some(item) => Some(item),
            None => self.second.unfused(B::next),
        }
    }

    fn size_hint(&self) -> SizeHint {
        add_hints(self.first.size_hint(), self.second.size_hint())
    }

    fn fold<Acc, F: FnMut(Acc, A::Item) -> Acc>(self, init: Acc, mut f: F) -> Acc {
        let acc = self.first.fold(init, &mut f);
        self.second.fold(acc, f)
    }
}

impl<A: DoubleEndedIterator, B: DoubleEndedIterator<Item = A::Item>> DoubleEndedIterator
    for Chain<A, B>
{
    fn next_back(&mut self) -> Option<A::Item> {
        match self.second.next_back() {
            Some(item) => Some(item),
            None => self.first.unfused(A::next_back),
        }
    }

    fn rfold<Acc, F: FnMut(Acc, A::Item) -> Acc>(self, init: Acc, mut f: F) -> Acc {
        let acc = self.second.rfold(init, &mut f);
        self.first.rfold(acc, f)
    }
}

impl<A: FusedIterator, B: FusedIterator<Item = A::Item>> FusedIterator for Chain<A, B> {}

#[derive(Clone)]
pub struct Zip<A, B> {
    pub(crate) left: A,
    pub(crate) right: B,
}

impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);

    fn next(&mut self) -> Option<(A::Item, B::Item)> {
        let left = self.left.next()?;
        let right = self.right.next()?;
        Some((left, right))
    }

    fn size_hint(&self) -> SizeHint {
        shorter_hint(self.left.size_hint(), self.right.size_hint())
    }
}

impl<A, B> DoubleEndedIterator for Zip<A, B>
where
    A: DoubleEndedIterator + ExactSizeIterator,
    B: DoubleEndedIterator + ExactSizeIterator,
{
    fn next_back(&mut self) -> Option<(A::Item, B::Item)> {
        let (left_len, right_len) = (self.left.len(), self.right.len());
        let left = self.left.nth_back(left_len.saturating_sub(right_len));
        let right = self.right.nth_back(right_len.saturating_sub(left_len));
        left.zip(right)
    }
}

impl<A: ExactSizeIterator, B: ExactSizeIterator> ExactSizeIterator for Zip<A, B> {}

impl<A: FusedIterator, B: FusedIterator> FusedIterator for Zip<A, B> {}

#[derive(Clone)]
pub struct Cycle<I> {
    pub(crate) original: I,
    pub(crate) iter: I,
}

impl<I: Clone + Iterator> Iterator for Cycle<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        if let Some(item) = self.iter.next() {
            return Some(item);
        }
        self.iter = I::clone(&self.original);
        self.iter.next()
    }

    fn size_hint(&self) -> SizeHint {
        match self.original.size_hint() {
            (0, Some(0)) => (0, Some(0)),
            (0, _) => (0, None),
            _ => (usize::MAX, None),
        }
    }
}

impl<I: Clone + Iterator> FusedIterator for Cycle<I> {}
