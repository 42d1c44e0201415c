//! Adapters that choose items by their position.

use super::{SizeHint, shorter_hint};
use crate::iter::{FusedIterator, Repeat, RepeatWith};
use crate::mem;

#[derive(Clone)]
pub struct Skip<I> {
    pub(crate) iter: I,
    pub(crate) n: usize,
}

impl<I: Iterator> Iterator for Skip<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        if I::__SKIPS_NOW || self.n == 0 {
            self.iter.next()
        } else {
            self.nth(0)
        }
    }

    fn size_hint(&self) -> SizeHint {
        let (lower, upper) = self.iter.size_hint();
        (
            lower.saturating_sub(self.n),
            upper.map(|upper| upper.saturating_sub(self.n)),
        )
    }

    fn nth(&mut self, n: usize) -> Option<I::Item> {
        let skipped = mem::replace(&mut self.n, 0);
        self.iter.nth(skipped.saturating_add(n))
    }

    fn fold<B, F: FnMut(B, I::Item) -> B>(mut self, init: B, f: F) -> B {
        if !I::__SKIPS_NOW && self.n > 0 && self.iter.nth(self.n - 1).is_none() {
            return init;
        }
        self.iter.fold(init, f)
    }

    const __SKIPS_NOW: bool = I::__SKIPS_NOW;

    fn __skip_now(&mut self, n: usize) -> usize {
        self.iter.__skip_now(n)
    }

    fn __step(&mut self, step: usize, gap: &mut usize) -> Option<I::Item> {
        if !I::__SKIPS_NOW {
            *gap = gap.saturating_add(mem::replace(&mut self.n, 0));
        }
        self.iter.__step(step, gap)
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Skip<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        if self.iter.len() > self.n {
            self.iter.next_back()
        } else {
            None
        }
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Skip<I> {}

impl<I: FusedIterator> FusedIterator for Skip<I> {}

#[derive(Clone)]
pub struct Take<I> {
    pub(crate) iter: I,
    pub(crate) n: usize,
}

impl<I: Iterator> Iterator for Take<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        if self.n > 0 {
            self.n -= 1;
            self.iter.next()
        } else {
            None
        }
    }

    fn size_hint(&self) -> SizeHint {
        shorter_hint(self.iter.size_hint(), (self.n, Some(self.n)))
    }

    fn nth(&mut self, n: usize) -> Option<I::Item> {
        if self.n == 0 {
            return None;
        }
        // Past the end, the items up to the end are still consumed.
        let index = n.min(self.n - 1);
        self.n -= index + 1;
        let item = self.iter.nth(index);
        if index == n { item } else { None }
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Take<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        if self.n == 0 {
            return None;
        }
        let surplus = self.iter.len().saturating_sub(self.n);
        self.n -= 1;
        self.iter.nth_back(surplus)
    }
}

impl<T: Clone> DoubleEndedIterator for Take<Repeat<T>> {
    fn next_back(&mut self) -> Option<T> {
        self.next()
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Take<I> {}

impl<T: Clone> ExactSizeIterator for Take<Repeat<T>> {}

impl<A, F: FnMut() -> A> ExactSizeIterator for Take<RepeatWith<F>> {}

impl<I: FusedIterator> FusedIterator for Take<I> {}

#[derive(Clone)]
pub struct StepBy<I> {
    pub(crate) iter: I,
    pub(crate) step: usize,
    /// How many items of `iter` lie before the next one to be yielded.
    pub(crate) gap: usize,
}

impl<I> StepBy<I> {
    fn yielded_of(&self, len: usize) -> usize {
        len.saturating_sub(self.gap).div_ceil(self.step)
    }
}

impl<I: Iterator> Iterator for StepBy<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.iter.__step(self.step, &mut self.gap)
    }

    fn size_hint(&self) -> SizeHint {
        let (lower, upper) = self.iter.size_hint();
        (
            self.yielded_of(lower),
            upper.map(|upper| self.yielded_of(upper)),
        )
    }

    fn nth(&mut self, n: usize) -> Option<I::Item> {
        let owed = self.gap.saturating_add(n.saturating_mul(self.step));
        self.gap = self.iter.__skip_now(owed);
        self.next()
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for StepBy<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        let len = self.iter.len();
        let after_last = if len > self.gap {
            (len - self.gap - 1) % self.step
        } else {
            len
        };
        self.iter.nth_back(after_last)
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for StepBy<I> {}
