//! What one draw covers, and the buffers that it reads.

use std::fmt;
use std::ops::{Range, RangeFull};

use crate::gpu::buffer::RawBuffer;
use crate::prelude::{DrawArgs, DrawIndexedArgs};
use crate::usage::IndexType;
use crate::{IndexBuffer, StorageBuffer, VertexBuffer};

/// A buffer for a `#[vertex_buffer]` or `#[instance_buffer]` parameter of type `V`: a
/// [`VertexBuffer<V>`] or a [`StorageBuffer<[V]>`](StorageBuffer).
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not hold vertices of `{V}`",
    note = "pass a `VertexBuffer<{V}>` or a `StorageBuffer<[{V}]>`"
)]
pub trait VertexSource<V: ?Sized>: wgpu::WasmNotSendSync {
    #[doc(hidden)]
    fn vertices(&self) -> Vertices<'_>;
}

/// An untyped buffer of vertices.
pub struct Vertices<'a> {
    pub(super) buffer: &'a RawBuffer,
    /// Whether it has a vertex buffer's layout and not WGSL's.
    pub(super) packed: bool,
}

impl<V> VertexSource<V> for VertexBuffer<V> {
    #[inline]
    fn vertices(&self) -> Vertices<'_> {
        Vertices {
            buffer: &self.raw,
            packed: true,
        }
    }
}

impl<V> VertexSource<V> for StorageBuffer<[V]> {
    #[inline]
    fn vertices(&self) -> Vertices<'_> {
        Vertices {
            buffer: &self.raw,
            packed: false,
        }
    }
}

/// A buffer of indices: an [`IndexBuffer`] or a [`StorageBuffer<[u32]>`](StorageBuffer).
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not hold indices",
    note = "pass an `IndexBuffer` or a `StorageBuffer<[u32]>`"
)]
pub trait IndexSource {
    #[doc(hidden)]
    fn indices(&self) -> (&RawBuffer, wgpu::IndexFormat);
}

impl<I: IndexType> IndexSource for IndexBuffer<I> {
    #[inline]
    fn indices(&self) -> (&RawBuffer, wgpu::IndexFormat) {
        (&self.raw, I::FORMAT)
    }
}

impl IndexSource for StorageBuffer<[u32]> {
    #[inline]
    fn indices(&self) -> (&RawBuffer, wgpu::IndexFormat) {
        (&self.raw, u32::FORMAT)
    }
}

/// A storage buffer of one `A` or of a slice of them, each of which is one draw.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not hold the arguments of this draw",
    note = "pass a `StorageBuffer<{A}>` or a `StorageBuffer<[{A}]>`"
)]
pub trait IndirectSource<A> {
    #[doc(hidden)]
    fn arguments(&self) -> &RawBuffer;
}

macro_rules! indirect_sources {
    ($($A:ty: $Contents:ty,)*) => {$(
        impl IndirectSource<$A> for StorageBuffer<$Contents> {
            fn arguments(&self) -> &RawBuffer {
                &self.raw
            }
        }
    )*};
}

indirect_sources! {
    DrawArgs: DrawArgs,
    DrawArgs: [DrawArgs],
    DrawIndexedArgs: DrawIndexedArgs,
    DrawIndexedArgs: [DrawIndexedArgs],
}

/// Which vertices and instances one draw covers.
///
/// Unless told otherwise it draws every element of the instance buffers, or one instance where there
/// are none.
#[derive(Clone)]
#[must_use]
pub struct Draw<'a> {
    pub(super) indices: Option<(&'a RawBuffer, wgpu::IndexFormat)>,
    pub(super) indirect: Option<&'a RawBuffer>,
    /// How many of the indirect draws to make.
    pub(super) count: Option<&'a RawBuffer>,
    /// The vertices, or the indices if there are any.
    pub(super) range: Option<Range<u32>>,
    pub(super) instances: Option<Range<u32>>,
    pub(super) base_vertex: i32,
}

impl<'a> Draw<'a> {
    /// Every element of the vertex buffers.
    #[inline]
    pub fn all() -> Self {
        Self {
            indices: None,
            indirect: None,
            count: None,
            range: None,
            instances: None,
            base_vertex: 0,
        }
    }

    /// The vertices in `range`.
    #[inline]
    pub fn vertices(range: Range<u32>) -> Self {
        Self::all().range(range)
    }

    /// The vertices that `indices` name.
    #[inline]
    pub fn indexed(indices: &'a impl IndexSource) -> Self {
        Self {
            indices: Some(indices.indices()),
            ..Self::all()
        }
    }

    /// The draws that `arguments` holds when the pass runs.
    pub fn indirect(arguments: &'a impl IndirectSource<DrawArgs>) -> Self {
        Self {
            indirect: Some(arguments.arguments()),
            ..Self::all()
        }
    }

    /// The indexed draws that `arguments` holds when the pass runs.
    pub fn indexed_indirect(
        indices: &'a impl IndexSource,
        arguments: &'a impl IndirectSource<DrawIndexedArgs>,
    ) -> Self {
        Self {
            indirect: Some(arguments.arguments()),
            ..Self::indexed(indices)
        }
    }

    /// Makes only as many of the indirect draws as `count` holds when the pass runs. It needs the
    /// native feature `MULTI_DRAW_INDIRECT_COUNT`; elsewhere, give the others no instances.
    pub fn count(self, count: &'a StorageBuffer<u32>) -> Self {
        Self {
            count: Some(&count.raw),
            ..self
        }
    }

    /// Draws only these vertices, these indices, or these elements of the indirect arguments.
    #[inline]
    pub fn range(self, range: Range<u32>) -> Self {
        Self {
            range: Some(range),
            ..self
        }
    }

    /// Draws these instances. An indirect draw has its own.
    #[inline]
    pub fn instances(self, instances: Range<u32>) -> Self {
        Self {
            instances: Some(instances),
            ..self
        }
    }

    /// Adds `base_vertex` to every index. An indirect draw has its own.
    #[inline]
    pub fn base_vertex(self, base_vertex: i32) -> Self {
        Self {
            base_vertex,
            ..self
        }
    }
}

impl From<u32> for Draw<'_> {
    #[inline]
    fn from(count: u32) -> Self {
        Self::vertices(0..count)
    }
}

impl From<Range<u32>> for Draw<'_> {
    #[inline]
    fn from(range: Range<u32>) -> Self {
        Self::vertices(range)
    }
}

impl From<RangeFull> for Draw<'_> {
    #[inline]
    fn from(_: RangeFull) -> Self {
        Self::all()
    }
}

impl<'a, I: IndexSource> From<&'a I> for Draw<'a> {
    #[inline]
    fn from(indices: &'a I) -> Self {
        Self::indexed(indices)
    }
}

impl fmt::Debug for Draw<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut debug = f.debug_struct("Draw");
        debug
            .field("range", &self.range)
            .field("instances", &self.instances);
        debug.finish_non_exhaustive()
    }
}
