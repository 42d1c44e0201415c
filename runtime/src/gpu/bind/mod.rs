//! Bind groups: their layouts, the cache for loose resources, and the state of a pass.

mod cache;
mod group;
mod layout;
mod state;

use std::ops::Deref;

pub(super) use cache::{GroupCache, GroupLayout};
pub use group::{BindGroup, GroupBindings, SharedGroup};
pub(super) use state::{Binder, Slot, Surplus};

use super::Resource;
use super::render::Vertices;
use crate::data;
use crate::{Data, Error};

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
    Shared(&'a SharedGroup, &'a [u32]),
}

impl Argument<'_> {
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

/// An encoded immediate value.
pub struct Immediate {
    bytes: [u8; Self::CAPACITY],
    len: usize,
}

impl Immediate {
    /// No device takes more.
    const CAPACITY: usize = 256;

    /// Encodes `value`.
    ///
    /// # Errors
    /// If it is too large, or an integer in it does not fit.
    #[inline]
    pub fn new<T: Data>(value: &T) -> Result<Self, Error> {
        let len = T::LAYOUT.size.next_multiple_of(4);
        Error::check_limit("max_immediate_size", len as u64, Self::CAPACITY as u64)?;
        let mut bytes = [0; Self::CAPACITY];
        data::encode_into(value, &mut bytes[..len])?;
        Ok(Self { bytes, len })
    }
}

impl Deref for Immediate {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}
