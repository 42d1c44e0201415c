//! Slices. Where Rust panics on a position or range that is out of bounds, it is clamped.

mod chunks;
mod compare;
mod index;
mod iter;
mod mutate;
mod search;
mod sort;
mod split;
mod unchecked;
mod views;

pub use self::chunks::*;
pub use self::index::{GetDisjointMutError, SliceIndex};
pub use self::iter::{Iter, IterMut};
pub use self::split::*;
pub use self::unchecked::*;
pub use self::views::*;

use crate::intrinsics::{element, element_mut, min, subslice, subslice_mut};

impl<T> [T] {
    #[intrinsic(slice_len)]
    pub fn len(&self) -> usize {}

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// The methods that take a slice apart, for shared or for mutable slices.
macro_rules! parts {
    (
        [$($mut:tt)?] $element:ident $subslice:ident $first:ident $last:ident $split_first:ident
        $split_last:ident $split_at:ident $split_at_checked:ident $split_off_first:ident
        $split_off_last:ident
    ) => {
        impl<T> [T] {
            pub fn $first(&$($mut)? self) -> Option<&$($mut)? T> {
                if self.len() > 0 { Some($element(self, 0)) } else { None }
            }

            pub fn $last(&$($mut)? self) -> Option<&$($mut)? T> {
                let len = self.len();
                if len > 0 { Some($element(self, len - 1)) } else { None }
            }

            pub fn $split_first(&$($mut)? self) -> Option<(&$($mut)? T, &$($mut)? [T])> {
                let len = self.len();
                if len > 0 { Some(($element(self, 0), $subslice(self, 1, len - 1))) } else { None }
            }

            pub fn $split_last(&$($mut)? self) -> Option<(&$($mut)? T, &$($mut)? [T])> {
                let len = self.len();
                if len > 0 { Some(($element(self, len - 1), $subslice(self, 0, len - 1))) } else { None }
            }

            pub fn $split_at(&$($mut)? self, mid: usize) -> (&$($mut)? [T], &$($mut)? [T]) {
                let len = self.len();
                assert!(mid <= len, "mid > len");
                let mid = min(mid, len);
                ($subslice(self, 0, mid), $subslice(self, mid, len - mid))
            }

            pub fn $split_at_checked(&$($mut)? self, mid: usize) -> Option<(&$($mut)? [T], &$($mut)? [T])> {
                if mid <= self.len() { Some(self.$split_at(mid)) } else { None }
            }

            pub fn $split_off_first<'a>(self: &mut &'a $($mut)? Self) -> Option<&'a $($mut)? T> {
                let (first, rest) = (**self).$split_first()?;
                *self = rest;
                Some(first)
            }

            pub fn $split_off_last<'a>(self: &mut &'a $($mut)? Self) -> Option<&'a $($mut)? T> {
                let (last, rest) = (**self).$split_last()?;
                *self = rest;
                Some(last)
            }
        }
    };
}

parts!([] element subslice first last split_first split_last split_at split_at_checked
    split_off_first split_off_last);
parts!([mut] element_mut subslice_mut first_mut last_mut split_first_mut split_last_mut
    split_at_mut split_at_mut_checked split_off_first_mut split_off_last_mut);

impl<T> AsRef<[T]> for [T] {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> AsMut<[T]> for [T] {
    fn as_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<T> Default for &[T] {
    fn default() -> Self {
        &[]
    }
}

impl<T> Default for &mut [T] {
    fn default() -> Self {
        &mut []
    }
}
