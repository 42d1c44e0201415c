//! Indexing a slice by a position or a range.

use crate::intrinsics::{element, element_mut, min, subslice, subslice_mut};
use crate::ops::{
    Bound, Index, IndexMut, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo,
    RangeToInclusive,
};

/// Its methods are unstable in `core`, so their names here cannot be taken for a user's.
pub trait SliceIndex<T: ?Sized> {
    type Output: ?Sized;

    /// The start and end of what is indexed in a slice of length `len`, not yet checked.
    fn __span(&self, len: usize) -> (usize, usize);

    fn __get(self, slice: &T) -> Option<&Self::Output>;

    fn __get_mut(self, slice: &mut T) -> Option<&mut Self::Output>;

    fn __index(self, slice: &T) -> &Self::Output;

    fn __index_mut(self, slice: &mut T) -> &mut Self::Output;
}

impl<T> SliceIndex<[T]> for usize {
    type Output = T;

    fn __span(&self, _len: usize) -> (usize, usize) {
        (*self, usize::saturating_add(*self, 1))
    }

    fn __get(self, slice: &[T]) -> Option<&T> {
        if self < slice.len() {
            Some(element(slice, self))
        } else {
            None
        }
    }

    fn __get_mut(self, slice: &mut [T]) -> Option<&mut T> {
        if self < slice.len() {
            Some(element_mut(slice, self))
        } else {
            None
        }
    }

    fn __index(self, slice: &[T]) -> &T {
        checked!(&slice[self])
    }

    fn __index_mut(self, slice: &mut [T]) -> &mut T {
        checked!(&mut slice[self])
    }
}

/// A range that includes its end names that one, and not the position after it.
macro_rules! check_last {
    ($range:ident, $slice:ident,) => {};
    ($range:ident, $slice:ident, $last:ident) => {
        assert!(
            $range.$last < $slice.len()
                || <Self as SliceIndex<[T]>>::__span(&$range, 0).0 > $slice.len(),
            "range end index {} out of range for slice of length {}",
            $range.$last,
            $slice.len()
        )
    };
}

macro_rules! ranges {
    ($($Range:ty $([$last:ident])?: |$range:ident, $len:ident| $span:expr;)*) => {$(
        impl<T> SliceIndex<[T]> for $Range {
            type Output = [T];

            fn __span(&self, $len: usize) -> (usize, usize) {
                let $range = self;
                $span
            }

            fn __get(self, slice: &[T]) -> Option<&[T]> {
                let (start, len) = checked(<Self as SliceIndex<[T]>>::__span(&self, slice.len()), slice.len())?;
                Some(subslice(slice, start, len))
            }

            fn __get_mut(self, slice: &mut [T]) -> Option<&mut [T]> {
                let (start, len) = checked(<Self as SliceIndex<[T]>>::__span(&self, slice.len()), slice.len())?;
                Some(subslice_mut(slice, start, len))
            }

            fn __index(self, slice: &[T]) -> &[T] {
                check_last!(self, slice, $($last)?);
                let (start, len) =
                    checked!(clamped(<Self as SliceIndex<[T]>>::__span(&self, slice.len()), slice.len()));
                subslice(slice, start, len)
            }

            fn __index_mut(self, slice: &mut [T]) -> &mut [T] {
                check_last!(self, slice, $($last)?);
                let (start, len) =
                    checked!(clamped(<Self as SliceIndex<[T]>>::__span(&self, slice.len()), slice.len()));
                subslice_mut(slice, start, len)
            }
        }
    )*};
}

ranges! {
    Range<usize>: |range, len| (range.start, range.end);
    RangeFrom<usize>: |range, len| (range.start, len);
    RangeTo<usize>: |range, len| (0, range.end);
    RangeFull: |range, len| (0, len);
    RangeToInclusive<usize> [end]: |range, len| (0, range.end.saturating_add(1));
    RangeInclusive<usize> [end]: |range, len| {
        let end = range.end.saturating_add(1);
        (if range.exhausted { end } else { range.start }, end)
    };
    (Bound<usize>, Bound<usize>): |range, len| span_of(range, len);
    crate::range::RangeInclusive<usize>: |range, len| span_of(range, len);
}

