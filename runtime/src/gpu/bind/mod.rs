//! Bind groups: their layouts, the cache for loose resources, and the state of a pass.

mod cache;
mod counts;
mod group;
mod hidden;
mod immediate;
mod layout;
mod plan;
mod signature;
mod state;
mod tables;

pub(super) use cache::{GroupCache, GroupLayout};
pub use group::{BindGroup, GroupBindings, SharedGroup};
pub(super) use hidden::{Content, Hidden};
pub use immediate::Immediate;
pub(super) use immediate::{Immediates, Values};
pub(super) use layout::view_dimension;
pub(super) use signature::{Signature, Slot};
pub(super) use state::{Binder, Given, Surplus};
pub(super) use tables::TableBuffers;

use std::sync::Arc;

use super::Resource;
use super::render::Vertices;

/// Something that a texture or sampler parameter of type `T` can be bound to.
///
/// It cannot be implemented outside Ferroshade.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be bound to a `{T}`",
    note = "a texture must have the same dimension, a storage texture the same format, and a sampler the same kind"
)]
pub trait Bindable<T: ?Sized>: wgpu::WasmNotSendSync {
    #[doc(hidden)]
    fn resource(&self) -> &Resource;
}

/// A shader's `Bindings` with their types forgotten.
pub struct Arguments<'a> {
    /// One for each group of the shader, in order of number.
    pub groups: &'a [Argument<'a>],
    /// One for each vertex or instance buffer.
    pub vertices: &'a [Vertices<'a>],
    /// The bytes of the immediate value, or none.
    pub immediate: &'a [u8],
}

/// What one group is given.
pub enum Argument<'a> {
    /// A resource for each loose parameter.
    Loose(&'a [&'a Resource]),
    /// A bind group and its dynamic offsets.
    Shared(&'a Arc<SharedGroup>, &'a [u32]),
}

impl<'a> Argument<'a> {
    /// A resource for each binding.
    pub(super) fn resources(&self) -> impl Iterator<Item = &'a Resource> + use<'a> {
        let (loose, shared): (&[_], &[_]) = match *self {
            Self::Loose(resources) => (resources, &[]),
            Self::Shared(group, _) => (&[], &group.resources),
        };
        loose.iter().copied().chain(shared)
    }

    #[inline]
    fn resource(&self, position: usize) -> &'a Resource {
        match *self {
            Self::Loose(resources) => resources[position],
            Self::Shared(group, _) => &group.resources[position],
        }
    }

    /// Whether both bind the same memory.
    #[inline]
    pub(super) fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Loose(a), Self::Loose(b)) => a.iter().map(|r| r.id).eq(b.iter().map(|r| r.id)),
            (Self::Shared(a, x), Self::Shared(b, y)) => a.id == b.id && x.iter().eq(*y),
            _ => false,
        }
    }
}
