//! Ranges of integers as iterators.

use super::FusedIterator;
use crate::intrinsics::min;
use crate::ops::{Range, RangeFrom, RangeInclusive};

/// The integers. As in `core` the impls below are generic, so that `0..n` is known to be an
/// iterator before its type is.
pub trait Step: Copy + PartialOrd {
    const FIRST: Self;
    const LAST: Self;

    fn forward(self, count: usize) -> Self;

    fn backward(self, count: usize) -> Self;

    /// The number of steps up to `end`, which must not be less.
    fn distance(self, end: Self) -> usize;
}

macro_rules! step {
    ($($t:ident)*) => {$(
        impl Step for $t {
            const FIRST: $t = $t::MIN;
            const LAST: $t = $t::MAX;

            fn forward(self, count: usize) -> $t { self + count as $t }
            fn backward(self, count: usize) -> $t { self - count as $t }
            fn distance(self, end: $t) -> usize { end as usize - self as usize }
        }

        impl ExactSizeIterator for Range<$t> {}
    )*};
}

step!(u32 i32 usize isize);

/// The methods of `Iterator` that need only look at one end of a range.
macro_rules! ascending {
    () => {
        fn last(mut self) -> Option<A> {
            self.next_back()
        }

        fn min(mut self) -> Option<A> {
            self.next()
        }

        fn max(mut self) -> Option<A> {
            self.next_back()
        }
    };
}

impl<A: Step> Range<A> {
    fn steps(&self) -> usize {
        if self.start < self.end {
            self.start.distance(self.end)
        } else {
            0
        }
    }
}

impl<A: Step> Iterator for Range<A> {
    type Item = A;

    const __SKIPS_NOW: bool = true;

    #[inline(always)]
    fn next(&mut self) -> Option<A> {
        let value = self.start;
        if value < self.end {
            self.start = value.forward(1);
            Some(value)
        } else {
            None
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.steps(), Some(self.steps()))
    }

    #[inline(always)]
    fn count(self) -> usize {
        self.steps()
    }

    ascending!();

    fn nth(&mut self, n: usize) -> Option<A> {
        if n < self.steps() {
            self.start = self.start.forward(n + 1);
            Some(self.start.backward(1))
        } else {
            self.start = self.end;
            None
        }
    }

    fn __skip_now(&mut self, n: usize) -> usize {
        self.start = self.start.forward(min(n, self.steps()));
        0
    }

    fn __step(&mut self, step: usize, _gap: &mut usize) -> Option<A> {
        if self.start < self.end {
            let value = self.start;
            self.start = min(value, A::LAST.backward(step)).forward(step);
            Some(value)
        } else {
            None
        }
    }
}

impl<A: Step> DoubleEndedIterator for Range<A> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<A> {
        if self.start < self.end {
            self.end = self.end.backward(1);
            Some(self.end)
        } else {
            None
        }
    }

    fn nth_back(&mut self, n: usize) -> Option<A> {
        if n < self.steps() {
            self.end = self.end.backward(n + 1);
            Some(self.end)
        } else {
            self.end = self.start;
            None
        }
    }
}

impl<A: Step> FusedIterator for Range<A> {}

impl<A: Step> Iterator for RangeFrom<A> {
    type Item = A;

    const __SKIPS_NOW: bool = true;

    fn next(&mut self) -> Option<A> {
        self.__step(1, &mut 0)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }

    fn nth(&mut self, n: usize) -> Option<A> {
        self.__skip_now(n);
        self.next()
    }

    fn __skip_now(&mut self, n: usize) -> usize {
        self.start = self.start.forward(n);
        0
    }

    fn __step(&mut self, step: usize, _gap: &mut usize) -> Option<A> {
        let value = self.start;
        self.start = value.forward(step);
        Some(value)
    }
}

impl<A: Step> FusedIterator for RangeFrom<A> {}

impl<A: Step> Iterator for RangeInclusive<A> {
    type Item = A;

    const __SKIPS_NOW: bool = true;

    #[inline(always)]
    fn next(&mut self) -> Option<A> {
        if self.is_empty() {
            return None;
        }
        let value = self.start;
        // Unless the end is the type's last value, which is mostly known not to be so at compile
        // time, the start can pass it and the flag is not needed.
        if self.end == A::LAST && value == A::LAST {
            self.exhausted = true;
        } else {
            self.start = value.forward(1);
        }
        Some(value)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        if self.is_empty() {
            return (0, Some(0));
        }
        let distance = self.start.distance(self.end);
        (distance.saturating_add(1), distance.checked_add(1))
    }

    #[inline(always)]
    fn count(self) -> usize {
        self.size_hint().0
    }

    ascending!();

    fn nth(&mut self, n: usize) -> Option<A> {
        self.__skip_now(n);
        self.next()
    }

    fn __skip_now(&mut self, n: usize) -> usize {
        if !self.is_empty() {
            let distance = self.start.distance(self.end);
            self.exhausted = n > distance;
            self.start = self.start.forward(min(n, distance));
        }
        0
    }

    fn __step(&mut self, step: usize, _gap: &mut usize) -> Option<A> {
        if self.is_empty() {
            return None;
        }
        let value = self.start;
        self.exhausted = step > value.distance(self.end);
        self.start = value.forward(step);
        Some(value)
    }
}

impl<A: Step> DoubleEndedIterator for RangeInclusive<A> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<A> {
        if self.is_empty() {
            return None;
        }
        let value = self.end;
        if self.start == A::FIRST && value == A::FIRST {
            self.exhausted = true;
        } else {
            self.end = value.backward(1);
        }
        Some(value)
    }

    fn nth_back(&mut self, n: usize) -> Option<A> {
        if !self.is_empty() {
            let distance = self.start.distance(self.end);
            self.exhausted = n > distance;
            self.end = self.end.backward(min(n, distance));
        }
        self.next_back()
    }
}

impl<A: Step> FusedIterator for RangeInclusive<A> {}
