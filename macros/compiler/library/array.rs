//! Arrays. Most of their methods are those of slices.

use crate::cmp::Ordering;
use crate::intrinsics::{subslice, subslice_mut, undefined, zero};
use crate::ops::{Index, IndexMut};

pub fn from_fn<T, const N: usize, F: FnMut(usize) -> T>(mut f: F) -> [T; N] {
    let mut array: [T; N] = undefined();
    // Arrays of a vector's size are filled without a loop, so that they can stay in registers.
    if N <= 4 {
        fill_element(&mut array, 0, &mut f);
        fill_element(&mut array, 1, &mut f);
        fill_element(&mut array, 2, &mut f);
        fill_element(&mut array, 3, &mut f);
    } else {
        for index in 0..N {
            array[index] = f(index);
        }
    }
    array
}

fn fill_element<T, const N: usize, F: FnMut(usize) -> T>(
    array: &mut [T; N],
    index: usize,
    f: &mut F,
) {
    if index < N {
        array[index] = (*f)(index);
    }
}

pub fn repeat<T: Clone, const N: usize>(val: T) -> [T; N] {
    from_fn(|index| if index + 1 < N { T::clone(&val) } else { val })
}

impl<T, const N: usize> [T; N] {
    pub fn map<F: FnMut(T) -> U, U>(self, mut f: F) -> [U; N] {
        from_fn(|index| f(self[index]))
    }

    pub fn as_slice(&self) -> &[T] {
        self
    }

    pub fn as_mut_slice(&mut self) -> &mut [T] {
        self
    }

    pub fn each_ref(&self) -> [&T; N] {
        from_fn(|index| &self[index])
    }

    pub fn each_mut(&mut self) -> [&mut T; N] {
        from_fn(|index| &mut self[index])
    }
}

impl<T: Clone, const N: usize> Clone for [T; N] {
    fn clone(&self) -> Self {
        from_fn(|index| T::clone(&self[index]))
    }

    fn clone_from(&mut self, source: &Self) {
        self.clone_from_slice(source);
    }
}

impl<T: Default, const N: usize> Default for [T; N] {
    const __IS_ZERO: bool = T::__IS_ZERO;

    fn default() -> Self {
        if T::__IS_ZERO {
            zero()
        } else {
            from_fn(|_| T::default())
        }
    }
}

impl<T, const N: usize> AsRef<[T]> for [T; N] {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T, const N: usize> AsMut<[T]> for [T; N] {
    fn as_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<T, I, const N: usize> Index<I> for [T; N]
where
    [T]: Index<I>,
{
    type Output = <[T] as Index<I>>::Output;

    fn index(&self, index: I) -> &Self::Output {
        checked!(<[T] as Index<I>>::index(self.as_slice(), index))
    }
}

impl<T, I, const N: usize> IndexMut<I> for [T; N]
where
    [T]: IndexMut<I>,
{
    fn index_mut(&mut self, index: I) -> &mut Self::Output {
        checked!(<[T] as IndexMut<I>>::index_mut(self.as_mut_slice(), index))
    }
}

macro_rules! equal_as_slices {
    ($($Left:ty, $Right:ty;)*) => {$(
        impl<T: PartialEq<U>, U, const N: usize> PartialEq<$Right> for $Left {
            fn eq(&self, other: &$Right) -> bool {
                let left: &[T] = self;
                let right: &[U] = other;
                *left == *right
            }
        }
    )*};
}

equal_as_slices! {
    [T; N], [U; N];
    [T; N], [U];
    [T; N], &[U];
    [T; N], &mut [U];
    [T], [U; N];
    &[T], [U; N];
    &mut [T], [U; N];
}

impl<T: Eq, const N: usize> Eq for [T; N] {}

impl<T: PartialOrd, const N: usize> PartialOrd for [T; N] {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        PartialOrd::partial_cmp(self.as_slice(), other.as_slice())
    }
}

impl<T: Ord, const N: usize> Ord for [T; N] {
    fn cmp(&self, other: &Self) -> Ordering {
        Ord::cmp(self.as_slice(), other.as_slice())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TryFromSliceError(pub(crate) ());

macro_rules! copy_from_slice {
    ($($Slice:ty),*) => {$(
        impl<T: Copy, const N: usize> TryFrom<$Slice> for [T; N] {
            type Error = TryFromSliceError;

            fn try_from(slice: $Slice) -> Result<[T; N], TryFromSliceError> {
                if slice.len() == N {
                    Ok(from_fn(|index| slice[index]))
                } else {
                    Err(TryFromSliceError(()))
                }
            }
        }
    )*};
}

copy_from_slice!(&[T], &mut [T]);

pub struct IntoIter<T, const N: usize> {
    array: [T; N],
    front: usize,
    back: usize,
}

impl<T, const N: usize> IntoIter<T, N> {
    pub fn as_slice(&self) -> &[T] {
        subslice(self.array.as_slice(), self.front, self.back - self.front)
    }

    pub fn as_mut_slice(&mut self) -> &mut [T] {
        subslice_mut(
            self.array.as_mut_slice(),
            self.front,
            self.back - self.front,
        )
    }

    fn at(&self, index: usize) -> T {
        self.array[index]
    }
}

impl<T: Clone, const N: usize> Clone for IntoIter<T, N> {
    /// The items that have been taken are not cloned.
    fn clone(&self) -> Self {
        let mut copy = *self;
        for index in self.front..self.back {
            copy.array[index] = T::clone(&self.array[index]);
        }
        copy
    }
}

impl<T, const N: usize> Default for IntoIter<T, N> {
    fn default() -> Self {
        IntoIter {
            array: undefined(),
            front: 0,
            back: 0,
        }
    }
}

indexed_iterator!([T, const N: usize] IntoIter<T, N> => T);

impl<T, const N: usize> IntoIterator for [T; N] {
    type Item = T;
    type IntoIter = IntoIter<T, N>;

    #[inline(always)]
    fn into_iter(self) -> IntoIter<T, N> {
        IntoIter {
            array: self,
            front: 0,
            back: N,
        }
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a [T; N] {
    type Item = &'a T;
    type IntoIter = crate::slice::Iter<'a, T>;

    fn into_iter(self) -> crate::slice::Iter<'a, T> {
        self.as_slice().iter()
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a mut [T; N] {
    type Item = &'a mut T;
    type IntoIter = crate::slice::IterMut<'a, T>;

    fn into_iter(self) -> crate::slice::IterMut<'a, T> {
        self.as_mut_slice().iter_mut()
    }
}

pub fn from_ref<T>(value: &T) -> &[T; 1] {
    crate::intrinsics::view(value, 1)
}

pub fn from_mut<T>(value: &mut T) -> &mut [T; 1] {
    crate::intrinsics::view_mut(value, 1)
}
