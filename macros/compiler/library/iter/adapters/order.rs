//! Adapters that pass every item on: reversed, numbered, or with a firm end.

use super::SizeHint;
use crate::iter::FusedIterator;

#[derive(Clone, Default)]
pub struct Rev<T> {
    pub(crate) iter: T,
}

impl<I: DoubleEndedIterator> Iterator for Rev<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.iter.next_back()
    }

    fn size_hint(&self) -> SizeHint {
        self.iter.size_hint()
    }

    fn nth(&mut self, n: usize) -> Option<I::Item> {
        self.iter.nth_back(n)
    }

    fn fold<B, F: FnMut(B, I::Item) -> B>(self, init: B, f: F) -> B {
        self.iter.rfold(init, f)
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Rev<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.iter.next()
    }

    fn nth_back(&mut self, n: usize) -> Option<I::Item> {
        self.iter.nth(n)
    }

    fn rfold<B, F: FnMut(B, I::Item) -> B>(self, init: B, f: F) -> B {
        self.iter.fold(init, f)
    }
}

impl<I: ExactSizeIterator + DoubleEndedIterator> ExactSizeIterator for Rev<I> {
    fn len(&self) -> usize {
        self.iter.len()
    }
}

impl<I: FusedIterator + DoubleEndedIterator> FusedIterator for Rev<I> {}

#[derive(Clone, Default)]
pub struct Enumerate<I> {
    pub(crate) iter: I,
    pub(crate) index: usize,
}

impl<I: Iterator> Enumerate<I> {
    fn number(&mut self, item: I::Item) -> (usize, I::Item) {
        let index = self.index;
        self.index = index + 1;
        (index, item)
    }
}

impl<I: Iterator> Iterator for Enumerate<I> {
    type Item = (usize, I::Item);

    fn next(&mut self) -> Option<(usize, I::Item)> {
        let item = self.iter.next()?;
        Some(self.number(item))
    }

    fn size_hint(&self) -> SizeHint {
        self.iter.size_hint()
    }

    #[inline(always)]
    fn count(self) -> usize {
        self.iter.count()
    }

    fn nth(&mut self, n: usize) -> Option<(usize, I::Item)> {
        let item = self.iter.nth(n)?;
        self.index += n;
        Some(self.number(item))
    }

    fn fold<B, F: FnMut(B, (usize, I::Item)) -> B>(mut self, init: B, mut f: F) -> B {
        self.iter.fold(init, |acc, item| f(acc, self.number(item)))
    }

    const __SKIPS_NOW: bool = I::__SKIPS_NOW;

    fn __skip_now(&mut self, n: usize) -> usize {
        let left = self.iter.__skip_now(n);
        self.index += n - left;
        left
    }
}

impl<I: ExactSizeIterator + DoubleEndedIterator> DoubleEndedIterator for Enumerate<I> {
    fn next_back(&mut self) -> Option<(usize, I::Item)> {
        let item = self.iter.next_back()?;
        Some((self.index + self.iter.len(), item))
    }

    fn nth_back(&mut self, n: usize) -> Option<(usize, I::Item)> {
        let item = self.iter.nth_back(n)?;
        Some((self.index + self.iter.len(), item))
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Enumerate<I> {
    fn len(&self) -> usize {
        self.iter.len()
    }
}

impl<I: FusedIterator> FusedIterator for Enumerate<I> {}

#[derive(Clone, Default)]
pub struct Fuse<I> {
    iter: I,
    done: bool,
}

impl<I: Iterator> Fuse<I> {
    #[inline(always)]
    pub(crate) fn new(iter: I) -> Self {
        Fuse { iter, done: false }
    }

    /// Asks `iter` without taking a `None` to be final, as `Chain` does with its last part.
    pub(super) fn unfused<F: FnOnce(&mut I) -> Option<I::Item>>(
        &mut self,
        f: F,
    ) -> Option<I::Item> {
        if self.done { None } else { f(&mut self.iter) }
    }

    fn pull<F: FnOnce(&mut I) -> Option<I::Item>>(&mut self, f: F) -> Option<I::Item> {
        if !self.done {
            if let Some(item) = f(&mut self.iter) {
                return Some(item);
            }
            self.done = true;
        }
        None
    }
}

impl<I: Iterator> Iterator for Fuse<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.pull(I::next)
    }

    fn size_hint(&self) -> SizeHint {
        if self.done {
            (0, Some(0))
        } else {
            self.iter.size_hint()
        }
    }

    fn nth(&mut self, n: usize) -> Option<I::Item> {
        self.pull(|iter| I::nth(iter, n))
    }

    fn fold<B, F: FnMut(B, I::Item) -> B>(self, init: B, f: F) -> B {
        if self.done {
            init
        } else {
            self.iter.fold(init, f)
        }
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Fuse<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.pull(I::next_back)
    }

    fn rfold<B, F: FnMut(B, I::Item) -> B>(self, init: B, f: F) -> B {
        if self.done {
            init
        } else {
            self.iter.rfold(init, f)
        }
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Fuse<I> {
    fn len(&self) -> usize {
        if self.done { 0 } else { self.iter.len() }
    }
}

impl<I: Iterator> FusedIterator for Fuse<I> {}
