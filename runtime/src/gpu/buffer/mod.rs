//! Typed buffers.

mod cast;
mod raw;
mod staging;
pub(crate) mod temporary;
pub mod usage;
mod view;

use std::any::type_name;
use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeBounds;

pub use raw::RawBuffer;
pub(super) use staging::{Staging, StagingPool};
use usage::{Accepts, Holds, IndexType};

use super::readback::Readback;
use super::resource::Resource;
use crate::data::decode;
use crate::{Contents, Data, Error, Gpu, Upload};

/// GPU memory that holds a `T`, for the usage `U`.
///
/// It is not `Clone`, so a shader's `&mut` parameter has its buffer to itself. A slice or a cast is a
/// `Buffer` too, which shares the bytes; a dispatch or draw that would misuse that is an `Err`.
///
/// ```
/// # use ferroshade::{Gpu};
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = Gpu::new()?;
/// let mut numbers = gpu.storage(&[1u32, 2, 3])?;
/// numbers.write_at(1, &[20])?;
/// numbers.grow(4)?;
/// assert_eq!(numbers.read()?, [1, 20, 3, 0]);
/// assert_eq!(numbers.read_range(1..3)?, [20, 3]);
/// # Ok(())
/// # }
/// ```
pub struct Buffer<T: ?Sized, U> {
    pub(super) raw: RawBuffer,
    contents: PhantomData<fn(&T, U) -> &T>,
}

/// A buffer for a `#[uniform]` parameter.
pub type UniformBuffer<T> = Buffer<T, usage::Uniform>;

/// A buffer for a `#[storage]` parameter, which can also be drawn from.
///
/// A parameter of type `[T]`, `[T; N]` or `[Atomic<T>]` takes a `StorageBuffer<[T]>`.
pub type StorageBuffer<T> = Buffer<T, usage::Storage>;

/// A buffer for a `#[vertex_buffer]` or `#[instance_buffer]` parameter, with no padding, and with
/// each field in its `#[format]`.
pub type VertexBuffer<V> = Buffer<[V], usage::Vertex>;

/// A buffer of `u16` or `u32` indices.
pub type IndexBuffer<I> = Buffer<[I], usage::Index>;

/// A buffer for a `#[dynamic_offset]` field of a bind group, which sees one element at a time.
pub type DynamicBuffer<T> = Buffer<[T], usage::Dynamic>;

/// Shorthands for [`Buffer::new`] and [`Buffer::zeroed`], which list the errors.
#[allow(clippy::missing_errors_doc, reason = "listed once, above")]
impl Gpu {
    /// A uniform buffer that holds `value`.
    ///
    /// ```
    /// # use ferroshade::{Gpu, prelude::*};
    /// #[shader]
    /// struct Light {
    ///     at: Vec3f,
    ///     is_on: bool,
    /// }
    ///
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// let light = gpu.uniform(&Light { at: Vec3f::Y, is_on: false })?;
    /// light.write(&Light { at: Vec3f::Y, is_on: true })?;
    /// assert!(light.read()?.is_on);
    /// # Ok(())
    /// # }
    /// ```
    pub fn uniform<T: Data>(&self, value: &T) -> Result<UniformBuffer<T>, Error> {
        Buffer::new(self, value)
    }

    /// A storage buffer that holds `data`: a slice, array or `Vec`, or one value.
    ///
    /// ```
    /// # use ferroshade::{Gpu, prelude::*};
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// let points = gpu.storage(&vec![Vec3f::X; 100])?;
    /// let total = gpu.storage(&7u32)?;
    /// assert_eq!((points.len(), total.read()?), (100, 7));
    /// # Ok(())
    /// # }
    /// ```
    pub fn storage<T, D>(&self, data: &D) -> Result<StorageBuffer<T>, Error>
    where
        T: Contents + ?Sized,
        D: Upload<T> + ?Sized,
    {
        Buffer::new(self, data)
    }

    /// A storage buffer of `len` elements whose bytes are all zero.
    ///
    /// ```
    /// # use ferroshade::{Gpu};
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// assert_eq!(gpu.storage_zeroed::<f32>(2)?.read()?, [0.0, 0.0]);
    /// # Ok(())
    /// # }
    /// ```
    pub fn storage_zeroed<T: Data>(&self, len: usize) -> Result<StorageBuffer<[T]>, Error> {
        Buffer::zeroed(self, len)
    }

