//! Encodes and decodes whole buffers, in one pass over the data.

use std::cell::Cell;

use super::cursor::{Memory, is_plain, plain_bytes};
use super::{Contents, Data, Packing, Reader, Writer};
use crate::Error;

/// Mapped GPU memory is slow to write piecemeal, so elements are converted in a block that stays in
/// the first-level cache, and then copied.
const BLOCK: usize = 2 << 10;

/// Takes the contents of a buffer from front to back.
pub struct Output<'a> {
    packing: &'a Packing,
    write: &'a mut dyn FnMut(&[u8]),
    rejected: bool,
}

impl Output<'_> {
    /// Writes the fields in front of a trailing slice.
    pub fn head(&mut self, fields: impl FnOnce(Writer<'_, Memory<'_>>)) {
        let mut bytes = vec![0; self.packing.head];
        let mut head = Memory {
            bytes: &mut bytes,
            rejected: false,
        };
        fields(Writer::new(&mut head));
        self.rejected |= head.rejected;
        (self.write)(&bytes);
    }

    /// Writes the elements.
    pub fn elements<T: Data>(&mut self, values: &[T]) {
        let packing = self.packing;
        if let Some(bytes) = plain_bytes(values, packing.stride, |offset| packing.place(offset)) {
            return (self.write)(bytes);
        }
        if packing.stride == 0 {
            return;
        }
        let size = const { T::LAYOUT.size };
        let per_block = (BLOCK / packing.stride).clamp(1, values.len().max(1));
        let mut block = vec![0; per_block * packing.stride];
        let mut unpacked = vec![0; size * usize::from(!packing.attributes.is_empty())];
        let mut rejected = false;
        for values in values.chunks(per_block) {
            let block = &mut block[..values.len() * packing.stride];
            block.fill(0);
            let slots = values.iter().zip(block.chunks_exact_mut(packing.stride));
            if packing.attributes.is_empty() {
                slots.for_each(|(value, slot)| rejected |= !store(value, &mut slot[..size]));
            } else {
                for (value, slot) in slots {
                    rejected |= !store(value, &mut unpacked[..size]);
                    rejected |= !packing.attributes.iter().all(|a| a.pack(&unpacked, slot));
                }
            }
            (self.write)(block);
        }
        self.rejected |= rejected;
    }
}

/// Encodes `value` into `bytes`, and says whether it fits.
#[inline(always)]
fn store<T: Data>(value: &T, bytes: &mut [u8]) -> bool {
    let mut memory = Memory {
        bytes,
        rejected: false,
    };
    value.encode(Writer::new(&mut memory));
    !memory.rejected
}

/// Passes the bytes of what `data` uploads to `write`, piece by piece.
pub(crate) fn encode(
    packing: &Packing,
    data: &dyn Fn(&mut Output<'_>),
    write: &mut dyn FnMut(&[u8]),
) -> Result<(), Error> {
    let mut output = Output {
        packing,
        write,
        rejected: false,
    };
    data(&mut output);
    check_fits(!output.rejected)
}

/// Encodes `value` at the front of `bytes`.
#[cfg(feature = "gpu")]
#[inline]
pub(crate) fn encode_into<T: Data>(value: &T, bytes: &mut [u8]) -> Result<(), Error> {
    check_fits(store(value, bytes))
}

#[inline]
fn check_fits(fits: bool) -> Result<(), Error> {
    if fits {
        return Ok(());
    }
    Err(Error::invalid(
        "an integer is too large for its place on the GPU: `usize` and `isize` have 32 bits there, \
         and a `#[format]` may have fewer",
    ))
}

/// The bytes of what `data` uploads, which are about `size`.
pub(crate) fn encode_to_vec(
    packing: &Packing,
    size: u64,
    data: &dyn Fn(&mut Output<'_>),
) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(size as usize);
    encode(packing, data, &mut |piece| bytes.extend_from_slice(piece))?;
    Ok(bytes)
}

/// The contents of a buffer, waiting to be decoded.
pub struct Input<'a> {
    packing: &'a Packing,
    bytes: &'a [u8],
    len: usize,
    rejected: Cell<bool>,
}

impl Input<'_> {
    /// Reads from the front: a single value, or the fields in front of a trailing slice.
    pub fn head(&self) -> Reader<'_> {
        Reader::new(self.bytes, &self.rejected)
    }

    /// Reads the elements.
    pub fn elements<T: Data>(&self) -> Vec<T> {
        let (packing, size) = (self.packing, const { T::LAYOUT.size });
        let load = |bytes: &[u8]| T::decode(Reader::new(&bytes[..size], &self.rejected));
        if packing.stride == 0 {
            return (0..self.len).map(|_| load(&[])).collect();
        }
        let bytes = &self.bytes[packing.head..][..self.len * packing.stride];
        let slots = bytes.chunks_exact(packing.stride);
        let mut unpacked = vec![0; size * usize::from(!packing.attributes.is_empty())];
        let mut unpack = |slot: &[u8]| {
            if packing.attributes.is_empty() {
                return load(slot);
            }
            for attribute in &packing.attributes {
                attribute.unpack(slot, &mut unpacked);
            }
            load(&unpacked)
        };
        let place = |offset| packing.place(offset);
        let first = slots.clone().next().map(&mut unpack);
        if first.is_some_and(|first| is_plain(&first, packing.stride, place)) {
            let mut values = Vec::<T>::with_capacity(self.len);
            // SAFETY: `is_plain` holds, so a `T` is `stride` bytes long and any bytes are a `T`.
            // `bytes` has `len` times that many, and the new vector has room for them.
            unsafe {
                let target = values.as_mut_ptr().cast::<u8>();
                target.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
                values.set_len(self.len);
            }
            return values;
        }
        if packing.attributes.is_empty() {
            return slots.map(load).collect();
        }
        slots.map(unpack).collect()
    }
}

/// Decodes `len` elements from `bytes`, which must be long enough.
pub(crate) fn decode<T: Contents + ?Sized>(
    packing: &Packing,
    bytes: &[u8],
    len: usize,
) -> Result<T::Owned, Error> {
    let input = Input {
        packing,
        bytes,
        len,
        rejected: Cell::new(false),
    };
    let value = T::download(&input);
    if input.rejected.get() {
        return Err(Error::invalid(format!(
            "a buffer of `{}` holds an enum tag that names no variant; write the buffer before you \
             read it",
            std::any::type_name::<T>()
        )));
    }
    Ok(value)
}
