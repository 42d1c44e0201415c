//! Searching a slice.

use crate::cmp::Ordering;
use crate::intrinsics::{element, select};

impl<T> [T] {
    pub fn contains(&self, x: &T) -> bool
    where
        T: PartialEq,
    {
        self.iter().any(|item| *item == *x)
    }

    pub fn binary_search(&self, x: &T) -> Result<usize, usize>
    where
        T: Ord,
    {
        self.binary_search_by(|item| Ord::cmp(item, x))
    }

    /// Finds the last of several matches, as `core` does. The number of steps depends only on the
    /// length, so invocations do not diverge.
    pub fn binary_search_by<'a, F: FnMut(&'a T) -> Ordering>(
        &'a self,
        mut f: F,
    ) -> Result<usize, usize> {
        if self.is_empty() {
            return Err(0);
        }
        let (mut low, mut width) = (0usize, self.len());
        while width > 1 {
            let probe = low + width / 2;
            low = select(probe, low, f(element(self, probe)).is_gt());
            width -= width / 2;
        }
        match f(element(self, low)) {
            Ordering::Less => Err(low + 1),
            Ordering::Equal => Ok(low),
            Ordering::Greater => Err(low),
        }
    }

    pub fn binary_search_by_key<'a, B, F>(&'a self, b: &B, mut f: F) -> Result<usize, usize>
    where
        F: FnMut(&'a T) -> B,
        B: Ord,
    {
        self.binary_search_by(|item| Ord::cmp(&f(item), b))
    }

    pub fn partition_point<P: FnMut(&T) -> bool>(&self, mut pred: P) -> usize {
        let side = |item: &T| {
            if pred(item) {
                Ordering::Less
            } else {
                Ordering::Greater
            }
        };
        match self.binary_search_by(side) {
            Ok(index) | Err(index) => index,
        }
    }

    pub fn is_sorted(&self) -> bool
    where
        T: PartialOrd,
    {
        self.is_sorted_by(|a, b| *a <= *b)
    }

    pub fn is_sorted_by<'a, F: FnMut(&'a T, &'a T) -> bool>(&'a self, mut compare: F) -> bool {
        (1..self.len()).all(|i| compare(element(self, i - 1), element(self, i)))
    }

    pub fn is_sorted_by_key<'a, F: FnMut(&'a T) -> K, K: PartialOrd>(&'a self, f: F) -> bool {
        self.iter().is_sorted_by_key(f)
    }
}
