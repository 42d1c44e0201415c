//! The `Iterator` trait.

use super::adapters::*;
use super::{Product, Sum};
use crate::cmp::{self, Ordering};
use crate::intrinsics::max;
use crate::mem;
use crate::ops::Try;

pub trait Iterator {
    type Item;

    /// Whether `__skip_now` always skips all that it is asked to.
    const __SKIPS_NOW: bool = false;

    fn next(&mut self) -> Option<Self::Item>;

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, None)
    }

    /// Skips `n` items if that has no effect that could be seen, and returns how many are still to
    /// be skipped. It takes the test of `Skip` out of the loop over a range or slice.
    fn __skip_now(&mut self, n: usize) -> usize {
        n
    }

    /// The next item of `StepBy`. `gap` items are owed from the previous call. A range or slice
    /// moves on at once instead, and leaves `gap` at zero.
    fn __step(&mut self, step: usize, gap: &mut usize) -> Option<Self::Item> {
        let owed = mem::replace(gap, step - 1);
        Iterator::nth(self, owed)
    }

    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let mut left = n;
        loop {
            let item = Iterator::next(self)?;
            if left == 0 {
                return Some(item);
            }
            left -= 1;
        }
    }

    fn by_ref(&mut self) -> &mut Self {
        self
    }

    #[inline(always)]
    fn step_by(self, step: usize) -> StepBy<Self> {
        assert!(step != 0);
        // A step of zero would never end.
        StepBy {
            iter: self,
            step: max(step, 1),
            gap: 0,
        }
    }

    #[inline(always)]
    fn chain<U: IntoIterator<Item = Self::Item>>(self, other: U) -> Chain<Self, U::IntoIter> {
        Chain {
            first: Fuse::new(self),
            second: Fuse::new(other.into_iter()),
        }
    }

    #[inline(always)]
    fn zip<U: IntoIterator>(self, other: U) -> Zip<Self, U::IntoIter> {
        Zip {
            left: self,
            right: other.into_iter(),
        }
    }

    fn map<B, F: FnMut(Self::Item) -> B>(self, f: F) -> Map<Self, F> {
        Map { iter: self, f }
    }

    fn filter<P: FnMut(&Self::Item) -> bool>(self, predicate: P) -> Filter<Self, P> {
        Filter {
            iter: self,
            predicate,
        }
    }

    fn filter_map<B, F: FnMut(Self::Item) -> Option<B>>(self, f: F) -> FilterMap<Self, F> {
        FilterMap { iter: self, f }
    }

    #[inline(always)]
    fn enumerate(self) -> Enumerate<Self> {
        Enumerate {
            iter: self,
            index: 0,
        }
    }

    #[inline(always)]
    fn peekable(self) -> Peekable<Self> {
        Peekable {
            iter: self,
            peeked: None,
        }
    }

    fn skip_while<P: FnMut(&Self::Item) -> bool>(self, predicate: P) -> SkipWhile<Self, P> {
        SkipWhile {
            iter: self,
            predicate,
            skipping: true,
        }
    }

    fn take_while<P: FnMut(&Self::Item) -> bool>(self, predicate: P) -> TakeWhile<Self, P> {
        TakeWhile {
            iter: self,
            predicate,
            done: false,
        }
    }

    fn map_while<B, P: FnMut(Self::Item) -> Option<B>>(self, predicate: P) -> MapWhile<Self, P> {
        MapWhile {
            iter: self,
            predicate,
        }
    }

    #[inline(always)]
    fn skip(mut self, n: usize) -> Skip<Self> {
        let n = Iterator::__skip_now(&mut self, n);
        Skip { iter: self, n }
    }

    #[inline(always)]
    fn take(self, n: usize) -> Take<Self> {
        Take { iter: self, n }
    }

    fn scan<St, B, F>(self, initial_state: St, f: F) -> Scan<Self, St, F>
    where
        F: FnMut(&mut St, Self::Item) -> Option<B>,
    {
        Scan {
            iter: self,
            state: initial_state,
            f,
        }
    }

    fn flat_map<U: IntoIterator, F: FnMut(Self::Item) -> U>(self, f: F) -> FlatMap<Self, U, F> {
        FlatMap {
            nest: Nest::new(Map { iter: self, f }),
        }
    }

    #[inline(always)]
    fn flatten(self) -> Flatten<Self>
    where
        Self::Item: IntoIterator,
    {
        Flatten {
            nest: Nest::new(self),
        }
    }

    #[inline(always)]
    fn fuse(self) -> Fuse<Self> {
        Fuse::new(self)
    }

    fn inspect<F: FnMut(&Self::Item)>(self, f: F) -> Inspect<Self, F> {
        Inspect { iter: self, f }
    }

    #[inline(always)]
    fn rev(self) -> Rev<Self>
    where
        Self: DoubleEndedIterator,
    {
        Rev { iter: self }
    }

    fn copied<'a, T: Copy + 'a>(self) -> Copied<Self>
    where
        Self: Iterator<Item = &'a T>,
    {
        Copied { iter: self }
    }

    fn cloned<'a, T: Clone + 'a>(self) -> Cloned<Self>
    where
        Self: Iterator<Item = &'a T>,
    {
        Cloned { iter: self }
    }

    #[inline(always)]
    fn cycle(self) -> Cycle<Self>
    where
        Self: Clone,
    {
        Cycle {
            original: Clone::clone(&self),
            iter: self,
        }
    }

    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, init: B, mut f: F) -> B {
        let mut acc = init;
        while let Some(item) = Iterator::next(&mut self) {
            acc = f(acc, item);
        }
        acc
    }

    fn try_fold<B, F, R>(&mut self, init: B, mut f: F) -> R
    where
        F: FnMut(B, Self::Item) -> R,
        R: Try<Output = B>,
    {
        let mut acc = init;
        while let Some(item) = Iterator::next(self) {
            acc = f(acc, item)?;
        }
        R::from_output(acc)
    }

    fn for_each<F: FnMut(Self::Item)>(self, mut f: F) {
        self.fold((), |(), item| f(item));
    }

    fn try_for_each<F: FnMut(Self::Item) -> R, R: Try<Output = ()>>(&mut self, mut f: F) -> R {
        Iterator::try_fold(self, (), |(), item| f(item))
    }

    fn reduce<F>(mut self, f: F) -> Option<Self::Item>
    where
        F: FnMut(Self::Item, Self::Item) -> Self::Item,
    {
        let first = Iterator::next(&mut self)?;
        Some(self.fold(first, f))
    }

    #[inline(always)]
    fn count(self) -> usize {
        self.fold(0usize, |count, _| count + 1)
    }

    #[inline(always)]
    fn last(self) -> Option<Self::Item> {
        self.fold(None, |_, item| Some(item))
    }

    #[inline(always)]
    fn sum<S: Sum<Self::Item>>(self) -> S {
        S::sum(self)
    }

    #[inline(always)]
    fn product<P: Product<Self::Item>>(self) -> P {
        P::product(self)
    }

    #[inline(always)]
    fn collect<B: FromIterator<Self::Item>>(self) -> B {
        B::from_iter(self)
    }

    fn partition<B, F>(self, mut f: F) -> (B, B)
    where
        B: Default + Extend<Self::Item>,
        F: FnMut(&Self::Item) -> bool,
    {
        let (mut yes, mut no) = (B::default(), B::default());
        self.for_each(|item| {
            if f(&item) {
                yes.extend(Some(item))
            } else {
                no.extend(Some(item))
            }
        });
        (yes, no)
    }

    #[inline(always)]
    fn unzip<A, B, FromA, FromB>(self) -> (FromA, FromB)
    where
        FromA: Default + Extend<A>,
        FromB: Default + Extend<B>,
        Self: Iterator<Item = (A, B)>,
    {
        <(FromA, FromB) as FromIterator<(A, B)>>::from_iter(self)
    }

    fn all<F: FnMut(Self::Item) -> bool>(&mut self, mut f: F) -> bool {
        while let Some(item) = Iterator::next(self) {
            if !f(item) {
                return false;
            }
        }
        true
    }

    fn any<F: FnMut(Self::Item) -> bool>(&mut self, mut f: F) -> bool {
        while let Some(item) = Iterator::next(self) {
            if f(item) {
                return true;
            }
        }
        false
    }

    fn find<P: FnMut(&Self::Item) -> bool>(&mut self, mut predicate: P) -> Option<Self::Item> {
        while let Some(item) = Iterator::next(self) {
            if predicate(&item) {
                return Some(item);
            }
        }
        None
    }

    fn find_map<B, F: FnMut(Self::Item) -> Option<B>>(&mut self, mut f: F) -> Option<B> {
        while let Some(item) = Iterator::next(self) {
            if let Some(found) = f(item) {
                return Some(found);
            }
        }
        None
    }

    fn position<P: FnMut(Self::Item) -> bool>(&mut self, mut predicate: P) -> Option<usize> {
        let mut index = 0usize;
        while let Some(item) = Iterator::next(self) {
            if predicate(item) {
                return Some(index);
            }
            index += 1;
        }
        None
    }

    fn rposition<P: FnMut(Self::Item) -> bool>(&mut self, mut predicate: P) -> Option<usize>
    where
        Self: ExactSizeIterator + DoubleEndedIterator,
    {
        let mut index = ExactSizeIterator::len(&*self);
        while let Some(item) = DoubleEndedIterator::next_back(self) {
            index -= 1;
            if predicate(item) {
                return Some(index);
            }
        }
        None
    }

    #[inline(always)]
    fn max(self) -> Option<Self::Item>
    where
        Self::Item: Ord,
    {
        self.max_by(|a, b| Ord::cmp(a, b))
    }

    #[inline(always)]
    fn min(self) -> Option<Self::Item>
    where
        Self::Item: Ord,
    {
        self.min_by(|a, b| Ord::cmp(a, b))
    }

    fn max_by<F>(self, mut compare: F) -> Option<Self::Item>
    where
        F: FnMut(&Self::Item, &Self::Item) -> Ordering,
    {
        self.reduce(|best, item| cmp::max_by(best, item, &mut compare))
    }

    fn min_by<F>(self, mut compare: F) -> Option<Self::Item>
    where
        F: FnMut(&Self::Item, &Self::Item) -> Ordering,
    {
        self.reduce(|best, item| cmp::min_by(best, item, &mut compare))
    }

    fn max_by_key<B: Ord, F: FnMut(&Self::Item) -> B>(self, mut f: F) -> Option<Self::Item> {
        let keyed = self.map(|item| (f(&item), item));
        Some(keyed.max_by(|a, b| Ord::cmp(&a.0, &b.0))?.1)
    }

    fn min_by_key<B: Ord, F: FnMut(&Self::Item) -> B>(self, mut f: F) -> Option<Self::Item> {
        let keyed = self.map(|item| (f(&item), item));
        Some(keyed.min_by(|a, b| Ord::cmp(&a.0, &b.0))?.1)
    }

    #[inline(always)]
    fn cmp<I: IntoIterator<Item = Self::Item>>(self, other: I) -> Ordering
    where
        Self::Item: Ord,
    {
        compare(self, other.into_iter(), |a, b| Some(Ord::cmp(&a, &b))).unwrap()
    }

    #[inline(always)]
    fn partial_cmp<I: IntoIterator>(self, other: I) -> Option<Ordering>
    where
        Self::Item: PartialOrd<I::Item>,
    {
        compare(self, other.into_iter(), |a, b| {
            PartialOrd::partial_cmp(&a, &b)
        })
    }

    #[inline(always)]
    fn eq<I: IntoIterator>(self, other: I) -> bool
    where
        Self::Item: PartialEq<I::Item>,
    {
        let order = compare(self, other.into_iter(), |a, b| {
            (a == b).then_some(Ordering::Equal)
        });
        matches!(order, Some(Ordering::Equal))
    }

    #[inline(always)]
    fn ne<I: IntoIterator>(self, other: I) -> bool
    where
        Self::Item: PartialEq<I::Item>,
    {
        !Iterator::eq(self, other)
    }

    #[inline(always)]
    fn lt<I: IntoIterator>(self, other: I) -> bool
    where
        Self::Item: PartialOrd<I::Item>,
    {
        Iterator::partial_cmp(self, other).is_some_and(Ordering::is_lt)
    }

    #[inline(always)]
    fn le<I: IntoIterator>(self, other: I) -> bool
    where
        Self::Item: PartialOrd<I::Item>,
    {
        Iterator::partial_cmp(self, other).is_some_and(Ordering::is_le)
    }

    #[inline(always)]
    fn gt<I: IntoIterator>(self, other: I) -> bool
    where
        Self::Item: PartialOrd<I::Item>,
    {
        Iterator::partial_cmp(self, other).is_some_and(Ordering::is_gt)
    }

    #[inline(always)]
    fn ge<I: IntoIterator>(self, other: I) -> bool
    where
        Self::Item: PartialOrd<I::Item>,
    {
        Iterator::partial_cmp(self, other).is_some_and(Ordering::is_ge)
    }

    #[inline(always)]
    fn is_sorted(self) -> bool
    where
        Self::Item: PartialOrd,
    {
        self.is_sorted_by(|a, b| *a <= *b)
    }

    fn is_sorted_by<F: FnMut(&Self::Item, &Self::Item) -> bool>(mut self, mut compare: F) -> bool {
        let Some(mut previous) = Iterator::next(&mut self) else {
            return true;
        };
        Iterator::all(&mut self, |item| {
            let in_order = compare(&previous, &item);
            previous = item;
            in_order
        })
    }

    fn is_sorted_by_key<F: FnMut(Self::Item) -> K, K: PartialOrd>(self, f: F) -> bool {
        self.map(f).is_sorted()
    }
}

/// Lexicographic comparison: the first pair that `order` does not find equal decides.
fn compare<A: Iterator, B: Iterator, F>(mut left: A, mut right: B, mut order: F) -> Option<Ordering>
where
    F: FnMut(A::Item, B::Item) -> Option<Ordering>,
{
    loop {
        match (left.next(), right.next()) {
            (Some(a), Some(b)) => match order(a, b) {
                Some(Ordering::Equal) => {}
                decided => return decided,
            },
            (Some(_), None) => return Some(Ordering::Greater),
            (None, Some(_)) => return Some(Ordering::Less),
            (None, None) => return Some(Ordering::Equal),
        }
    }
}
