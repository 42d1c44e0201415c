//! GPU shaders in ordinary Rust, checked at build time and run through wgpu.

#![allow(dead_code, reason = "the parts that use these land next")]

pub mod cpu;
mod error;
mod invocations;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use error::Error;
pub use ferroshade_macros::shader;
pub use ferroshade_std::*;
pub use invocations::Invocations;

/// Everything that a shader uses: `#[shader]`, vectors, matrices, textures and built-in functions.
pub mod prelude {
    pub use ferroshade_macros::shader;
    pub use ferroshade_std::prelude::*;
}
