//! The relatives of `Iterator`, and their impls for `&mut I`.

use crate::ops::Try;

pub trait IntoIterator {
    type Item;
    type IntoIter: Iterator<Item = Self::Item>;

    fn into_iter(self) -> Self::IntoIter;
}

impl<I: Iterator> IntoIterator for I {
    type Item = <I as Iterator>::Item;
    type IntoIter = I;

    #[inline(always)]
    fn into_iter(self) -> I {
        self
    }
}

pub trait DoubleEndedIterator: Iterator {
    fn next_back(&mut self) -> Option<Self::Item>;

    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        Backwards(self).nth(n)
    }

    fn rfold<B, F: FnMut(B, Self::Item) -> B>(mut self, init: B, f: F) -> B {
        Backwards(&mut self).fold(init, f)
    }

    fn try_rfold<B, F, R>(&mut self, init: B, f: F) -> R
    where
        F: FnMut(B, Self::Item) -> R,
        R: Try<Output = B>,
    {
        Backwards(self).try_fold(init, f)
    }

    fn rfind<P: FnMut(&Self::Item) -> bool>(&mut self, predicate: P) -> Option<Self::Item> {
        Backwards(self).find(predicate)
    }
}

/// Lends the default methods of `Iterator` to the back end. Unlike `Rev` it overrides none.
struct Backwards<'a, I: ?Sized>(&'a mut I);

impl<I: DoubleEndedIterator + ?Sized> Iterator for Backwards<'_, I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        I::next_back(self.0)
    }
}

pub trait ExactSizeIterator: Iterator {
    fn len(&self) -> usize {
        Iterator::size_hint(self).0
    }
}

pub trait FusedIterator: Iterator {}

impl<I: Iterator + ?Sized> Iterator for &mut I {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        I::next(&mut **self)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        I::size_hint(&**self)
    }

    fn nth(&mut self, n: usize) -> Option<I::Item> {
        I::nth(&mut **self, n)
    }
}

impl<I: DoubleEndedIterator + ?Sized> DoubleEndedIterator for &mut I {
    fn next_back(&mut self) -> Option<I::Item> {
        I::next_back(&mut **self)
    }

    fn nth_back(&mut self, n: usize) -> Option<I::Item> {
        I::nth_back(&mut **self, n)
    }
}

impl<I: ExactSizeIterator + ?Sized> ExactSizeIterator for &mut I {
    fn len(&self) -> usize {
        I::len(&**self)
    }
}

impl<I: FusedIterator + ?Sized> FusedIterator for &mut I {}
