//! What `ferroshade-algorithms` needs in order to make no buffer and no bind group in a steady frame.
//!
//! The handles that it gets last for one call, but their ids in the cache of bind groups last longer.

use std::any::type_name;
use std::collections::{HashMap, VecDeque};

use wgpu::BufferUsages;

use super::RawBuffer;
use super::raw::whole_words;
use super::usage::{Holds, Storage};
use crate::gpu::device::lock;
use crate::gpu::resource::{Handle, unique_id};
use crate::{Buffer, Commands, Contents, Data, Error, Gpu, StorageBuffer};

/// The memory of each slot.
pub(in crate::gpu) type Temporaries = HashMap<u8, Memory>;

pub(in crate::gpu) struct Memory {
    buffer: wgpu::Buffer,
    /// The size and id of each of the latest bindings of it.
    ids: VecDeque<(u64, u64)>,
}

/// How many sizes of one slot keep their bind groups.
const SIZES: usize = 256;

/// A buffer of `len` elements in the memory that `gpu` keeps as `slot`. It holds whatever was left
/// there, and any other recording may change it, so it serves only commands that follow each other.
///
/// # Errors
/// As for [`Buffer::zeroed`].
pub fn temporary<T: Contents + ?Sized, U: Holds<T>>(
    gpu: &Gpu,
    slot: u8,
    len: usize,
) -> Result<Buffer<T, U>, Error> {
    let (plan, label) = (U::plan(gpu.limits())?, type_name::<T>());
    let size = plan.size(gpu, label, len)?;
    let (buffer, id) = gpu.temporary_memory(slot, size)?;
    let mut raw = RawBuffer::assemble(gpu, plan, label, len, buffer, size);
    raw.resource.borrow_id(id);
    Ok(Buffer::typed(raw))
}

/// Lets go of the memory of every slot.
pub fn release_temporaries(gpu: &Gpu) {
    for (_, memory) in lock(&gpu.shared.scratch).buffers.drain() {
        memory.release(gpu);
    }
}

/// All the bytes of `buffer` as words, whatever they hold.
///
/// # Errors
/// If it is a view of a buffer that has grown since.
pub fn words<T: ?Sized>(buffer: &StorageBuffer<T>) -> Result<StorageBuffer<[u32]>, Error> {
    let raw = &buffer.raw;
    let plan = <Storage as Holds<[u32]>>::plan(raw.gpu().limits())?;
    let len = whole_words(raw.packing.offset(raw.len)) as usize / 4;
    let mut words = raw.view(plan, raw.label, len, 0)?;
    if len > 0 {
        words.resource.borrow_id(raw.resource.id);
    }
    Ok(Buffer::typed(words))
}

impl<T: Data> StorageBuffer<[T]> {
    /// Its elements `N` at a time, without those that are left over. There have to be `N` or more.
    #[doc(hidden)]
    pub fn __arrays<const N: usize>(&self) -> Result<StorageBuffer<[[T; N]]>, Error> {
        self.__joined(N)
    }

    /// The same, where `count` elements have the bytes of a `U`.
    #[doc(hidden)]
    pub fn __joined<U: Data>(&self, count: usize) -> Result<StorageBuffer<[U]>, Error> {
        let mut raw = words(self)?.raw;
        let (bytes, plan) = (
            4 * raw.len,
            <Storage as Holds<[U]>>::plan(raw.gpu().limits())?,
        );
        (raw.len, raw.packing) = (self.len() / count, plan.packing);
        let counted = bytes.checked_div(raw.packing.stride).unwrap_or(raw.len);
        raw.resource.surplus = (counted - raw.len) as u32;
        if let Handle::Buffer { len, stride, .. } = &mut raw.resource.handle {
            (*len, *stride) = (raw.len, raw.packing.stride);
        }
        Ok(Buffer::typed(raw))
    }
}

impl<'a> Commands<'a> {
    /// The device that the commands are for, from which a library that records gets its pipelines.
    pub fn gpu(&self) -> &'a Gpu {
        self.gpu
    }
}

impl Gpu {
    /// A buffer of at least `size` bytes, and the id of a binding of so many.
    fn temporary_memory(&self, slot: u8, size: u64) -> Result<(wgpu::Buffer, u64), Error> {
        let slots = &mut lock(&self.shared.scratch).buffers;
        let memory = match slots.remove(&slot) {
            Some(memory) if memory.buffer.size() >= size => memory,
            outgrown => {
                outgrown.into_iter().for_each(|it| it.release(self));
                Memory::new(self, size)?
            }
        };
        let Memory { buffer, ids } = slots.entry(slot).or_insert(memory);
        let known = ids.iter().find(|known| known.0 == size).map(|it| it.1);
        let id = known.unwrap_or_else(|| ids.push_back_mut((size, unique_id())).1);
        if ids.len() > SIZES
            && let Some((_, oldest)) = ids.pop_front()
        {
            lock(&self.shared.groups).forget(oldest);
        }
        Ok((buffer.clone(), id))
    }
}

impl Memory {
    fn new(gpu: &Gpu, size: u64) -> Result<Self, Error> {
        // With some room to spare, a length that creeps up seldom allocates.
        let rounded = size.next_multiple_of((size.next_power_of_two() / 8).max(256));
        let size = rounded.min(gpu.limits().max_buffer_size & !3).max(size);
        let usage = BufferUsages::STORAGE
            | BufferUsages::UNIFORM
            | BufferUsages::COPY_SRC
            | BufferUsages::COPY_DST;
        Ok(Self {
            buffer: gpu.allocate("temporary", size, usage, false)?,
            ids: VecDeque::new(),
        })
    }

    /// The commands that use the buffer keep it alive.
    fn release(self, gpu: &Gpu) {
        let mut groups = lock(&gpu.shared.groups);
        self.ids.iter().for_each(|known| groups.forget(known.1));
    }
}
