//! Makes up for what wgpu's OpenGL back end lacks.
//!
//! That back end checks for no OpenGL error, so most of what it cannot do gives zeros or stale data
//! in silence. Each such case is either done another way here, or refused.

mod context;
#[cfg(not(target_family = "wasm"))]
mod flat;
mod primitives;
mod shader;
mod stand_in;
mod transfer;

use std::collections::HashMap;
use std::sync::{Mutex, OnceLock};

use crate::{Error, Gpu};

pub(super) use primitives::KnownIndices;
pub(super) use stand_in::{StandIns, Window};
pub(super) use transfer::Twin;

/// One OpenGL device.
pub(super) struct Gl {
    pub is_es: bool,
    /// The major and minor version, which only desktop OpenGL puts first in its name.
    version: Option<(u32, u32)>,
    /// Whether a flat varying comes from the first vertex of its primitive, as in WebGPU.
    first_provokes: bool,
    /// Whether the largest index ends a strip, once that has been asked for.
    restarts: OnceLock<bool>,
    lists: Mutex<primitives::Lists>,
    /// Whether the driver reads and copies each format faithfully, once it has been tried.
    transfers: Mutex<HashMap<wgpu::TextureFormat, transfer::Transfers>>,
}

impl Gl {
    /// `version` is the driver's, such as `4.5 (Core Profile) Mesa` or `OpenGL ES 3.2 Mesa`.
    pub fn new(device: &wgpu::Device, version: &str) -> Self {
        let is_es = version.contains("OpenGL ES") || version.contains("WebGL");
        let mut numbers = version.split(['.', ' ']).map(|part| part.parse().ok());
        Self {
            is_es,
            version: numbers.next().flatten().zip(numbers.next().flatten()),
            first_provokes: !is_es && context::provoke_first(device).is_some(),
            restarts: OnceLock::new(),
            lists: Mutex::default(),
            transfers: Mutex::default(),
        }
    }

    /// Submits `encoders`, which may draw, all together or not at all.
    pub fn send(
        &self,
        gpu: &Gpu,
        encoders: impl IntoIterator<Item = wgpu::CommandEncoder>,
    ) -> Result<(), Error> {
        gpu.catch(|| {
            let commands = Vec::from_iter(encoders.into_iter().map(wgpu::CommandEncoder::finish));
            context::keep_vertex_array(gpu.device());
            if self.is_es {
                context::clear_attributes(gpu.device());
            }
            Ok(gpu.queue().submit(commands))
        })?;
        // This keeps the account of the work in flight.
        gpu.send(None).map(drop)
    }

    /// The dimension that a texture parameter is declared with.
    ///
    /// wgpu makes every row an image but tells only OpenGL ES shaders so, and it binds only the first
    /// slice of a volume for storage.
    pub fn dimension(
        &self,
        declared: wgpu::TextureViewDimension,
        is_storage: bool,
    ) -> wgpu::TextureViewDimension {
        use wgpu::TextureViewDimension::*;

        match declared {
            D1 if !self.is_es => D2,
            D3 if is_storage => D2Array,
            other => other,
        }
    }
}
