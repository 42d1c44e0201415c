//! The traits behind texture methods, and what it takes to make textures and samplers on the CPU.
//!
//! The texture and sampler types themselves are in the [prelude](crate::prelude).

pub(crate) mod format;
pub(crate) mod marker;
#[cfg(feature = "prelude")]
pub(crate) mod reflect;
pub(crate) mod types;

pub use marker::{Access, Format, Readable, SampleType, Writable};
