//! Encodes and decodes whole buffers, in one pass over the data.

use std::cell::Cell;
use std::sync::atomic::{AtomicPtr, Ordering};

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
#[cfg(feature = "__runtime")]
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
        let bytes = &self.bytes[packing.head..][..self.len * packing.stride];
        let mut values = Vec::<T>::with_capacity(self.len);
        let target = values.as_mut_ptr();
        let load = |index: usize, bytes: &[u8]| {
            // SAFETY: every `index` is below `len`, which the vector has room for.
            unsafe {
                T::decode(
                    Reader::new(&bytes[..size], &self.rejected),
                    target.add(index),
                )
            }
        };
        let mut unpacked = vec![0; size * usize::from(!packing.attributes.is_empty())];
        let mut unpack = |index: usize| {
            let slot = &bytes[index * packing.stride..][..packing.stride];
            if packing.attributes.is_empty() {
                return load(index, slot);
            }
            for attribute in &packing.attributes {
                attribute.unpack(slot, &mut unpacked);
            }
            load(index, &unpacked);
        };
        if self.len == 0 {
            return values;
        }
        unpack(0);
        // SAFETY: the first element has just been written.
        if is_plain(unsafe { &*target }, packing.stride, |at| packing.place(at)) {
            // SAFETY: `is_plain` holds, so a `T` is `stride` bytes long and any bytes are a `T`.
            // `bytes` has `len` times that many, and the vector has room for them.
            unsafe {
                target
                    .cast::<u8>()
                    .copy_from_nonoverlapping(bytes.as_ptr(), bytes.len())
            };
        } else if packing.attributes.is_empty() && packing.stride > 0 {
            let slots = bytes.chunks_exact(packing.stride).enumerate();
            slots.skip(1).for_each(|(index, slot)| load(index, slot));
        } else {
            (1..self.len).for_each(unpack);
        }
        // SAFETY: each branch has written all the elements.
        unsafe { values.set_len(self.len) };
        values
    }
}

/// Decodes `len` elements from `bytes`, which must be long enough. The result is boxed, since an
/// unoptimised build copies a value on the stack in each function that returns it.
pub(crate) fn decode<T: Contents + ?Sized>(
    packing: &Packing,
    bytes: &[u8],
    len: usize,
) -> Result<Box<T::Owned>, Error> {
    let mut value = Box::<T::Owned>::new_uninit();
    // Unlike a plain pointer, this may go to another thread. Data is numbers, wherever it is made.
    let place = AtomicPtr::new(value.as_mut_ptr());
    let download = || {
        let rejected = Cell::new(false);
        let input = Input {
            packing,
            bytes,
            len,
            rejected,
        };
        // SAFETY: the box has room for the value.
        unsafe { T::download(&input, place.load(Ordering::Relaxed)) };
        input.rejected.get()
    };
    let rejected = with_room_for_enums(const { T::CONTENTS.enum_size }, &download)?;
    // SAFETY: `download` has written a whole value.
    let value = unsafe { value.assume_init() };
    if rejected {
        return Err(Error::invalid(format!(
            "a buffer of `{}` holds an enum tag that names no variant, or a `char` that is no \
             character; write the buffer before you read it",
            std::any::type_name::<T>()
        )));
    }
    Ok(value)
}

/// Rust can build an enum only on the stack, so one of many bytes gets a stack of its own.
fn with_room_for_enums(size: usize, work: &(dyn Fn() -> bool + Sync)) -> Result<bool, Error> {
    if size <= 16 << 10 || cfg!(target_family = "wasm") {
        return Ok(work());
    }
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(size.saturating_mul(64));
        let thread = builder.spawn_scoped(scope, work).map_err(|error| {
            Error::invalid(format!(
                "no thread could be started to read a large enum: {error}"
            ))
        })?;
        Ok(thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
