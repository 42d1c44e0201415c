//! The shader prelude of Ferroshade: vectors, matrices, textures and every WGSL built-in function.
//!
//! This source has two readers. rustc compiles it for the CPU, and the shader compiler reads it,
//! with `cfg(ferroshade_gpu)` set, to translate calls into WGSL. A function marked `intrinsic`
//! becomes the WGSL operation of that name, and its body is what the CPU runs. Every other function
//! is shader code, with one body for both.

#[cfg(not(ferroshade_gpu))]
mod sources;
#[cfg(not(ferroshade_gpu))]
#[doc(hidden)]
pub use sources::SOURCES;

#[cfg(any(feature = "prelude", ferroshade_gpu))]
#[macro_use]
mod macros;

#[cfg(any(feature = "prelude", ferroshade_gpu))]
mod atomic;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
mod builtin;
#[cfg(ferroshade_gpu)]
mod half;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
mod indirect;
#[cfg(any(feature = "glam", feature = "mint", ferroshade_gpu))]
mod interop;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
mod matrix;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
mod neighbours;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
pub mod num;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
pub mod prelude;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
pub mod rotation;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
mod sealed;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
pub mod texture;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
mod vector;
#[cfg(any(feature = "prelude", ferroshade_gpu))]
pub mod wgsl;

/// What the runtime and generated code need. Nothing here is covered by semantic versioning.
#[cfg(feature = "prelude")]
#[doc(hidden)]
pub mod __private {
    pub use crate::neighbours::cpu as neighbours;
    pub use crate::texture::reflect::*;
}