    /// A vertex or instance buffer that holds `vertices`.
    ///
    /// ```
    /// # use ferroshade::{Gpu, prelude::*};
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// let corners = gpu.vertices(&[Vec2f::ZERO, Vec2f::X, Vec2f::Y, Vec2f::ONE])?;
    /// let square = gpu.indices(&[0u16, 1, 2, 2, 1, 3])?;
    /// assert_eq!((corners.len(), square.len()), (4, 6));
    /// # Ok(())
    /// # }
    /// ```
    pub fn vertices<V: Data>(&self, vertices: &[V]) -> Result<VertexBuffer<V>, Error> {
        Buffer::new(self, vertices)
    }

    /// An index buffer that holds `indices`.
    pub fn indices<I: IndexType>(&self, indices: &[I]) -> Result<IndexBuffer<I>, Error> {
        Buffer::new(self, indices)
    }

    /// A buffer for dynamic offsets that holds `values`.
    pub fn dynamic<T: Data>(&self, values: &[T]) -> Result<DynamicBuffer<T>, Error> {
        Buffer::new(self, values)
    }
}

impl<T: Contents + ?Sized, U: Holds<T>> Buffer<T, U> {
    /// A buffer that holds `data`.
    ///
    /// # Errors
    /// If it is over a limit, memory runs out, an integer does not fit, or the device is lost.
    pub fn new<D: ?Sized>(gpu: &Gpu, data: &D) -> Result<Self, Error>
    where
        U: Accepts<T, D>,
    {
        let buffer = Self::zeroed(gpu, U::count(data))?;
        buffer.write(data)?;
        Ok(buffer)
    }

    /// A buffer of `len` elements whose bytes are all zero. A single value has a `len` of 1.
    ///
    /// # Errors
    /// If it is over a limit, memory runs out, or the device is lost.
    pub fn zeroed(gpu: &Gpu, len: usize) -> Result<Self, Error> {
        let plan = U::plan(gpu.limits())?;
        RawBuffer::new(gpu, plan, type_name::<T>(), len).map(Self::typed)
    }

    /// Wraps a wgpu buffer that starts with `len` elements in the layout that
    /// [`reflect`](crate::reflect) describes.
    ///
    /// Reading it needs `COPY_SRC` usage, and writing it `COPY_DST`.
    ///
    /// # Errors
    /// If it is too small, lacks the usage that `U` stands for, or belongs to another device.
    pub fn from_raw(gpu: &Gpu, buffer: wgpu::Buffer, len: usize) -> Result<Self, Error> {
        let plan = U::plan(gpu.limits())?;
        RawBuffer::wrap(gpu, plan, type_name::<T>(), len, buffer).map(Self::typed)
    }

    fn typed(raw: RawBuffer) -> Self {
        let contents = PhantomData;
        Self { raw, contents }
    }

    /// Replaces the contents, for everything that is submitted from now on.
    ///
    /// # Errors
    /// If `data` has another length, an integer does not fit, or the device is lost; or inside
    /// [`Gpu::submit`], after a command that uses the buffer.
    pub fn write<D: ?Sized>(&self, data: &D) -> Result<(), Error>
    where
        U: Accepts<T, D>,
    {
        let bytes = self.raw.all(U::count(data))?;
        self.raw.write(bytes, &|output| U::upload(data, output))
    }

    /// Makes it at least `len` elements long. The contents stay, and the new bytes are zero.
    ///
    /// It moves to new memory, so the bind groups, bundles, slices and casts that were made from it
    /// are an `Err` to use from then on.
    ///
    /// # Errors
    /// As for [`Buffer::zeroed`] and [`Buffer::write`], and if it is a slice or a cast.
    pub fn grow(&mut self, len: usize) -> Result<(), Error> {
        let plan = U::plan(self.raw.gpu().limits())?;
        self.raw.grow(plan, len)
    }

    /// Sets every byte to zero.
    ///
    /// # Errors
    /// As for [`Buffer::write`].
    pub fn zero(&self) -> Result<(), Error> {
        self.raw.resource.stamp.check_can_write()?;
        self.raw.gpu().submit(|commands| commands.zero(self))
    }

