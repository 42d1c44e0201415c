//! Ranges of integers as iterators.

use super::FusedIterator;
use crate::intrinsics::{min, select};
use crate::ops::{Range, RangeFrom, RangeInclusive};

/// The integers and `char`. As in `core` the impls below are generic, so that `0..n` is known to be an
/// iterator before its type is.
pub trait Step: Copy + PartialOrd {
    const FIRST: Self;
    const LAST: Self;
    /// Whether it has as many values as a `usize`, so that every count of steps is one of them.
    const IS_WORD: bool = false;

    fn forward(self, count: usize) -> Self;

    fn backward(self, count: usize) -> Self;

    /// The number of steps up to `end`, which must not be less, or `usize::MAX` if that is fewer.
    fn distance(self, end: Self) -> usize;

    /// Whether that number is past `usize::MAX`.
    fn is_far_from(self, _end: Self) -> bool {
        false
    }
}

macro_rules! step {
    ($($t:ident $unsigned:ident),*) => {$(
        impl Step for $t {
            const FIRST: $t = $t::MIN;
            const LAST: $t = $t::MAX;
            const IS_WORD: bool = $t::BITS == usize::BITS;

            fn forward(self, count: usize) -> $t { self + count as $t }
            fn backward(self, count: usize) -> $t { self - count as $t }

            fn distance(self, end: $t) -> usize {
                if self.is_far_from(end) { usize::MAX } else { (end as $unsigned - self as $unsigned) as usize }
            }

            fn is_far_from(self, end: $t) -> bool {
                $t::BITS > usize::BITS && (end - self) as $unsigned > usize::MAX as $unsigned
            }
        }
    )*};
}

step! {
    u8 u8, u16 u16, u32 u32, u64 u64, u128 u128, usize usize,
    i8 u8, i16 u16, i32 u32, i64 u64, i128 u128, isize usize
}

/// The codes that are no characters.
const SURROGATES: Range<u32> = 0xd800..0xe000;

/// The position of `c` among the characters.
fn rank(c: char) -> u32 {
    c as u32
        - select(
            0,
            SURROGATES.end - SURROGATES.start,
            c as u32 >= SURROGATES.end,
        )
}

fn ranked(rank: u32) -> char {
    char::from_u32_unchecked(
        rank + select(
            0,
            SURROGATES.end - SURROGATES.start,
            rank >= SURROGATES.start,
        ),
    )
}

impl Step for char {
    const FIRST: char = char::MIN;
    const LAST: char = char::MAX;

    fn forward(self, count: usize) -> char {
        ranked(rank(self) + count as u32)
    }

    fn backward(self, count: usize) -> char {
        ranked(rank(self) - count as u32)
    }

    fn distance(self, end: char) -> usize {
        (rank(end) - rank(self)) as usize
    }
}

macro_rules! exact_size {
    ($Range:ident: $($t:ident)*) => {$(
        impl ExactSizeIterator for $Range<$t> {}
    )*};
}

exact_size!(Range: u8 u16 u32 usize i8 i16 i32 isize);
exact_size!(RangeInclusive: u8 u16 i8 i16);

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
        if A::is_far_from(self.start, self.end) && self.start < self.end {
            return (usize::MAX, None);
        }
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
            self.start = if A::IS_WORD {
                min(value, A::LAST.backward(step)).forward(step)
            } else {
                value.forward(min(step, value.distance(A::LAST)))
            };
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
