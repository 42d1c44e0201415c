//! Text, as far as it is bytes. A position that is out of bounds is clamped, as in a slice.

use crate::cmp::Ordering;
use crate::intrinsics::select;
use crate::iter::{Copied, FusedIterator};
use crate::ops::Index;
use crate::slice::{Iter, SliceIndex};

pub type Bytes<'a> = Copied<Iter<'a, u8>>;

#[intrinsic(transmute)]
pub fn from_utf8_unchecked(v: &[u8]) -> &str {}

/// Whether `byte` goes on with a character.
fn continues(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

impl str {
    #[intrinsic(transmute)]
    pub fn as_bytes(&self) -> &[u8] {}

    #[intrinsic(transmute)]
    pub fn from_utf8_unchecked(v: &[u8]) -> &str {}

    pub fn len(&self) -> usize {
        self.as_bytes().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn bytes(&self) -> Bytes<'_> {
        self.as_bytes().iter().copied()
    }

    pub fn chars(&self) -> Chars<'_> {
        Chars(self.as_bytes())
    }

    pub fn is_char_boundary(&self, index: usize) -> bool {
        match self.as_bytes().get(index) {
            Some(&byte) => !continues(byte),
            None => index == self.len(),
        }
    }

    pub fn get<I: SliceIndex<[u8], Output = [u8]>>(&self, i: I) -> Option<&str> {
        let (start, end) = i.__span(self.len());
        let is_text = self.is_char_boundary(start) && self.is_char_boundary(end);
        Some(from_utf8_unchecked(
            i.__get(self.as_bytes()).filter(|_| is_text)?,
        ))
    }

    pub fn get_unchecked<I: SliceIndex<[u8], Output = [u8]>>(&self, i: I) -> &str {
        from_utf8_unchecked(i.__index(self.as_bytes()))
    }

    pub fn as_ptr(&self) -> *const u8 {
        self.as_bytes().as_ptr()
    }

    pub fn split_at(&self, mid: usize) -> (&str, &str) {
        (&self[..mid], &self[mid..])
    }

    pub fn starts_with<P: Pattern>(&self, pat: P) -> bool {
        pat.__with_bytes(|bytes| self.as_bytes().starts_with(bytes))
    }

    pub fn ends_with<P: Pattern>(&self, pat: P) -> bool {
        pat.__with_bytes(|bytes| self.as_bytes().ends_with(bytes))
    }

    pub fn find<P: Pattern>(&self, pat: P) -> Option<usize> {
        let text = self.as_bytes();
        pat.__with_bytes(|bytes| (0..text.len() + 1).find(|&at| text[at..].starts_with(bytes)))
    }

    pub fn contains<P: Pattern>(&self, pat: P) -> bool {
        self.find(pat).is_some()
    }
}

/// What text can be searched for: other text, or a character.
pub trait Pattern: Sized {
    fn __with_bytes<R>(self, search: impl FnOnce(&[u8]) -> R) -> R;
}

impl Pattern for &str {
    fn __with_bytes<R>(self, search: impl FnOnce(&[u8]) -> R) -> R {
        search(self.as_bytes())
    }
}

impl Pattern for char {
    fn __with_bytes<R>(self, search: impl FnOnce(&[u8]) -> R) -> R {
        search(self.encode_utf8(&mut [0; 4]).as_bytes())
    }
}

#[derive(Clone)]
pub struct Chars<'a>(&'a [u8]);

impl<'a> Chars<'a> {
    pub fn as_str(&self) -> &'a str {
        from_utf8_unchecked(self.0)
    }
}

/// The character that `bytes` are.
fn decode(bytes: &[u8]) -> char {
    let first = bytes[0] as u32 & select(0x7f >> bytes.len(), 0x7f, bytes.len() == 1);
    char::from_u32_unchecked(
        bytes[1..]
            .iter()
            .fold(first, |code, byte| code << 6 | (byte & 0x3f) as u32),
    )
}

impl Iterator for Chars<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        let (own, rest) = self
            .0
            .split_at(self.0.first()?.leading_ones().max(1) as usize);
        self.0 = rest;
        Some(decode(own))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len().div_ceil(4), Some(self.0.len()))
    }
}

impl DoubleEndedIterator for Chars<'_> {
    fn next_back(&mut self) -> Option<char> {
        let (rest, own) = self
            .0
            .split_at(self.0.iter().rposition(|&byte| !continues(byte))?);
        self.0 = rest;
        Some(decode(own))
    }
}

impl FusedIterator for Chars<'_> {}

impl<I: SliceIndex<[u8], Output = [u8]>> Index<I> for str {
    type Output = str;

    fn index(&self, index: I) -> &str {
        from_utf8_unchecked(checked!(index.__index(self.as_bytes())))
    }
}

impl PartialEq for str {
    fn eq(&self, other: &str) -> bool {
        *self.as_bytes() == *other.as_bytes()
    }
}

impl Eq for str {}

impl PartialOrd for str {
    fn partial_cmp(&self, other: &str) -> Option<Ordering> {
        Some(Ord::cmp(self, other))
    }
}

impl Ord for str {
    fn cmp(&self, other: &str) -> Ordering {
        Ord::cmp(self.as_bytes(), other.as_bytes())
    }
}

impl Default for &str {
    fn default() -> Self {
        ""
    }
}

impl AsRef<str> for str {
    fn as_ref(&self) -> &str {
        self
    }
}

impl AsRef<[u8]> for str {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}
