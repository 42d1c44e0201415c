//! What a program needs to run a shader's WGSL by itself: bindings, vertex layouts and bytes.
//!
//! Start from the methods of [`f::ENTRY`](crate::Entry). None of this needs the `gpu` feature.

use crate::__private::{AccessKind, Dimension, SamplerKind, TextureKind};
use crate::data::{self, Layout, Packing, vertex};
use crate::entry::declared::{Compiled, GroupType, Interface};
use crate::{Contents, Data, Error, Upload};

/// The stage that an entry point runs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// `#[compute]`
    Compute,
    /// `#[vertex]`
    Vertex,
    /// `#[fragment]`
    Fragment,
}

/// One bind group of an entry point.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    pub(crate) number: u32,
    pub(crate) path: Option<&'static str>,
    pub(crate) bindings: &'static [Binding],
}

impl Group {
    #[doc(hidden)]
    pub const fn loose(number: u32, bindings: &'static [Binding]) -> Self {
        Self {
            number,
            path: None,
            bindings,
        }
    }

    #[doc(hidden)]
    pub const fn of<G: GroupType>(number: u32) -> Self {
        Self {
            number,
            path: Some(G::PATH),
            bindings: G::BINDINGS,
        }
    }

    /// The number in `@group(..)`.
    pub const fn number(&self) -> u32 {
        self.number
    }

    /// The path of its `#[bind_group]` struct, or `None` for a group of loose parameters.
    pub const fn type_name(&self) -> Option<&'static str> {
        self.path
    }

    /// Its bindings as they were declared, whether or not the shader uses them.
    pub const fn bindings(&self) -> &'static [Binding] {
        self.bindings
    }
}

/// One buffer, texture or sampler of a [`Group`].
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub(crate) name: &'static str,
    pub(crate) type_name: &'static str,
    pub(crate) index: u32,
    pub(crate) resource: Kind,
    pub(crate) dynamic: bool,
}

/// What sort of resource a [`Binding`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BindingKind {
    /// A uniform buffer.
    Uniform,
    /// A storage buffer.
    Storage,
    /// A sampled, depth or external texture.
    Texture,
    /// A storage texture.
    StorageTexture,
    /// A sampler.
    Sampler,
}

/// A resource in full detail.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Uniform(Layout),
    Storage(Layout),
    StorageMut(Layout),
    Texture(Dimension, TextureKind),
    /// This many sampled textures.
    Textures(Dimension, TextureKind, u32),
    Sampler(SamplerKind),
}

impl Binding {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        type_name: &'static str,
        index: u32,
        resource: Kind,
        dynamic: bool,
    ) -> Self {
        Self {
            name,
            type_name,
            index,
            resource,
            dynamic,
        }
    }

    /// The name of the parameter or field.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The Rust type that the parameter or field refers to, as it was written.
    pub const fn type_name(&self) -> &'static str {
        self.type_name
    }

    /// The number in `@binding(..)`.
    pub const fn index(&self) -> u32 {
        self.index
    }

    /// What sort of resource it takes.
    pub const fn kind(&self) -> BindingKind {
        match self.resource {
            Kind::Uniform(_) => BindingKind::Uniform,
            Kind::Storage(_) | Kind::StorageMut(_) => BindingKind::Storage,
            Kind::Texture(_, TextureKind::Storage { .. }) => BindingKind::StorageTexture,
            Kind::Texture(..) | Kind::Textures(..) => BindingKind::Texture,
            Kind::Sampler(_) => BindingKind::Sampler,
        }
    }

    /// Whether the shader may write to it.
    pub const fn is_writable(&self) -> bool {
        match self.resource {
            Kind::StorageMut(_) => true,
            Kind::Storage(layout) => layout.atomic,
            Kind::Texture(_, TextureKind::Storage { access, .. }) => {
                !matches!(access, AccessKind::ReadOnly)
            }
            _ => false,
        }
    }

    /// The number of textures, if it takes an array of them.
    pub const fn count(&self) -> Option<u32> {
        match self.resource {
            Kind::Textures(.., count) => Some(count),
            _ => None,
        }
    }

    /// Whether it is marked `#[dynamic_offset]`.
    pub const fn has_dynamic_offset(&self) -> bool {
        self.dynamic
    }

    /// The size in bytes of the smallest buffer that can be bound to it, or `None` if it takes no
    /// buffer.
    pub const fn min_size(&self) -> Option<usize> {
        match self.resource {
            Kind::Uniform(layout) => Some(layout.size.next_multiple_of(UNIFORM_GRAIN)),
            Kind::Storage(layout) | Kind::StorageMut(layout) => {
                Some(layout.min_size().next_multiple_of(4))
            }
            _ => None,
        }
    }
}

