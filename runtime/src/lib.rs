//! GPU shaders in ordinary Rust, checked at build time and run through wgpu.
//!
//! [`#[shader]`](shader) translates Rust to WGSL while your crate builds, and gives each entry point
//! `f` a module of the same name, with its `f::WGSL`, its typed `f::Bindings` and its pipeline.
//!
//! ```
//! use ferroshade::{Gpu, prelude::*};
//!
//! #[shader]
//! #[compute(workgroup_size(64))]
//! fn double(#[builtin(global_invocation_index)] i: usize, #[storage] x: &mut [f32]) {
//!     if i < x.len() {
//!         x[i] *= 2.0;
//!     }
//! }
//!
//! fn main() -> Result<(), ferroshade::Error> {
//!     let gpu = Gpu::new()?;
//!     let mut x = gpu.storage(&[1.0, 2.0, 3.0])?;
//!     double::pipeline(&gpu)?.run(double::Bindings { x: &mut x }, 3)?;
//!     assert_eq!(x.read()?, [2.0, 4.0, 6.0]);
//!     Ok(())
//! }
//! ```
//!
//! # Features
//!
//! - `gpu` (default): `Gpu` and all that it makes. Without it no wgpu is built, and the WGSL,
//!   [`reflect`] and [`cpu`] still work.
//! - `wgpu-30`: the same on wgpu 30, for a program that shares its device with egui. Turn off the default
//!   features too, or wgpu 31 is built for nothing.
//! - `checked`: `Gpu::checked`, a device on which shaders print and panic. Each entry point is then
//!   compiled twice.
//! - `hot-reload`: `Gpu::watch_shaders`, which swaps in a shader when its file is saved.
//! - `glam`: its vectors, quaternions and matrices in buffers, between stages and in built-in functions.
//! - `mint`: conversions to and from its vectors and matrices.
//!
//! # Stability
//!
//! What this documentation shows is covered by semantic versioning, as are the byte layout of buffers
//! and the numbering of bindings. Hidden items and the exact text of the WGSL are not. The traits are
//! for bounds: only this crate and `#[shader]` implement them, so they may gain items.

pub mod cpu;
mod data;
mod entry;
mod error;
#[cfg(feature = "__runtime")]
mod gpu;
mod instantiate;
mod invocations;
pub mod reflect;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use data::{Contents, Data, Element, Upload};
pub use entry::{ComputeShader, Entry, EntryPoint, FragmentShader, VertexShader};
pub use error::Error;
pub use ferroshade_macros::import_wgsl;
/// Makes a shader of ordinary Rust.
///
/// ```
/// use ferroshade::prelude::*;
///
/// fn brighten(level: f32) -> f32 {
///     (2.0 * level).min(1.0)
/// }
///
/// #[shader]
/// #[compute(workgroup_size(64))]
/// fn expose(#[builtin(global_invocation_index)] i: usize, #[storage] levels: &mut [f32]) {
///     if let Some(level) = levels.get_mut(i) {
///         *level = brighten(*level);
///     }
/// }
///
/// fn main() -> Result<(), ferroshade::Error> {
///     let levels = &mut [0.25, 0.75];
///     expose::cpu(expose::CpuBindings { levels }, 2)?;
///     assert_eq!(*levels, [0.5, 1.0]);
///     assert!(expose::WGSL.contains("@compute"));
///     Ok(())
/// }
/// ```
///
pub use ferroshade_macros::shader;
pub use ferroshade_std::{num, rotation, texture, wgsl};
#[cfg(all(
    feature = "__runtime",
    target_family = "wasm",
    not(target_os = "emscripten")
))]
pub use gpu::Canvas;
#[cfg(all(feature = "__runtime", not(target_family = "wasm")))]
pub use gpu::PipelineCache;
#[cfg(all(feature = "__runtime", feature = "checked"))]
pub use gpu::checked::{Printed, PrintedLine};
#[cfg(all(
    feature = "__runtime",
    feature = "hot-reload",
    not(target_family = "wasm")
))]
pub use gpu::reload::ShaderWatcher;
#[cfg(feature = "__runtime")]
pub use gpu::{
    Commands, ComputePipeline, Frame, Gpu, GpuBuilder, Pending, Surface, Timing,
    bind::{BindGroup, Bindable, GroupBindings},
    buffer::{
        Buffer, DynamicBuffer, IndexBuffer, StorageBuffer, UniformBuffer, VertexBuffer, usage,
    },
    render::{
        Attachment, Blend, BundleEncoder, ClearValue, Draw, IndexSource, IndirectSource,
        NoFragment, OcclusionQueries, RenderBundle, RenderPass, RenderPipeline,
        RenderPipelineBuilder, Target, TargetFormats, VertexSource,
    },
    texture::{SamplerHandle, Texture, TextureArray, TextureView, dimension, format},
};
pub use invocations::Invocations;
#[cfg(all(feature = "gpu", not(feature = "wgpu-30")))]
pub use wgpu;
#[cfg(feature = "wgpu-30")]
pub extern crate wgpu_30 as wgpu;

/// Everything that a shader uses: `#[shader]`, vectors, matrices, textures and built-in functions.
pub mod prelude {
    pub use ferroshade_macros::shader;
    pub use ferroshade_std::prelude::*;
}
