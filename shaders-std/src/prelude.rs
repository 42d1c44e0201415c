//! Everything that shader code names: `use ferroshade::prelude::*;`.

pub use crate::atomic::*;
pub use crate::builtin::*;
pub use crate::indirect::*;
pub use crate::matrix::*;
pub use crate::neighbours::builtins::*;
pub use crate::texture::format::*;
pub use crate::texture::marker::{ReadOnly, ReadWrite, Unfilterable, WriteOnly};
pub use crate::texture::types::*;
pub use crate::vector::*;

#[cfg(ferroshade_gpu)]
pub use core::primitive::f16;
#[cfg(feature = "prelude")]
#[doc(no_inline)]
pub use half::f16;
