//! Iterating over the elements of a slice.

use crate::intrinsics::{element, element_mut, subslice, subslice_mut};

macro_rules! elements {
    ([$($mut:tt)?] $Iter:ident $iter:ident $element:ident) => {
        pub struct $Iter<'a, T> {
            slice: &'a $($mut)? [T],
            front: usize,
            back: usize,
        }

        impl<T> [T] {
            pub fn $iter(&$($mut)? self) -> $Iter<'_, T> {
                $Iter { front: 0, back: self.len(), slice: self }
            }
        }

        impl<'a, T> $Iter<'a, T> {
            pub fn as_slice(&self) -> &'a [T] {
                subslice(&*self.slice, self.front, self.back - self.front)
            }

            fn at(&mut self, index: usize) -> &'a $($mut)? T {
                $element(self.slice, index)
            }
        }

        indexed_iterator!(['a, T] $Iter<'a, T> => &'a $($mut)? T);

        impl<'a, T> IntoIterator for &'a $($mut)? [T] {
            type Item = &'a $($mut)? T;
            type IntoIter = $Iter<'a, T>;

            fn into_iter(self) -> $Iter<'a, T> {
                self.$iter()
            }
        }

        impl<T> Default for $Iter<'_, T> {
            fn default() -> Self {
                $Iter { slice: &$($mut)? [], front: 0, back: 0 }
            }
        }

        impl<T> AsRef<[T]> for $Iter<'_, T> {
            fn as_ref(&self) -> &[T] {
                self.as_slice()
            }
        }
    };
}

elements!([] Iter iter element);
elements!([mut] IterMut iter_mut element_mut);

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, T> IterMut<'a, T> {
    pub fn into_slice(self) -> &'a mut [T] {
        subslice_mut(self.slice, self.front, self.back - self.front)
    }
}
