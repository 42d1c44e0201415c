//! Walks the fields of one value. The offsets are constants, so all of this folds away.

use std::cell::Cell;
use std::mem::MaybeUninit;

use super::Data;

/// Receives the scalars of a value.
pub trait Sink {
    /// Takes the bytes that belong at `offset`. They are borrowed from the value itself whenever it
    /// stores them as the GPU does, which is how `Probe` finds types that need no conversion.
    fn put(&mut self, offset: usize, bytes: &[u8]);

    /// Notes a number that does not fit in 32 bits.
    fn reject(&mut self);

    /// Whether to go into `value`, which is the next field or element.
    #[inline(always)]
    fn enters<T: Data>(&mut self, _value: &T) -> bool {
        true
    }

    /// Notes that the value which was entered last is an enum with this tag.
    #[inline(always)]
    fn variant(&mut self, _tag: i32) {}

    /// Whether it has gone through the elements of an array by itself.
    #[inline(always)]
    fn takes_elements<T: Data>(&mut self, _elements: &[T]) -> bool {
        false
    }
}

/// Writes a value into memory.
pub struct Memory<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) rejected: bool,
}

impl Sink for Memory<'_> {
    #[inline(always)]
    fn put(&mut self, offset: usize, bytes: &[u8]) {
        self.bytes[offset..][..bytes.len()].copy_from_slice(bytes);
    }

    fn reject(&mut self) {
        self.rejected = true;
    }
}

/// Finds out whether the memory of a value is already its encoding.
struct Probe<F> {
    address: usize,
    /// How many bytes from the start of the value have matched, or `None` after a mismatch.
    matched: Option<usize>,
    place: F,
}

impl<F: Fn(usize) -> usize> Sink for Probe<F> {
    #[inline(always)]
    fn put(&mut self, offset: usize, bytes: &[u8]) {
        let in_place =
            |&at: &usize| bytes.as_ptr().addr() == self.address + at && (self.place)(offset) == at;
        self.matched = self.matched.filter(in_place).map(|at| at + bytes.len());
    }

    fn reject(&mut self) {}
}

/// Whether `T` is made of numbers alone, with no padding, each at the offset that `place` gives for
/// its offset in WGSL's layout, and with neighbours `stride` apart. If so, any bytes are a `T`.
#[inline(always)]
pub(super) fn is_plain<T: Data>(sample: &T, stride: usize, place: impl Fn(usize) -> usize) -> bool {
    if size_of::<T>() != stride {
        return false;
    }
    let mut probe = Probe {
        address: std::ptr::from_ref(sample).addr(),
        matched: Some(0),
        place,
    };
    sample.encode(Writer::new(&mut probe));
    probe.matched == Some(stride)
}

/// The bytes of `values`, if [`is_plain`] holds.
#[inline(always)]
pub(super) fn plain_bytes<T: Data>(
    values: &[T],
    stride: usize,
    place: impl Fn(usize) -> usize,
) -> Option<&[u8]> {
    is_plain(values.first()?, stride, place).then(|| {
        // SAFETY: the probe was lent every byte of a `T` as part of a number, so `T` has no padding
        // and no interior mutability. Enums, atomics, `bool` and `char` lend copies and fail the probe, so
        // the answer for one value holds for all.
        unsafe { std::slice::from_raw_parts(values.as_ptr().cast(), size_of_val(values)) }
    })
}

/// Encodes the fields of a value, in order.
pub struct Writer<'a, S> {
    sink: &'a mut S,
    base: usize,
    at: usize,
}

impl<'a, S: Sink> Writer<'a, S> {
    #[inline(always)]
    pub(crate) fn new(sink: &'a mut S) -> Self {
        Self {
            sink,
            base: 0,
            at: 0,
        }
    }

    /// Encodes the next field.
    #[inline(always)]
    pub fn put<T: Data>(&mut self, value: &T) -> &mut Self {
        let offset = self.at.next_multiple_of(const { T::LAYOUT.align });
        self.at = offset + const { T::LAYOUT.size };
        if self.sink.enters(value) {
            value.encode(Writer {
                sink: &mut *self.sink,
                base: self.base + offset,
                at: 0,
            });
        }
        self
    }

    /// Encodes the tag of the enum `E` and moves to its field number `FIRST`.
    #[inline(always)]
    pub fn variant<E: Data, const FIRST: usize>(&mut self, tag: i32) -> &mut Self {
        self.sink.variant(tag);
        self.put(&tag).at = const { E::LAYOUT.variant_offset(FIRST) };
        self
    }

    #[inline(always)]
    pub(super) fn bytes(self, bytes: &[u8]) {
        self.sink.put(self.base, bytes);
    }

    #[inline(always)]
    pub(super) fn hands_over<T: Data>(&mut self, elements: &[T]) -> bool {
        self.sink.takes_elements(elements)
    }

    pub(super) fn reject(self) {
        self.sink.reject();
    }
}

/// Decodes the fields of a value, in order.
pub struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
    rejected: &'a Cell<bool>,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8], rejected: &'a Cell<bool>) -> Self {
        Self {
            bytes,
            at: 0,
            rejected,
        }
    }

    /// Decodes the next field, on the stack.
    #[inline(always)]
    pub fn take<T: Data>(&mut self) -> T {
        let mut value = MaybeUninit::uninit();
        // SAFETY: `value` has room for a `T`, and `take_to` writes a whole one.
        unsafe {
            self.take_to(value.as_mut_ptr());
            value.assume_init()
        }
    }

    /// Decodes the next field into `place`.
    ///
    /// # Safety
    /// As for [`Data::decode`].
    #[inline(always)]
    pub unsafe fn take_to<T: Data>(&mut self, place: *mut T) {
        let offset = self.at.next_multiple_of(const { T::LAYOUT.align });
        self.at = offset + const { T::LAYOUT.size };
        let reader = Reader::new(&self.bytes[offset..self.at], self.rejected);
        // SAFETY: the caller vouches for `place`.
        unsafe { T::decode(reader, place) }
    }

    /// Whether `tag` is the tag of the enum `E`; if so, moves to its field number `FIRST`.
    #[inline(always)]
    pub fn variant<E: Data, const FIRST: usize>(&mut self, tag: i32) -> bool {
        self.at = 0;
        let found = self.take::<i32>() == tag;
        if found {
            self.at = const { E::LAYOUT.variant_offset(FIRST) };
        }
        found
    }

    /// As [`Self::variant`] for the last variant, which also stands in for a tag that names none.
    #[inline(always)]
    pub fn last_variant<E: Data, const FIRST: usize>(&mut self, tag: i32) -> bool {
        if !self.variant::<E, FIRST>(tag) {
            self.rejected.set(true);
            self.at = const { E::LAYOUT.variant_offset(FIRST) };
        }
        true
    }

    /// Notes that the bytes are no `T`, and gives a stand-in.
    pub(super) fn reject<T: Default>(self) -> T {
        self.rejected.set(true);
        T::default()
    }

    #[inline(always)]
    pub(super) fn bytes(self) -> &'a [u8] {
        self.bytes
    }
}
