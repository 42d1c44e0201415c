//! Iterating over parts of a slice that have a given size.

use crate::intrinsics::{max, min, subslice, subslice_mut};

/// An iterator over `$count` parts, of which the one numbered `$index` has the given start and
/// length. `$len` is the length of the slice.
macro_rules! parts {
    (
        [$($mut:tt)?] $subslice:ident $Parts:ident $method:ident $zero:literal
        |$len:ident, $size:ident, $index:ident| $count:expr, $part:expr
    ) => {
        pub struct $Parts<'a, T> {
            slice: &'a $($mut)? [T],
            size: usize,
            front: usize,
            back: usize,
        }

        impl<T> [T] {
            pub fn $method(&$($mut)? self, size: usize) -> $Parts<'_, T> {
                assert!(size != 0, $zero);
                let ($len, $size) = (self.len(), max(size, 1));
                $Parts { slice: self, size: $size, front: 0, back: $count }
            }
        }

        impl<'a, T> $Parts<'a, T> {
            fn at(&mut self, $index: usize) -> &'a $($mut)? [T] {
                let ($len, $size) = (self.slice.len(), self.size);
                let (start, len) = $part;
                $subslice(self.slice, start, len)
            }
        }

        indexed_iterator!(['a, T] $Parts<'a, T> => &'a $($mut)? [T]);
    };
}

macro_rules! chunks {
    ($($Shared:ident $shared:ident $Mutable:ident $mutable:ident [$($layout:tt)*])*) => {$(
        parts!([] subslice $Shared $shared "chunk size must be non-zero" $($layout)*);
        parts!([mut] subslice_mut $Mutable $mutable "chunk size must be non-zero" $($layout)*);

        impl<T> Clone for $Shared<'_, T> {
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}

chunks! {
    Chunks chunks ChunksMut chunks_mut
        [|len, size, i| len.div_ceil(size), (i * size, min(size, len - i * size))]
    ChunksExact chunks_exact ChunksExactMut chunks_exact_mut
        [|len, size, i| len / size, (i * size, size)]
    RChunks rchunks RChunksMut rchunks_mut
        [|len, size, i| len.div_ceil(size), {
            let end = len - i * size;
            (end - min(size, end), min(size, end))
        }]
    RChunksExact rchunks_exact RChunksExactMut rchunks_exact_mut
        [|len, size, i| len / size, (len - (i + 1) * size, size)]
}

parts!([] subslice Windows windows "window size must be non-zero"
    |len, size, i| len.saturating_sub(size - 1), (i, size));

impl<T> Clone for Windows<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, T> ChunksExact<'a, T> {
    pub fn remainder(&self) -> &'a [T] {
        let rest = self.slice.len() % self.size;
        subslice(self.slice, self.slice.len() - rest, rest)
    }
}

impl<'a, T> ChunksExactMut<'a, T> {
    pub fn into_remainder(self) -> &'a mut [T] {
        let (len, rest) = (self.slice.len(), self.slice.len() % self.size);
        subslice_mut(self.slice, len - rest, rest)
    }
}

impl<'a, T> RChunksExact<'a, T> {
    pub fn remainder(&self) -> &'a [T] {
        subslice(self.slice, 0, self.slice.len() % self.size)
    }
}

impl<'a, T> RChunksExactMut<'a, T> {
    pub fn into_remainder(self) -> &'a mut [T] {
        let rest = self.slice.len() % self.size;
        subslice_mut(self.slice, 0, rest)
    }
}
