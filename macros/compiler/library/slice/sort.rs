//! Sorting in place, with no recursion and no second buffer.

use crate::cmp::Ordering;
use crate::intrinsics::{element, element_mut, min, subslice, subslice_mut, undefined};

/// Up to this length an insertion sort is used. `core` does the same, so even the unstable sorts
/// agree with it on the order of equal elements there.
const SHORT: usize = 20;
/// The most keys that `sort_by_cached_key` keeps.
const CACHED: usize = 32;

macro_rules! sorts {
    ($algorithm:ident: $plain:ident $by:ident $by_key:ident) => {
        impl<T> [T] {
            pub fn $plain(&mut self)
            where
                T: Ord,
            {
                $algorithm(self, &mut |a: &T, b: &T| *a < *b);
            }

            pub fn $by<F: FnMut(&T, &T) -> Ordering>(&mut self, mut compare: F) {
                $algorithm(self, &mut |a: &T, b: &T| compare(a, b).is_lt());
            }

            pub fn $by_key<K: Ord, F: FnMut(&T) -> K>(&mut self, mut f: F) {
                $algorithm(self, &mut |a: &T, b: &T| f(a) < f(b));
            }
        }
    };
}

sorts!(stable_sort: sort sort_by sort_by_key);
sorts!(unstable_sort: sort_unstable sort_unstable_by sort_unstable_by_key);

impl<T> [T] {
    /// The keys of a longer slice have no room, and are computed for each comparison.
    pub fn sort_by_cached_key<K: Ord, F: FnMut(&T) -> K>(&mut self, mut f: F) {
        let len = self.len();
        if len > CACHED {
            return self.sort_by_key(f);
        }
        if len < 2 {
            return;
        }
        let mut keys: [K; CACHED] = undefined();
        for unsorted in 0..len {
            let (key, item) = (f(element(&*self, unsorted)), *element(&*self, unsorted));
            let mut hole = unsorted;
            while hole > 0 && key < keys[hole - 1] {
                keys[hole] = keys[hole - 1];
                *element_mut(self, hole) = *element(&*self, hole - 1);
                hole -= 1;
            }
            keys[hole] = key;
            *element_mut(self, hole) = item;
        }
    }

    pub fn select_nth_unstable(&mut self, index: usize) -> (&mut [T], &mut T, &mut [T])
    where
        T: Ord,
    {
        self.sort_unstable();
        checked!(self.split_around(index))
    }

    pub fn select_nth_unstable_by<F>(
        &mut self,
        index: usize,
        compare: F,
    ) -> (&mut [T], &mut T, &mut [T])
    where
        F: FnMut(&T, &T) -> Ordering,
    {
        self.sort_unstable_by(compare);
        checked!(self.split_around(index))
    }

    pub fn select_nth_unstable_by_key<K: Ord, F>(
        &mut self,
        index: usize,
        f: F,
    ) -> (&mut [T], &mut T, &mut [T])
    where
        F: FnMut(&T) -> K,
    {
        self.sort_unstable_by_key(f);
        checked!(self.split_around(index))
    }

    fn split_around(&mut self, index: usize) -> (&mut [T], &mut T, &mut [T]) {
        assert!(
            index < self.len(),
            "partition_at_index index {index} greater than length of slice {}",
            self.len()
        );
        (
            &mut self[..index],
            &mut self[index],
            &mut self[index.saturating_add(1)..],
        )
    }
}

fn insertion_sort<T, F: FnMut(&T, &T) -> bool>(slice: &mut [T], less: &mut F) {
    for unsorted in 1..slice.len() {
        let item = *element(&*slice, unsorted);
        let mut hole = unsorted;
        while hole > 0 && (*less)(&item, element(&*slice, hole - 1)) {
            *element_mut(slice, hole) = *element(&*slice, hole - 1);
            hole -= 1;
        }
        *element_mut(slice, hole) = item;
    }
}

fn unstable_sort<T, F: FnMut(&T, &T) -> bool>(slice: &mut [T], less: &mut F) {
    if slice.len() <= SHORT {
        insertion_sort(slice, less);
    } else {
        heap_sort(slice, less);
    }
}

/// Building the heap and emptying it share one loop, so that the sifting is emitted once.
fn heap_sort<T, F: FnMut(&T, &T) -> bool>(slice: &mut [T], less: &mut F) {
    let (mut unbuilt, mut heap_len) = (slice.len() / 2, slice.len());
    while heap_len > 1 {
        if unbuilt > 0 {
            unbuilt -= 1;
        } else {
            heap_len -= 1;
            slice.exchange(0, heap_len);
        }
        let mut parent = unbuilt;
        while parent < heap_len / 2 {
            let mut child = 2 * parent + 1;
            if child + 1 < heap_len && (*less)(element(&*slice, child), element(&*slice, child + 1))
            {
                child += 1;
            }
            if !(*less)(element(&*slice, parent), element(&*slice, child)) {
                break;
            }
            slice.exchange(parent, child);
            parent = child;
        }
    }
}

/// Sorts short runs by insertion, then merges neighbouring runs until one is left.
fn stable_sort<T, F: FnMut(&T, &T) -> bool>(slice: &mut [T], less: &mut F) {
    let len = slice.len();
    // Where the length is known to be no more, as in a part of a short array, the rest is not emitted.
    if len <= 2 * SHORT {
        return insertion_sort(slice, less);
    }
    for run in slice.chunks_mut(SHORT) {
        insertion_sort(run, less);
    }
    let mut width = SHORT;
    while width < len {
        for pair in slice.chunks_mut(2 * width) {
            merge(pair, min(width, pair.len()), less);
        }
        width *= 2;
    }
}

/// Merges the sorted runs on either side of `mid`. A rotation moves the elements that belong in the
/// first half of the slice there, which leaves one merge to be done in each half.
fn merge<T, F: FnMut(&T, &T) -> bool>(slice: &mut [T], mid: usize, less: &mut F) {
    // The second halves that wait, as (mid, end). Each starts where the one before it ends.
    let mut waiting = [(0usize, 0usize); 32];
    let mut depth = 0usize;
    let (mut start, mut mid, mut end) = (0usize, mid, slice.len());
    loop {
        if start < mid && mid < end && (*less)(element(&*slice, mid), element(&*slice, mid - 1)) {
            let half = (end - start) / 2;
            let (left, right) = (
                subslice(&*slice, start, mid - start),
                subslice(&*slice, mid, end - mid),
            );
            let from_left = share_of_left(left, right, half, less);
            let (cut, from_right) = (start + from_left, half - from_left);
            subslice_mut(slice, cut, mid + from_right - cut).rotate_left(mid - cut);
            waiting[depth] = (mid + from_right, end);
            depth += 1;
            (mid, end) = (cut, start + half);
        } else if depth > 0 {
            depth -= 1;
            start = end;
            (mid, end) = waiting[depth];
        } else {
            break;
        }
    }
}

/// How many of the `count` smallest elements of two sorted runs lie in `left`, which wins ties.
fn share_of_left<T, F: FnMut(&T, &T) -> bool>(
    left: &[T],
    right: &[T],
    count: usize,
    less: &mut F,
) -> usize {
    let (mut low, mut high) = (count.saturating_sub(right.len()), min(count, left.len()));
    while low < high {
        let probe = low + (high - low) / 2;
        if (*less)(element(right, count - 1 - probe), element(left, probe)) {
            high = probe;
        } else {
            low = probe + 1;
        }
    }
    low
}