    /// Replaces the contents with those of `source`, on the GPU.
    ///
    /// # Errors
    /// As for [`Commands::copy`](crate::Commands::copy).
    pub fn copy_from<S>(&mut self, source: &Buffer<T, S>) -> Result<(), Error> {
        self.raw.resource.stamp.check_can_write()?;
        source.raw.resource.stamp.check_can_read()?;
        let gpu = self.raw.gpu().clone();
        gpu.submit(|commands| commands.copy(source, self))
    }

    /// Waits for the work that was submitted, and returns the contents.
    ///
    /// # Errors
    /// If the device is lost, or an enum's tag or a `char` is invalid; or inside [`Gpu::submit`], after a
    /// command that writes the buffer.
    #[cfg(not(target_family = "wasm"))]
    pub fn read(&self) -> Result<T::Owned, Error> {
        let boxed = self
            .raw
            .read(0..self.len(), decode::<T>)
            .and_then(Readback::wait);
        unbox(boxed)
    }

    /// [`Buffer::read`] for a program that cannot block. It gives the contents as of this call.
    ///
    /// # Errors
    /// As for [`Buffer::read`].
    pub fn read_async(&self) -> impl Future<Output = Result<T::Owned, Error>> + use<T, U> {
        let boxed = Readback::finish(self.raw.read(0..self.len(), decode::<T>));
        async { unbox(boxed.await) }
    }
}

impl<T: Data, U: Holds<[T]>> Buffer<[T], U> {
    /// Replaces the elements from `start` on with `values`.
    ///
    /// # Errors
    /// As for [`Buffer::write`], and if they do not lie within the buffer. A GPU writes four bytes at a
    /// time, so they must start and end at such a multiple, unless they end the buffer.
    pub fn write_at(&self, start: usize, values: &[T]) -> Result<(), Error> {
        let bytes = self.raw.part(start, values.len())?;
        self.raw.write(bytes, &|output| output.elements(values))
    }

    /// Waits for the work that was submitted, and returns the elements in `range`.
    ///
    /// # Errors
    /// As for [`Buffer::read`], and if `range` does not lie within the buffer.
    #[cfg(not(target_family = "wasm"))]
    pub fn read_range(&self, range: impl RangeBounds<usize>) -> Result<Vec<T>, Error> {
        unbox(
            self.raw
                .read(self.raw.within(range)?, decode::<[T]>)?
                .wait(),
        )
    }

    /// [`Buffer::read_range`] for a program that cannot block.
    ///
    /// # Errors
    /// As for [`Buffer::read_range`].
    pub fn read_range_async<R: RangeBounds<usize>>(
        &self,
        range: R,
    ) -> impl Future<Output = Result<Vec<T>, Error>> + use<T, U, R> {
        let range = self.raw.within(range);
        let boxed = Readback::finish(range.and_then(|range| self.raw.read(range, decode::<[T]>)));
        async { unbox(boxed.await) }
    }
}

/// The one place where a value that was read is on the runtime's stack.
fn unbox<T>(result: Result<Box<T>, Error>) -> Result<T, Error> {
    match result {
        Ok(value) => Ok(*value),
        Err(error) => Err(error),
    }
}

impl<T: ?Sized, U> Buffer<T, U> {
    /// The number of elements: of the slice, of the slice that ends a struct, or 1 for one value.
    pub fn len(&self) -> usize {
        self.raw.len
    }

    /// Whether it has no elements.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Where it starts in the wgpu buffer, in bytes. That is 0 unless it is a slice.
    pub fn raw_offset(&self) -> u64 {
        self.raw.offset
    }

    /// The wgpu buffer: all of it, even where this is a slice. It may be a few bytes longer than the
    /// contents, and is never empty.
    pub fn raw(&self) -> &wgpu::Buffer {
        self.raw.forget_indices(|| false);
        &self.raw.buffer
    }

    /// Gives up the type and keeps the wgpu buffer.
    pub fn into_raw(self) -> wgpu::Buffer {
        self.raw.buffer
    }

    #[doc(hidden)]
    #[inline]
    pub fn resource(&self) -> &Resource {
        &self.raw.resource
    }
}

impl<T: ?Sized, U> fmt::Debug for Buffer<T, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Buffer<{}>(len {})", self.raw.label, self.len())
    }
}
