//! The unsafe methods of slices. What is out of bounds is clamped, as it is for the safe ones.

use super::SliceIndex;
use crate::intrinsics::{element, element_mut, slice_from, slice_from_mut};

pub fn from_raw_parts<'a, T>(data: *const T, len: usize) -> &'a [T] {
    slice_from(data.0, len)
}

pub fn from_raw_parts_mut<'a, T>(data: *mut T, len: usize) -> &'a mut [T] {
    slice_from_mut(data.0, len)
}

impl<T> [T] {
    pub fn get_unchecked<I: SliceIndex<[T]>>(&self, index: I) -> &I::Output {
        checked!(index.__index(self))
    }

    pub fn get_unchecked_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> &mut I::Output {
        checked!(index.__index_mut(self))
    }

    pub fn get_disjoint_unchecked_mut<I: SliceIndex<[T]>, const N: usize>(
        &mut self,
        indices: [I; N],
    ) -> [&mut I::Output; N] {
        indices.map(|index| index.__index_mut(self))
    }

    pub fn split_at_unchecked(&self, mid: usize) -> (&[T], &[T]) {
        self.split_at(mid)
    }

    pub fn split_at_mut_unchecked(&mut self, mid: usize) -> (&mut [T], &mut [T]) {
        self.split_at_mut(mid)
    }

    pub fn as_chunks_unchecked<const N: usize>(&self) -> &[[T; N]] {
        self.as_chunks().0
    }

    pub fn as_chunks_unchecked_mut<const N: usize>(&mut self) -> &mut [[T; N]] {
        self.as_chunks_mut().0
    }

    pub fn as_ptr(&self) -> *const T {
        element(self, 0)
    }

    pub fn as_mut_ptr(&mut self) -> *mut T {
        element_mut(self, 0)
    }
}
