//! The hidden depth and multisample textures of passes.

use wgpu::TextureFormat;

use crate::gpu::buffer::temporary::Temporaries;
use crate::gpu::device::lock;
use crate::{Error, Gpu};

/// What a hidden texture is for. `position` tells two of one pass apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Need {
    pub format: TextureFormat,
    pub size: [u32; 2],
    pub samples: u32,
    pub position: usize,
}

/// The memory that commands share, since none expects to find anything in it.
#[derive(Default)]
pub(in crate::gpu) struct Scratch {
    /// The textures that were used most recently, the latest last. A pass clears those that it takes.
    textures: Vec<(Need, wgpu::TextureView)>,
    pub buffers: Temporaries,
}

/// How many sizes of one texture are kept: enough for a few views of a scene, and few enough that
/// resizing a window leaves little behind.
const SIZES: usize = 3;

impl Gpu {
    pub(super) fn scratch(&self, need: Need) -> Result<wgpu::TextureView, Error> {
        let kept = &mut lock(&self.shared.scratch).textures;
        let view = match kept.iter().position(|(made_for, _)| *made_for == need) {
            Some(index) => kept.remove(index).1,
            None => {
                let is_kin = |(other, _): &(Need, _)| {
                    need == Need {
                        size: need.size,
                        ..*other
                    }
                };
                if kept.iter().filter(|entry| is_kin(entry)).count() >= SIZES {
                    kept.iter()
                        .position(is_kin)
                        .map(|oldest| kept.remove(oldest));
                }
                let Need {
                    format,
                    size: [width, height],
                    samples,
                    ..
                } = need;
                let view = wgpu::TextureViewDimension::D2;
                let texture =
                    self.allocate_texture(format, view, [width, height, 1], samples, 1)?;
                self.catch(|| Ok(texture.create_view(&Default::default())))?
            }
        };
        kept.push((need, view.clone()));
        Ok(view)
    }
}
