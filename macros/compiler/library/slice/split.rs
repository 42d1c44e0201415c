//! Iterating over the parts into which a predicate divides a slice.

use crate::intrinsics::{element, subslice, subslice_mut};
use crate::iter::FusedIterator;

/// The positions `front..back` that have not been handed out. Its methods give the start and end of
/// the next part, and are told by `cuts` whether there is a cut at a position.
#[derive(Clone)]
struct Cursor {
    front: usize,
    back: usize,
    done: bool,
}

impl Cursor {
    fn rest(&mut self) -> Option<(usize, usize)> {
        if self.done {
            return None;
        }
        self.done = true;
        Some((self.front, self.back))
    }

    /// A cut takes `width` elements with it: 1 for a separator, 0 for the gap before an element.
    fn first<F: FnMut(usize) -> bool>(
        &mut self,
        width: usize,
        mut cuts: F,
    ) -> Option<(usize, usize)> {
        let start = self.front;
        if !self.done {
            for position in start + 1 - width..self.back {
                if cuts(position) {
                    self.front = position + width;
                    return Some((start, position));
                }
            }
        }
        self.rest()
    }

    fn last<F: FnMut(usize) -> bool>(
        &mut self,
        width: usize,
        mut cuts: F,
    ) -> Option<(usize, usize)> {
        let end = self.back;
        if !self.done {
            for position in (self.front + 1 - width..end).rev() {
                if cuts(position) {
                    self.back = position;
                    return Some((position + width, end));
                }
            }
        }
        self.rest()
    }

    fn size_hint(&self, width: usize) -> (usize, Option<usize>) {
        if self.done {
            (0, Some(0))
        } else {
            (1, Some(self.back - self.front + width))
        }
    }
}

/// An iterator over the parts between the positions at which `$cuts` holds.
macro_rules! splitter {
    (
        [$($mut:tt)?] $subslice:ident $Split:ident $method:ident $next:ident $next_back:ident
        $width:tt ($($Arg:ty),*) |$slice:ident, $pred:ident, $at:ident| $cuts:expr
    ) => {
        pub struct $Split<'a, T, P> {
            slice: &'a $($mut)? [T],
            pred: P,
            cursor: Cursor,
        }

        impl<T> [T] {
            pub fn $method<F: FnMut($($Arg),*) -> bool>(&$($mut)? self, pred: F) -> $Split<'_, T, F> {
                let cursor = Cursor { front: 0, back: self.len(), done: $width == 0 && self.is_empty() };
                $Split { slice: self, pred, cursor }
            }
        }

        impl<'a, T, P: FnMut($($Arg),*) -> bool> Iterator for $Split<'a, T, P> {
            type Item = &'a $($mut)? [T];

            fn next(&mut self) -> Option<&'a $($mut)? [T]> {
                let ($slice, $pred) = (&*self.slice, &mut self.pred);
                let (start, end) = self.cursor.$next($width, |$at| $cuts)?;
                Some($subslice(self.slice, start, end - start))
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.cursor.size_hint($width)
            }
        }

        impl<'a, T, P: FnMut($($Arg),*) -> bool> DoubleEndedIterator for $Split<'a, T, P> {
            fn next_back(&mut self) -> Option<&'a $($mut)? [T]> {
                let ($slice, $pred) = (&*self.slice, &mut self.pred);
                let (start, end) = self.cursor.$next_back($width, |$at| $cuts)?;
                Some($subslice(self.slice, start, end - start))
            }
        }

        impl<T, P: FnMut($($Arg),*) -> bool> FusedIterator for $Split<'_, T, P> {}
    };
}

macro_rules! splitters {
    ($($Shared:ident $shared:ident $Mutable:ident $mutable:ident [$($rule:tt)*])*) => {$(
        splitter!([] subslice $Shared $shared $($rule)*);
        splitter!([mut] subslice_mut $Mutable $mutable $($rule)*);

        impl<T, P: Clone> Clone for $Shared<'_, T, P> {
            fn clone(&self) -> Self {
                $Shared { slice: self.slice, pred: P::clone(&self.pred), cursor: self.cursor }
            }
        }
    )*};
}

splitters! {
    Split split SplitMut split_mut
        [first last 1 (&T) |slice, pred, at| (*pred)(element(slice, at))]
    RSplit rsplit RSplitMut rsplit_mut
        [last first 1 (&T) |slice, pred, at| (*pred)(element(slice, at))]
    SplitInclusive split_inclusive SplitInclusiveMut split_inclusive_mut
        [first last 0 (&T) |slice, pred, at| (*pred)(element(slice, at - 1))]
    ChunkBy chunk_by ChunkByMut chunk_by_mut
        [first last 0 (&T, &T) |slice, pred, at| !(*pred)(element(slice, at - 1), element(slice, at))]
}

/// An iterator over at most `count` parts, of which the last is all that is left.
macro_rules! limited {
    ([$($mut:tt)?] $subslice:ident $SplitN:ident $method:ident $Split:ident $split:ident) => {
        pub struct $SplitN<'a, T, P> {
            split: $Split<'a, T, P>,
            count: usize,
        }

        impl<T> [T] {
            pub fn $method<F: FnMut(&T) -> bool>(&$($mut)? self, n: usize, pred: F) -> $SplitN<'_, T, F> {
                $SplitN { split: self.$split(pred), count: n }
            }
        }

        impl<'a, T, P: FnMut(&T) -> bool> Iterator for $SplitN<'a, T, P> {
            type Item = &'a $($mut)? [T];

            fn next(&mut self) -> Option<&'a $($mut)? [T]> {
                if self.count == 0 {
                    return None;
                }
                self.count -= 1;
                if self.count > 0 {
                    return self.split.next();
                }
                let (start, end) = self.split.cursor.rest()?;
                Some($subslice(self.split.slice, start, end - start))
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                let (lower, upper) = self.split.size_hint();
                (lower.min(self.count), upper.map(|upper| upper.min(self.count)))
            }
        }

        impl<T, P: FnMut(&T) -> bool> FusedIterator for $SplitN<'_, T, P> {}
    };
}

limited!([] subslice SplitN splitn Split split);
limited!([] subslice RSplitN rsplitn RSplit rsplit);
limited!([mut] subslice_mut SplitNMut splitn_mut SplitMut split_mut);
limited!([mut] subslice_mut RSplitNMut rsplitn_mut RSplitMut rsplit_mut);
