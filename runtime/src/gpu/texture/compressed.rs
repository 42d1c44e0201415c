//! What sets textures of compressed blocks apart.

use wgpu::{Features, TextureDimension, TextureFormat, TextureViewDimension as View};

use super::{Cover, Region};
use crate::{Error, Gpu};

impl Gpu {
    /// Fails unless a texture of `format` can have this shape.
    pub(super) fn check_compressed(
        &self,
        format: TextureFormat,
        dimension: TextureDimension,
        [width, height, _]: [u32; 3],
    ) -> Result<(), Error> {
        let (across, down) = format.block_dimensions();
        if !width.is_multiple_of(across) || !height.is_multiple_of(down) {
            return Err(Error::invalid(format!(
                "a texture of `{format:?}` is made of blocks of {across} × {down} texels, so it cannot \
                 be {width} × {height}; pad it to whole blocks"
            )));
        }
        let features = match dimension {
            TextureDimension::D2 => return Ok(()),
            TextureDimension::D3 if format.is_bcn() => Features::TEXTURE_COMPRESSION_BC_SLICED_3D,
            TextureDimension::D3 if format.is_astc() => {
                Features::TEXTURE_COMPRESSION_ASTC_SLICED_3D
            }
            _ => {
                return Err(Error::invalid(format!(
                    "`{format:?}` is only for images, arrays and cubes"
                )));
            }
        };
        self.require(features, format_args!("a volume of `{format:?}`"))
    }

    /// Whether a change of `region` has to be followed by [`Self::decode`].
    pub(super) fn decodes_late(&self, region: &Region) -> bool {
        let is_sampled = region
            .texture
            .usage()
            .contains(wgpu::TextureUsages::TEXTURE_BINDING);
        self.shared.abilities.is_swiftshader && region.format().is_compressed() && is_sampled
    }

    /// Records a draw that samples `region`. SwiftShader decodes new blocks only for a draw, and until
    /// then a compute shader sees the old texels.
    pub(super) fn decode(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        region: &Region,
    ) -> Result<(), Error> {
        let (dimension, ty) = match region.dimension {
            View::D3 => (View::D3, "3d"),
            _ => (View::D2Array, "2d_array"),
        };
        let fragment = format!(
            "@group(0) @binding(0) var source: texture_{ty}<f32>;
            @fragment fn decode() -> @location(0) vec4f {{ return vec4f(f32(textureDimensions(source).x)); }}"
        );
        let target = self.temporary(TextureFormat::R8Unorm, View::D2, [1; 3])?;
        let source = Region {
            dimension,
            ..region.level(0)
        };
        Cover::new(self, fragment, &source, target.format())?.draw(encoder, (&target, 0), 0, None)
    }
}
