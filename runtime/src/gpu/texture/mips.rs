//! Generates mip levels, by drawing each from the one above it.

use wgpu::TextureViewDimension as View;

use super::dimension::Mipmapped;
use super::format::SampledAs;
use super::{Cover, Image, Region};
use crate::gpu::gl::Twin;
use crate::prelude::Unfilterable;
use crate::{Commands, Error, Texture};

const IMAGE: &str = "@group(0) @binding(0) var source: texture_2d<f32>;
fn size() -> vec3u { return vec3u(textureDimensions(source), 1u); }
fn load(at: vec3u) -> vec4f { return textureLoad(source, at.xy, 0); }
";

const VOLUME: &str = "@group(0) @binding(0) var source: texture_3d<f32>;
fn size() -> vec3u { return textureDimensions(source); }
fn load(at: vec3u) -> vec4f { return textureLoad(source, at, 0); }
";

impl Commands<'_> {
    /// Records what [`Texture::generate_mips`] submits.
    ///
    /// # Errors
    /// As for [`Texture::generate_mips`].
    pub fn generate_mips<F: SampledAs<Unfilterable>, D: Mipmapped>(
        &mut self,
        texture: &Texture<F, D>,
    ) -> Result<(), Error> {
        self.draw_mips(&texture.image)
    }

    fn draw_mips(&mut self, image: &Image) -> Result<(), Error> {
        let (gpu, region) = (self.gpu, &image.region);
        image.enlist(gpu, self.recording, true)?;
        let (format, usage) = (region.format(), region.texture.usage());
        let is_drawable = usage.contains(wgpu::TextureUsages::RENDER_ATTACHMENT);
        let twin = gpu.gl().and(Twin::of(format)).filter(|_| !is_drawable);
        if !format.has_color_aspect() || !is_drawable && twin.is_none() {
            return Err(Error::invalid(format!(
                "mip levels are drawn, and this texture of `{format:?}` cannot be drawn to in \
                 colour on this {} device; write each level yourself, through `mip`",
                gpu.backend()
            )));
        }
        let is_volume = region.dimension == View::D3;
        for layer in 0..region.layers.len() as u32 {
            let chain = if is_volume {
                region.clone()
            } else {
                region.layer(layer)
            };
            for level in 1..chain.mips.len() as u32 {
                let (mut source, target) = (chain.level(level - 1), chain.level(level));
                // OpenGL cannot bind one layer, and binding one level would hide the others from
                // later storage bindings.
                if gpu.gl().is_some() {
                    let copy = gpu.temporary(format, source.dimension, source.extent())?;
                    gpu.copy_visible(self.encoder(), &source, &copy)?;
                    source = copy;
                }
                let draw = |encoder: &mut _, target: &Region, value: &str| {
                    let fragment = format!(
                        "{}{}@fragment fn draw(corner: Corner) -> {} {{
                            let texel = mean(corner);
                            return {value};
                        }}",
                        if is_volume { VOLUME } else { IMAGE },
                        include_str!("mips.wgsl"),
                        Cover::output(target.format()),
                    );
                    let cover = Cover::new(gpu, fragment, &source, target.format())?;
                    let mut slices = 0..target.extent()[2];
                    slices.try_for_each(|slice| cover.draw(encoder, (target, slice), slice, None))
                };
                match &twin {
                    Some(twin) => twin.fill(gpu, self.encoder(), &target, draw)?,
                    None => draw(self.encoder(), &target, "texel")?,
                }
            }
        }
        Ok(())
    }
}
