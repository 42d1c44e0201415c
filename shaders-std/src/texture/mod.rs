//! The traits behind texture methods, and what it takes to make textures and samplers on the CPU.
//!
//! The texture and sampler types themselves are in the [prelude](crate::prelude).
//!
//! ```
//! use ferroshade_std::prelude::*;
//! use ferroshade_std::texture::SamplerOptions;
//!
//! let ramp = Texture2d::<f32>::from_texels([2, 1], &[Vec4f::ZERO, Vec4f::ONE])?;
//! let sampler = Sampler::new(SamplerOptions::LINEAR);
//! assert_eq!(ramp.sample_level(&sampler, vec2(0.5, 0.5), 0.0), Vec4f::splat(0.5));
//! # Ok::<(), ferroshade_std::texture::TextureError>(())
//! ```

#[cfg(feature = "prelude")]
mod cpu;
pub(crate) mod format;
mod gather;
pub(crate) mod marker;
mod query;
#[cfg(feature = "prelude")]
pub(crate) mod reflect;
mod sample;
mod texel;
pub(crate) mod types;

#[cfg(feature = "prelude")]
pub use cpu::{
    AddressMode, BorderColor, CompareFunction, FilterMode, SamplerOptions, TextureError,
};
pub use marker::{Access, FloatSample, Format, Readable, SampleType, SamplerFor, Writable};
