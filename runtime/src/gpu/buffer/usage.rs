//! The second type parameter of a [`Buffer`](crate::Buffer), which says what it is for.
//!
//! Programs name the aliases, such as [`StorageBuffer`](crate::StorageBuffer), and need these only
//! to be generic over them.

use wgpu::BufferUsages;

use crate::data::{Output, Packing};
use crate::reflect::UNIFORM_GRAIN;
use crate::{Contents, Data, Error, Upload};

/// One value for a `#[uniform]` parameter.
#[derive(Debug)]
pub enum Uniform {}

/// Data for a `#[storage]` parameter. It also serves as vertices, indices and indirect arguments.
#[derive(Debug)]
pub enum Storage {}

/// Vertices or instances, tightly packed.
#[derive(Debug)]
pub enum Vertex {}

/// `u16` or `u32` indices.
#[derive(Debug)]
pub enum Index {}

/// Values of which a `#[dynamic_offset]` binding sees one at a time.
#[derive(Debug)]
pub enum Dynamic {}

/// How a buffer is laid out and bound.
#[doc(hidden)]
pub struct Plan {
    pub(super) packing: Packing,
    /// The usage that a wrapped buffer must have.
    pub(super) needs: BufferUsages,
    /// What else a new buffer is given.
    pub(super) also: BufferUsages,
    /// The size of the smallest buffer.
    pub(super) min_size: usize,
    /// Whether a binding covers one element and not the whole buffer.
    pub(super) dynamic: bool,
    /// Whether it holds one value and not a slice.
    pub(super) single: bool,
}

impl Plan {
    fn standard<T: Contents + ?Sized>(needs: BufferUsages) -> Self {
        Self {
            packing: Packing::standard(&T::CONTENTS),
            needs,
            also: BufferUsages::empty(),
            min_size: T::CONTENTS.min_size(),
            dynamic: false,
            single: T::CONTENTS.tail_stride.is_none(),
        }
    }
}

/// A usage whose buffers can hold `T`.
#[diagnostic::on_unimplemented(
    message = "this kind of buffer cannot hold `{T}`",
    note = "a uniform buffer holds one value, and an index buffer `u16` or `u32`"
)]
pub trait Holds<T: ?Sized> {
    #[doc(hidden)]
    fn plan(limits: &wgpu::Limits) -> Result<Plan, Error>;
}

impl<T: Data> Holds<T> for Uniform {
    fn plan(_: &wgpu::Limits) -> Result<Plan, Error> {
        Ok(Plan {
            min_size: T::LAYOUT.size.next_multiple_of(UNIFORM_GRAIN),
            ..Plan::standard::<T>(BufferUsages::UNIFORM)
        })
    }
}

impl<T: Contents + ?Sized> Holds<T> for Storage {
    fn plan(_: &wgpu::Limits) -> Result<Plan, Error> {
        Ok(Plan {
            also: BufferUsages::VERTEX
                | BufferUsages::INDEX
                | BufferUsages::INDIRECT
                | BufferUsages::UNIFORM,
            ..Plan::standard::<T>(BufferUsages::STORAGE)
        })
    }
}

impl<V: Data> Holds<[V]> for Vertex {
    fn plan(_: &wgpu::Limits) -> Result<Plan, Error> {
        Ok(Plan {
            packing: Packing::vertices(&V::LAYOUT)?,
            min_size: 0,
            ..Plan::standard::<[V]>(BufferUsages::VERTEX)
        })
    }
}

/// `u16` or `u32`.
#[diagnostic::on_unimplemented(message = "an index is a `u16` or a `u32`, not `{Self}`")]
pub trait IndexType: Data {
    #[doc(hidden)]
    const FORMAT: wgpu::IndexFormat;
}

impl IndexType for u16 {
    const FORMAT: wgpu::IndexFormat = wgpu::IndexFormat::Uint16;
}

impl IndexType for u32 {
    const FORMAT: wgpu::IndexFormat = wgpu::IndexFormat::Uint32;
}

impl<I: IndexType> Holds<[I]> for Index {
    fn plan(_: &wgpu::Limits) -> Result<Plan, Error> {
        Ok(Plan::standard::<[I]>(BufferUsages::INDEX))
    }
}

impl<T: Data> Holds<[T]> for Dynamic {
    fn plan(limits: &wgpu::Limits) -> Result<Plan, Error> {
        let alignment = limits.min_uniform_buffer_offset_alignment;
        let alignment = alignment.max(limits.min_storage_buffer_offset_alignment);
        let mut plan = Plan::standard::<[T]>(BufferUsages::empty());
        plan.also = BufferUsages::UNIFORM | BufferUsages::STORAGE;
        plan.min_size = T::LAYOUT.size.next_multiple_of(UNIFORM_GRAIN);
        plan.packing.stride = plan.min_size.next_multiple_of(alignment as usize);
        plan.dynamic = true;
        Ok(plan)
    }
}

/// A usage whose buffers of `T` can be filled from a `D`.
#[diagnostic::on_unimplemented(message = "`{D}` cannot fill a GPU buffer of `{T}`")]
pub trait Accepts<T: ?Sized, D: ?Sized>: Holds<T> {
    #[doc(hidden)]
    fn count(data: &D) -> usize;

    #[doc(hidden)]
    fn upload(data: &D, output: &mut Output<'_>);
}

impl<T: Data> Accepts<T, T> for Uniform {
    fn count(_: &T) -> usize {
        1
    }

    fn upload(data: &T, output: &mut Output<'_>) {
        output.elements(std::slice::from_ref(data));
    }
}

macro_rules! accept_uploads {
    ($($Usage:ident)*) => {$(
        impl<T: ?Sized, D: Upload<T> + ?Sized> Accepts<T, D> for $Usage
        where
            Self: Holds<T>,
        {
            fn count(data: &D) -> usize {
                data.count()
            }

            fn upload(data: &D, output: &mut Output<'_>) {
                data.upload(output);
            }
        }
    )*};
}

accept_uploads!(Storage Vertex Index Dynamic);
