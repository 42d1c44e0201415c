//! Comparing slices with each other.

use crate::cmp::Ordering;
use crate::intrinsics::{element, subslice};

impl<T: PartialEq<U>, U> PartialEq<[U]> for [T] {
    fn eq(&self, other: &[U]) -> bool {
        self.len() == other.len()
            && (0..self.len()).all(|i| *element(self, i) == *element(other, i))
    }
}

impl<T: Eq> Eq for [T] {}

impl<T: PartialOrd> PartialOrd for [T] {
    fn partial_cmp(&self, other: &[T]) -> Option<Ordering> {
        Iterator::partial_cmp(self.iter(), other.iter())
    }
}

impl<T: Ord> Ord for [T] {
    fn cmp(&self, other: &[T]) -> Ordering {
        Iterator::cmp(self.iter(), other.iter())
    }
}

/// A slice or an array.
pub trait SlicePattern {
    type Item;

    fn elements(&self) -> &[Self::Item];
}

impl<T> SlicePattern for [T] {
    type Item = T;

    fn elements(&self) -> &[T] {
        self
    }
}

impl<T, const N: usize> SlicePattern for [T; N] {
    type Item = T;

    fn elements(&self) -> &[T] {
        self
    }
}

impl<T> [T] {
    pub fn starts_with(&self, needle: &[T]) -> bool
    where
        T: PartialEq,
    {
        needle.len() <= self.len() && *needle == *subslice(self, 0, needle.len())
    }

    pub fn ends_with(&self, needle: &[T]) -> bool
    where
        T: PartialEq,
    {
        needle.len() <= self.len()
            && *needle == *subslice(self, self.len() - needle.len(), needle.len())
    }

    pub fn strip_prefix<P: SlicePattern<Item = T> + ?Sized>(&self, prefix: &P) -> Option<&[T]>
    where
        T: PartialEq,
    {
        let prefix = prefix.elements();
        self.starts_with(prefix)
            .then(|| subslice(self, prefix.len(), self.len() - prefix.len()))
    }

    pub fn strip_suffix<P: SlicePattern<Item = T> + ?Sized>(&self, suffix: &P) -> Option<&[T]>
    where
        T: PartialEq,
    {
        let suffix = suffix.elements();
        self.ends_with(suffix)
            .then(|| subslice(self, 0, self.len() - suffix.len()))
    }
}
