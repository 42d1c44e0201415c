//! Textures and samplers on the CPU.
//!
//! Where WebGPU leaves a choice, these take the exact answer: filter weights and mip levels are
//! not rounded, and anisotropy is ignored.

mod create;
mod cube;
mod image;
mod lookup;
mod quantize;
mod sampler;

pub use create::TextureError;
pub(super) use image::{Address, Image, Texel};
pub(super) use lookup::Lookup;
pub use sampler::{
    AddressMode, BorderColor, CompareFunction, FilterMode, SamplerOptions, SamplerState,
};
