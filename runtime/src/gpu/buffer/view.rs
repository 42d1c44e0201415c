//! Buffers that share the bytes of another: slices, casts and uniforms.

use std::any::type_name;
use std::ops::RangeBounds;
use std::sync::Arc;

use wgpu::BufferUsages;

use super::raw::whole_words;
use super::usage::{Holds, Plan, Storage, Uniform, Vertex};
use super::{RawBuffer, cast};
use crate::gpu::resource::Handle;
use crate::{Buffer, Contents, Data, Error, StorageBuffer, UniformBuffer, VertexBuffer};

impl<T: Data> StorageBuffer<[T]> {
    /// The elements in `range`, as a buffer that shares them. A shader sees them alone, from index 0.
    ///
    /// To be bound, it has to start at a multiple of the device's
    /// `min_storage_buffer_offset_alignment`. A multiple of 256 bytes suits every device.
    ///
    /// ```
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = ferroshade::Gpu::new()?;
    /// let numbers = gpu.storage(&[1u32, 2, 3, 4])?;
    /// numbers.slice(1..3)?.write(&[20, 30])?;
    /// assert_eq!(numbers.read()?, [1, 20, 30, 4]);
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// If `range` does not lie within the buffer, or does not start and end at multiples of four bytes. It may
    /// end where the buffer does.
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Result<Self, Error> {
        let plan = <Storage as Holds<[T]>>::plan(self.raw.gpu().limits())?;
        self.raw.elements(plan, range).map(Self::typed)
    }
}

impl<V: Data> VertexBuffer<V> {
    /// The vertices in `range`, as a buffer that shares them.
    ///
    /// # Errors
    /// If `range` does not lie within the buffer.
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Result<Self, Error> {
        let plan = <Vertex as Holds<[V]>>::plan(self.raw.gpu().limits())?;
        self.raw.elements(plan, range).map(Self::typed)
    }
}

impl<T: Contents + ?Sized> StorageBuffer<T> {
    /// The same bytes as a buffer of `U`, which shares them. A slice gets as many elements as they make.
    ///
    /// ```
    /// # use ferroshade::prelude::*;
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = ferroshade::Gpu::new()?;
    /// let numbers = gpu.storage(&[1u32, 2, 3, 4])?;
    /// assert_eq!(numbers.cast::<[Vec2u]>()?.read()?, [vec2(1, 2), vec2(3, 4)]);
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// If the bytes are not a whole `U`, or if the two types have padding or the tags of enums in
    /// different places.
    pub fn cast<U: Contents + ?Sized>(&self) -> Result<StorageBuffer<U>, Error> {
        let (raw, label) = (&self.raw, type_name::<U>());
        let bytes = raw.packing.offset(raw.len);
        let len = cast::length((&T::CONTENTS, raw.label), (&U::CONTENTS, label), bytes)?;
        let plan = <Storage as Holds<U>>::plan(raw.gpu().limits())?;
        raw.view(plan, label, len, 0).map(Buffer::typed)
    }
}

impl<T: Data> StorageBuffer<T> {
    /// The same value as a uniform buffer, which shares it: one shader writes it, and the next takes it
    /// as a `#[uniform]`. For a slice, first [`cast`](Self::cast) it to an array.
    ///
    /// # Errors
    /// If it is over the limit of a uniform. A wrapped buffer needs `UNIFORM` usage, and one that was
    /// made as a slice needs room for its size rounded up to 16 bytes.
    pub fn as_uniform(&self) -> Result<UniformBuffer<T>, Error> {
        let raw = &self.raw;
        raw.check_usage(BufferUsages::UNIFORM, "be a uniform")?;
        let plan = <Uniform as Holds<T>>::plan(raw.gpu().limits())?;
        raw.view(plan, raw.label, 1, 0).map(Buffer::typed)
    }
}

impl RawBuffer {
    fn elements(&self, plan: Plan, range: impl RangeBounds<usize>) -> Result<Self, Error> {
        let range = self.within(range)?;
        let bytes = self.part(range.start, range.len())?;
        self.view(plan, self.label, range.len(), bytes.start)
    }

    /// `len` elements in the layout of `plan`, from `start` bytes into the contents.
    pub(super) fn view(
        &self,
        plan: Plan,
        label: &'static str,
        len: usize,
        start: u64,
    ) -> Result<Self, Error> {
        self.resource.stamp.check_current()?;
        let (gpu, used) = (self.gpu(), plan.packing.offset(len));
        // A binding has room for one element at the least, which must not be a neighbour's.
        if used == 0 {
            let mut empty = Self::new(gpu, plan, label, len)?;
            empty.resource.is_view = true;
            return Ok(empty);
        }
        let (offset, size) = (self.offset + start, plan.size(gpu, label, len)?);
        // A uniform is read-only, so it may run on into what follows.
        let is_uniform = plan.needs == BufferUsages::UNIFORM;
        let room = if is_uniform {
            self.buffer.size()
        } else {
            self.end
        } - offset;
        if size > room {
            return Err(Error::invalid(format!(
                "a binding of `{label}` takes {size} bytes, but the buffer of `{}` has {room} there; \
                 make it longer",
                self.label
            )));
        }
        let mut view = Self::assemble(gpu, plan, label, len, self.buffer.clone(), size);
        if let Handle::Buffer { offset: bound, .. } = &mut view.resource.handle {
            *bound = offset;
        }
        view.resource.stamp = Arc::clone(&self.resource.stamp);
        view.resource.is_view = true;
        (view.offset, view.end) = (
            offset,
            offset + if is_uniform { whole_words(used) } else { size },
        );
        Ok(view)
    }
}
