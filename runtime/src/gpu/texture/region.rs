//! Some mip levels and layers of a wgpu texture.

use std::ops::Range;

use wgpu::{TextureAspect, TextureDimension, TextureViewDimension as View};

#[derive(Clone)]
pub(in crate::gpu) struct Region {
    pub texture: wgpu::Texture,
    /// That of the texture, or its sRGB or linear twin.
    pub format: wgpu::TextureFormat,
    pub dimension: View,
    pub mips: Range<u32>,
    /// `0..1` for a volume. Some slices of one can be copied from as the layers of an array.
    pub layers: Range<u32>,
}

pub(super) fn extent3d([width, height, depth]: [u32; 3]) -> wgpu::Extent3d {
    wgpu::Extent3d {
        width,
        height,
        depth_or_array_layers: depth,
    }
}

impl Region {
    pub fn whole(texture: wgpu::Texture, dimension: View) -> Self {
        let layers = match texture.dimension() {
            TextureDimension::D3 => 1,
            _ => texture.depth_or_array_layers(),
        };
        Self {
            mips: 0..texture.mip_level_count(),
            layers: 0..layers,
            format: texture.format(),
            texture,
            dimension,
        }
    }

    /// Part of it; the ranges count from its own start.
    pub fn part(&self, dimension: View, mips: Range<u32>, layers: Range<u32>) -> Self {
        let shift = |range: Range<u32>, by: u32| by + range.start..by + range.end;
        Self {
            texture: self.texture.clone(),
            format: self.format,
            dimension,
            mips: shift(mips, self.mips.start),
            layers: shift(layers, self.layers.start),
        }
    }

    pub fn level(&self, level: u32) -> Self {
        self.part(
            self.dimension,
            level..level + 1,
            0..self.layers.len() as u32,
        )
    }

    pub fn layer(&self, layer: u32) -> Self {
        self.part(View::D2, 0..self.mips.len() as u32, layer..layer + 1)
    }

    pub fn format(&self) -> wgpu::TextureFormat {
        self.format
    }

    pub fn is_reinterpreted(&self) -> bool {
        self.format != self.texture.format()
    }

    /// The width and the height of a block, which is one texel unless the format is compressed.
    pub fn block(&self) -> [u32; 3] {
        let (width, height) = self.format.block_dimensions();
        [width, height, 1]
    }

    /// `size` in whole blocks, as wgpu copies it.
    pub fn padded(&self, size: [u32; 3]) -> [u32; 3] {
        std::array::from_fn(|axis| size[axis].next_multiple_of(self.block()[axis]))
    }

    /// The part of each texel that shaders and the host see.
    pub fn aspect(&self) -> TextureAspect {
        if self.format().is_combined_depth_stencil_format() {
            return TextureAspect::DepthOnly;
        }
        TextureAspect::All
    }

    /// The width, the height, and the depth or the number of layers, of the first mip level.
    pub fn extent(&self) -> [u32; 3] {
        let size = self.texture.size();
        let size = size.mip_level_size(self.mips.start, self.texture.dimension());
        let depth = match self.dimension {
            View::D3 => size.depth_or_array_layers,
            _ => self.layers.len() as u32,
        };
        [size.width, size.height, depth]
    }

    pub fn view(&self, aspect: TextureAspect) -> wgpu::TextureView {
        // No sRGB view can be storage.
        let usage = self.texture.usage() - wgpu::TextureUsages::STORAGE_BINDING;
        self.texture.create_view(&wgpu::TextureViewDescriptor {
            format: self.is_reinterpreted().then_some(self.format),
            usage: self.is_reinterpreted().then_some(usage),
            dimension: Some(self.dimension),
            aspect,
            base_mip_level: self.mips.start,
            mip_level_count: Some(self.mips.len() as u32),
            base_array_layer: self.layers.start,
            array_layer_count: Some(self.layers.len() as u32),
            ..Default::default()
        })
    }

    /// A texel of the first mip level, for a copy to start at.
    pub fn corner(
        &self,
        [x, y, z]: [u32; 3],
        aspect: TextureAspect,
    ) -> wgpu::TexelCopyTextureInfo<'_> {
        wgpu::TexelCopyTextureInfo {
            texture: &self.texture,
            mip_level: self.mips.start,
            origin: wgpu::Origin3d {
                x,
                y,
                z: self.layers.start + z,
            },
            aspect,
        }
    }

    /// Records wgpu's own copy of the first mip level to that of `target`.
    pub fn copy_to(&self, encoder: &mut wgpu::CommandEncoder, target: &Self) {
        self.copy_box(encoder, ([0; 3], self.extent()), target, [0; 3]);
    }

    /// The same for a box of it, which goes to `corner` of `target`.
    pub fn copy_box(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        (origin, size): ([u32; 3], [u32; 3]),
        target: &Self,
        corner: [u32; 3],
    ) {
        let [width, height, depth] = self.padded(size);
        // Between a volume and layers, wgpu copies the first slice and no other.
        let is_alike = self.texture.dimension() == target.texture.dimension();
        let step = if is_alike { depth } else { 1 };
        for z in (0..depth).step_by(step as usize) {
            let [from, to] = [(self, origin), (target, corner)]
                .map(|(side, [x, y, first])| side.corner([x, y, first + z], TextureAspect::All));
            encoder.copy_texture_to_texture(from, to, extent3d([width, height, step]));
        }
    }
}