pub(super) fn span_of<R: RangeBounds<usize>>(range: &R, len: usize) -> (usize, usize) {
    let start = match range.start_bound() {
        Bound::Included(start) => *start,
        Bound::Excluded(start) => usize::saturating_add(*start, 1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(end) => usize::saturating_add(*end, 1),
        Bound::Excluded(end) => *end,
        Bound::Unbounded => len,
    };
    (start, end)
}

/// The start and length of a span, if it lies within `len` elements.
#[inline(always)]
fn checked((start, end): (usize, usize), len: usize) -> Option<(usize, usize)> {
    if start <= end && end <= len {
        Some((start, end - start))
    } else {
        None
    }
}

/// The start and length of the part of a span that lies within `len` elements.
#[inline(always)]
pub(super) fn clamped((start, end): (usize, usize), len: usize) -> (usize, usize) {
    assert!(
        start <= len,
        "range start index {start} out of range for slice of length {len}"
    );
    assert!(
        end <= len,
        "range end index {end} out of range for slice of length {len}"
    );
    assert!(
        start <= end,
        "slice index starts at {start} but ends at {end}"
    );
    let end = min(end, len);
    let start = min(start, end);
    (start, end - start)
}

impl<T, I: SliceIndex<[T]>> Index<I> for [T] {
    type Output = I::Output;

    fn index(&self, index: I) -> &I::Output {
        checked!(index.__index(self))
    }
}

impl<T, I: SliceIndex<[T]>> IndexMut<I> for [T] {
    fn index_mut(&mut self, index: I) -> &mut I::Output {
        checked!(index.__index_mut(self))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GetDisjointMutError {
    IndexOutOfBounds,
    OverlappingIndices,
}

impl<T> [T] {
    pub fn get<I: SliceIndex<[T]>>(&self, index: I) -> Option<&I::Output> {
        index.__get(self)
    }

    pub fn get_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> Option<&mut I::Output> {
        index.__get_mut(self)
    }

    pub fn get_disjoint_mut<I: SliceIndex<[T]>, const N: usize>(
        &mut self,
        indices: [I; N],
    ) -> Result<[&mut I::Output; N], GetDisjointMutError> {
        let len = self.len();
        for i in 0..N {
            let span = indices[i].__span(len);
            if checked(span, len).is_none() {
                return Err(GetDisjointMutError::IndexOutOfBounds);
            }
            for earlier in 0..i {
                let other = indices[earlier].__span(len);
                if span.0 < other.1 && other.0 < span.1 {
                    return Err(GetDisjointMutError::OverlappingIndices);
                }
            }
        }
        Ok(indices.map(|index| index.__index_mut(self)))
    }

    pub fn split_off<'a, R: RangeBounds<usize>>(self: &mut &'a Self, range: R) -> Option<&'a Self> {
        let (mid, from_front) = one_sided(&range);
        let (front, back) = (**self).split_at_checked(mid)?;
        *self = if from_front { back } else { front };
        Some(if from_front { front } else { back })
    }

    pub fn split_off_mut<'a, R: RangeBounds<usize>>(
        self: &mut &'a mut Self,
        range: R,
    ) -> Option<&'a mut Self> {
        let (mid, from_front) = one_sided(&range);
        let (front, back) = (**self).split_at_mut_checked(mid)?;
        *self = if from_front { back } else { front };
        Some(if from_front { front } else { back })
    }
}

/// Where a range with one bound cuts a slice, and whether it covers the front.
fn one_sided<R: RangeBounds<usize>>(range: &R) -> (usize, bool) {
    let (start, end) = span_of(range, 0);
    if matches!(range.start_bound(), Bound::Unbounded) {
        (end, true)
    } else {
        (start, false)
    }
}
