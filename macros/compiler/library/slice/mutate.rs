//! Moving and overwriting the elements of a slice.

use super::index::{clamped, span_of};
use crate::intrinsics::{element, element_mut, min, select};
use crate::mem;
use crate::ops::RangeBounds;

impl<T> [T] {
    pub fn swap(&mut self, a: usize, b: usize) {
        mem::swap(checked!(&mut self[a]), checked!(&mut self[b]));
    }

    /// `swap` for positions that are known to be in range.
    pub(super) fn exchange(&mut self, a: usize, b: usize) {
        mem::swap(element_mut(self, a), element_mut(self, b));
    }

    pub fn reverse(&mut self) {
        let len = self.len();
        for i in 0..len / 2 {
            self.exchange(i, len - 1 - i);
        }
    }

    /// One loop of at most `len` swaps: each puts an element of the right part in its final place,
    /// which leaves a shorter rotation to be done.
    pub fn rotate_left(&mut self, mid: usize) {
        assert!(mid <= self.len());
        let len = self.len();
        let mut middle = min(mid, len);
        let (mut first, mut next) = (0usize, middle);
        while first < middle && middle < len {
            self.exchange(first, next);
            first += 1;
            next += 1;
            if first == middle {
                middle = next;
            } else if next == len {
                next = middle;
            }
        }
    }

    pub fn rotate_right(&mut self, k: usize) {
        assert!(k <= self.len());
        let mid = self.len().saturating_sub(k);
        self.rotate_left(mid);
    }

    /// The last element is `value` itself, and the others are clones of it.
    pub fn fill(&mut self, value: T)
    where
        T: Clone,
    {
        let len = self.len();
        for i in 1..len {
            T::clone_from(element_mut(self, i - 1), &value);
        }
        if len > 0 {
            *element_mut(self, len - 1) = value;
        }
    }

    pub fn fill_with<F: FnMut() -> T>(&mut self, mut f: F) {
        for i in 0..self.len() {
            *element_mut(self, i) = f();
        }
    }

    pub fn clone_from_slice(&mut self, src: &[T])
    where
        T: Clone,
    {
        assert!(
            self.len() == src.len(),
            "destination and source slices have different lengths"
        );
        for i in 0..min(self.len(), src.len()) {
            T::clone_from(element_mut(self, i), element(src, i));
        }
    }

    pub fn copy_from_slice(&mut self, src: &[T]) {
        assert!(
            self.len() == src.len(),
            "copy_from_slice: source slice length ({}) does not match destination slice length ({})",
            src.len(),
            self.len()
        );
        for i in 0..min(self.len(), src.len()) {
            *element_mut(self, i) = *element(src, i);
        }
    }

    pub fn copy_within<R: RangeBounds<usize>>(&mut self, src: R, dest: usize) {
        let len = self.len();
        let (start, count) = checked!(clamped(span_of(&src, len), len));
        assert!(dest <= len - count, "dest is out of bounds");
        let count = min(count, len.saturating_sub(dest));
        for step in 0..count {
            // Work from the end that does not overwrite what is still to be copied.
            let i = select(step, count - 1 - step, dest > start);
            *element_mut(self, dest + i) = *element(&*self, start + i);
        }
    }

    pub fn swap_with_slice(&mut self, other: &mut [T]) {
        assert!(
            self.len() == other.len(),
            "destination and source slices have different lengths"
        );
        for i in 0..min(self.len(), other.len()) {
            mem::swap(element_mut(self, i), element_mut(other, i));
        }
    }
}