/// A shader may read a uniform buffer as an array of `vec4<u32>`.
pub(crate) const UNIFORM_GRAIN: usize = 16;

/// How one vertex or instance buffer is laid out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VertexLayout {
    /// The name of the parameter.
    pub name: &'static str,
    /// Whether the buffer advances with each instance and not with each vertex.
    pub per_instance: bool,
    /// The distance in bytes from one element to the next.
    pub stride: usize,
    /// The scalars and vectors of one element that the shader takes.
    pub attributes: Vec<VertexAttribute>,
}

/// One scalar or vector of a vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VertexAttribute {
    /// The number in `@location(..)`.
    pub location: u32,
    /// Its offset in bytes from the start of the element.
    pub offset: usize,
    /// WebGPU's name for its format, such as `float32x3` or `unorm10-10-10-2`.
    pub format: String,
}

impl VertexLayout {
    /// The layout of `slot`, in a vertex buffer if `packed` and in a storage buffer otherwise.
    pub(crate) fn new(
        interface: &Interface,
        compiled: &Compiled,
        slot: usize,
        packed: bool,
    ) -> Result<Self, Error> {
        let input = &interface.vertex_buffers[slot];
        let (stride, attributes) = if packed {
            let packing = Packing::vertices(&input.layout)?;
            (packing.stride, packing.attributes)
        } else {
            (input.layout.stride(), vertex::standard(&input.layout))
        };
        let read = compiled.attributes.iter().filter(|read| read.0 == slot);
        let attributes = read.filter_map(|&(_, first, count, location)| {
            let attribute = attributes.iter().find(|each| each.parts.start == first)?;
            Some(VertexAttribute {
                location,
                offset: attribute.offset,
                format: attribute.format_of(count).replace('_', "-"),
            })
        });
        Ok(Self {
            name: input.name,
            per_instance: input.per_instance,
            stride,
            attributes: attributes.collect(),
        })
    }
}

/// The size in bytes of `T` in a buffer. For a type that ends in a slice, the bytes before it.
pub const fn size_of<T: Contents + ?Sized>() -> usize {
    T::CONTENTS.size
}

/// The alignment in bytes of `T` in a buffer.
pub const fn align_of<T: Contents + ?Sized>() -> usize {
    T::CONTENTS.align
}

/// The offset in a buffer of each field of the struct or tuple `T`.
pub fn field_offsets<T: Contents + ?Sized>() -> Vec<usize> {
    T::CONTENTS.fields().map(|(offset, _)| offset).collect()
}

/// The bytes of `data` in a storage or uniform buffer. Pad a uniform buffer to a multiple of 16.
///
/// # Errors
/// If a `usize` or `isize` does not fit in 32 bits.
pub fn to_bytes<T: Contents + ?Sized>(data: &(impl Upload<T> + ?Sized)) -> Result<Vec<u8>, Error> {
    let packing = Packing::standard(&T::CONTENTS);
    data::encode_to_vec(&packing, packing.offset(data.count()), &|out| {
        data.upload(out)
    })
}

/// The bytes of `vertices` in a vertex buffer, as a [`VertexLayout`] describes them.
///
/// # Errors
/// If a `#[format]` does not suit its field, or an integer does not fit its format.
pub fn to_vertex_bytes<V: Data>(vertices: &[V]) -> Result<Vec<u8>, Error> {
    let packing = Packing::vertices(&V::LAYOUT)?;
    data::encode_to_vec(&packing, packing.offset(vertices.len()), &|out| {
        out.elements(vertices)
    })
}

/// The reverse of [`to_bytes`]. A slice gets as many elements as `bytes` has room for.
///
/// # Errors
/// If `bytes` is too short, or holds an enum tag that names no variant.
pub fn from_bytes<T: Contents + ?Sized>(bytes: &[u8]) -> Result<T::Owned, Error> {
    let layout = T::CONTENTS;
    let Some(tail) = bytes.len().checked_sub(layout.size) else {
        return Err(Error::Length {
            what: format!("the bytes of a `{}`", std::any::type_name::<T>()),
            expected: layout.size,
            found: bytes.len(),
        });
    };
    let len = match layout.tail_stride {
        Some(stride) => tail.checked_div(stride).unwrap_or(0),
        None => 1,
    };
    Ok(*data::decode::<T>(&Packing::standard(&layout), bytes, len)?)
}
