//! The methods that see a slice as arrays, or arrays as a slice. Nothing is copied.

use crate::array::TryFromSliceError;
use crate::intrinsics::{view, view_mut};

macro_rules! views {
    (
        [$($mut:tt)?] $view:ident $from:ident $split_at:ident $as_array:ident $first_chunk:ident
        $last_chunk:ident $split_first_chunk:ident $split_last_chunk:ident $as_chunks:ident
        $as_rchunks:ident $as_flattened:ident
    ) => {
        pub fn $from<T>(value: &$($mut)? T) -> &$($mut)? [T] {
            $view(value, 1)
        }

        impl<T> [T] {
            pub fn $as_array<const N: usize>(&$($mut)? self) -> Option<&$($mut)? [T; N]> {
                if self.len() == N { Some($view(self, N)) } else { None }
            }

            pub fn $first_chunk<const N: usize>(&$($mut)? self) -> Option<&$($mut)? [T; N]> {
                if self.len() >= N { Some($view(self, N)) } else { None }
            }

            pub fn $last_chunk<const N: usize>(&$($mut)? self) -> Option<&$($mut)? [T; N]> {
                Some(self.$split_last_chunk()?.1)
            }

            pub fn $split_first_chunk<const N: usize>(
                &$($mut)? self,
            ) -> Option<(&$($mut)? [T; N], &$($mut)? [T])> {
                if self.len() >= N { Some(($view(self, N), self.$split_at(N).1)) } else { None }
            }

            pub fn $split_last_chunk<const N: usize>(
                &$($mut)? self,
            ) -> Option<(&$($mut)? [T], &$($mut)? [T; N])> {
                let (rest, chunk) = self.$split_at(self.len().checked_sub(N)?);
                Some((rest, $view(chunk, N)))
            }

            pub fn $as_chunks<const N: usize>(
                &$($mut)? self,
            ) -> (&$($mut)? [[T; N]], &$($mut)? [T]) {
                let count = self.len() / N;
                ($view(self, count), self.$split_at(count * N).1)
            }

            pub fn $as_rchunks<const N: usize>(
                &$($mut)? self,
            ) -> (&$($mut)? [T], &$($mut)? [[T; N]]) {
                let (rest, chunks) = self.$split_at(self.len() % N);
                (rest, $view(chunks, chunks.len() / N))
            }
        }

        impl<T, const N: usize> [[T; N]] {
            pub fn $as_flattened(&$($mut)? self) -> &$($mut)? [T] {
                $view(self, self.len() * N)
            }
        }

        impl<'a, T, const N: usize> TryFrom<&'a $($mut)? [T]> for &'a $($mut)? [T; N] {
            type Error = TryFromSliceError;

            fn try_from(slice: &'a $($mut)? [T]) -> Result<Self, TryFromSliceError> {
                slice.$as_array().ok_or(TryFromSliceError(()))
            }
        }
    };
}

views! {
    [] view from_ref split_at as_array first_chunk last_chunk split_first_chunk split_last_chunk
    as_chunks as_rchunks as_flattened
}
views! {
    [mut] view_mut from_mut split_at_mut as_mut_array first_chunk_mut last_chunk_mut
    split_first_chunk_mut split_last_chunk_mut as_chunks_mut as_rchunks_mut as_flattened_mut
}

impl<T> [T] {
    pub fn array_windows<const N: usize>(&self) -> ArrayWindows<'_, T, N> {
        ArrayWindows(self.windows(N))
    }
}

#[derive(Clone)]
pub struct ArrayWindows<'a, T, const N: usize>(super::Windows<'a, T>);

impl<'a, T, const N: usize> Iterator for ArrayWindows<'a, T, N> {
    type Item = &'a [T; N];

    fn next(&mut self) -> Option<&'a [T; N]> {
        Some(view(self.0.next()?, N))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    fn nth(&mut self, n: usize) -> Option<&'a [T; N]> {
        Some(view(self.0.nth(n)?, N))
    }
}

impl<'a, T, const N: usize> DoubleEndedIterator for ArrayWindows<'a, T, N> {
    fn next_back(&mut self) -> Option<&'a [T; N]> {
        Some(view(self.0.next_back()?, N))
    }
}

impl<T, const N: usize> ExactSizeIterator for ArrayWindows<'_, T, N> {}
