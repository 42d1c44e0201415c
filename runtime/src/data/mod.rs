//! Rust values as the bytes that a shader reads.
//!
//! A type describes itself once, as a [`Layout`] and a walk over its fields. Everything else (bulk
//! copies, vertex packing, trailing arrays) is generic code here, so that `#[shader]` emits little.

#![cfg_attr(
    not(feature = "__runtime"),
    allow(dead_code, reason = "parts of it serve only buffers")
)]

mod contents;
mod cursor;
mod derive;
#[cfg(feature = "glam")]
mod glam;
mod impls;
mod layout;
mod packing;
mod stream;
pub(crate) mod vertex;

pub use contents::{Contents, Element, Upload};
pub use cursor::{Reader, Sink, Writer};
pub use impls::{Form, Whole};
pub use layout::Layout;
#[cfg(feature = "__runtime")]
pub(crate) use layout::Shape;
pub(crate) use packing::Packing;
pub use stream::{Input, Output};
pub(crate) use stream::{decode, encode_to_vec};
#[cfg(feature = "__runtime")]
pub(crate) use stream::{encode, encode_into};

/// A type that can be stored in a buffer, in WGSL's layout.
///
/// `#[shader]` implements it for every struct and enum whose fields have it. It is also implemented
/// for scalars, vectors, matrices, atomics, arrays, tuples, `Option` and `Result`. It cannot be
/// implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be stored in a GPU buffer",
    note = "buffers hold scalars, vectors, matrices, arrays, tuples, and `#[shader]` structs and enums of those"
)]
pub trait Data: Sized {
    #[doc(hidden)]
    type Form: Form<Self>;

    #[doc(hidden)]
    const LAYOUT: Layout;

    #[doc(hidden)]
    fn encode(&self, writer: Writer<'_, impl Sink>);

    /// Writes a whole value to `place`. A value may be larger than the stack, so none is returned.
    ///
    /// # Safety
    /// `place` must be aligned and valid for writes.
    #[doc(hidden)]
    unsafe fn decode(reader: Reader<'_>, place: *mut Self);
}
