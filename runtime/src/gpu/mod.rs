//! Everything that needs wgpu.
//!
//! The typed API is a thin layer over code that is not generic, so that a user's crate compiles
//! little of it. Whatever can be checked before wgpu sees it is, for an error that names the Rust
//! item; the rest is caught by an error scope.

// On wasm, wgpu's objects stay on their thread.
#![cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]

mod abilities;
mod adapter;
pub(crate) mod bind;
pub(crate) mod buffer;
#[cfg(all(target_family = "wasm", not(target_os = "emscripten")))]
mod canvas;
#[cfg(feature = "checked")]
pub(crate) mod checked;
mod commands;
mod compute;
mod device;
mod frame;
mod gl;
mod kernel;
mod pending;
#[cfg(not(target_family = "wasm"))]
mod pipeline_cache;
mod program;
mod queue;
mod readback;
#[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
pub(crate) mod reload;
pub(crate) mod render;
mod resource;
mod signal;
mod surface;
mod text;
pub(crate) mod texture;
mod timing;
mod version;
mod wait;
mod wording;

pub use adapter::GpuBuilder;
#[cfg(all(target_family = "wasm", not(target_os = "emscripten")))]
pub use canvas::Canvas;
pub use commands::Commands;
pub use compute::ComputePipeline;
pub use device::Gpu;
pub use frame::Frame;
pub use pending::Pending;
#[cfg(not(target_family = "wasm"))]
pub use pipeline_cache::PipelineCache;
pub use resource::Resource;
pub use surface::Surface;
pub use timing::Timing;
