//! A texture with its type forgotten: creation and views.

use std::ops::Range;
use std::sync::Arc;

use wgpu::{
    Features, TextureDimension, TextureFormat, TextureUsages, TextureViewDimension as View,
};

use crate::gpu::resource::{Handle, Resource, Stamp};
use crate::{Error, Gpu, Target};

/// Some mip levels and layers of a texture.
pub(in crate::gpu) struct Image {
    pub resource: Resource,
    pub texture: wgpu::Texture,
    /// What shaders see.
    pub view: wgpu::TextureView,
    /// Its first mip level, to draw to.
    pub target: Target,
    pub dimension: View,
    pub mips: Range<u32>,
    /// `0..1` for a volume.
    pub layers: Range<u32>,
}

impl Gpu {
    /// What the device can do with `format`.
    pub(in crate::gpu) fn format_features(
        &self,
        format: TextureFormat,
    ) -> wgpu::TextureFormatFeatures {
        let guaranteed = format.guaranteed_format_features(self.features());
        let Some(adapter) = self.adapter() else {
            return guaranteed;
        };
        let specific = adapter.get_texture_format_features(format);
        if self
            .features()
            .contains(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)
        {
            return specific;
        }
        wgpu::TextureFormatFeatures {
            allowed_usages: guaranteed.allowed_usages & specific.allowed_usages,
            ..guaranteed
        }
    }

    /// A texture of zeros, with every usage that its format and shape allow.
    pub(in crate::gpu) fn allocate_texture(
        &self,
        format: TextureFormat,
        view: View,
        [width, height, depth]: [u32; 3],
        samples: u32,
        mipmapped: bool,
    ) -> Result<wgpu::Texture, Error> {
        self.require(
            format.required_features(),
            format_args!("the format `{format:?}`"),
        )?;
        let dimension = view.compatible_texture_dimension();
        self.check_extent(dimension, [width, height, depth])?;
        let features = self.format_features(format);
        if !features.flags.sample_count_supported(samples) {
            return Err(Error::invalid(format!(
                "this device has no `{format:?}` texture with {samples} samples, only with {:?}",
                features.flags.supported_sample_counts()
            )));
        }
        let mut usage =
            TextureUsages::COPY_SRC | TextureUsages::COPY_DST | TextureUsages::TEXTURE_BINDING;
        usage.set(
            TextureUsages::RENDER_ATTACHMENT,
            dimension != TextureDimension::D1,
        );
        let can_store = format != TextureFormat::Bgra8Unorm
            || self.features().contains(Features::BGRA8UNORM_STORAGE);
        let can_store = can_store && !format.has_srgb_suffix() && !format.is_depth_stencil_format();
        usage.set(TextureUsages::STORAGE_BINDING, samples == 1 && can_store);
        let size = wgpu::Extent3d {
            width,
            height,
            depth_or_array_layers: depth,
        };
        let label = format!("Texture<{format:?}, {view:?}>");
        let descriptor = wgpu::TextureDescriptor {
            label: Some(&label),
            size,
            mip_level_count: if mipmapped {
                size.max_mips(dimension)
            } else {
                1
            },
            sample_count: samples,
            dimension,
            format,
            usage: usage & features.allowed_usages,
            view_formats: &[],
            texture_binding_view_dimension: Some(view),
        };
        self.catch(|| Ok(self.device().create_texture(&descriptor)))
    }

    fn check_extent(&self, dimension: TextureDimension, extent: [u32; 3]) -> Result<(), Error> {
        if extent.contains(&0) {
            let message = format!("a texture cannot be empty, but its size is {extent:?}");
            return Err(Error::invalid(message));
        }
        let ([width, height, depth], limits) = (extent, self.limits());
        let check = Error::check_limit;
        match dimension {
            TextureDimension::D1 => check(
                "max_texture_dimension_1d",
                width,
                limits.max_texture_dimension_1d,
            ),
            TextureDimension::D2 => {
                let side = width.max(height);
                check(
                    "max_texture_dimension_2d",
                    side,
                    limits.max_texture_dimension_2d,
                )?;
                check(
                    "max_texture_array_layers",
                    depth,
                    limits.max_texture_array_layers,
                )
            }
            TextureDimension::D3 => {
                let side = width.max(height).max(depth);
                check(
                    "max_texture_dimension_3d",
                    side,
                    limits.max_texture_dimension_3d,
                )
            }
        }
    }

    /// Fails unless this device made `texture`.
    pub(in crate::gpu) fn check_made_texture(&self, texture: &wgpu::Texture) -> Result<(), Error> {
        self.check_made("the wrapped texture", |encoder| {
            let transition = wgpu::TextureTransition {
                texture,
                selector: None,
                state: wgpu::TextureUses::COPY_SRC,
            };
            encoder.transition_resources(std::iter::empty(), [transition].into_iter());
        })
    }
}

/// The part of a texture of this format that shaders and copies see.
pub(super) fn visible_aspect(format: TextureFormat) -> wgpu::TextureAspect {
    if format.is_combined_depth_stencil_format() {
        return wgpu::TextureAspect::DepthOnly;
    }
    wgpu::TextureAspect::All
}

/// A view of these mip levels and layers.
pub(super) fn view_of(
    texture: &wgpu::Texture,
    dimension: View,
    aspect: wgpu::TextureAspect,
    mips: &Range<u32>,
    layers: &Range<u32>,
) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(dimension),
        aspect,
        base_mip_level: mips.start,
        mip_level_count: Some(mips.end - mips.start),
        base_array_layer: layers.start,
        array_layer_count: Some(layers.end - layers.start),
        ..Default::default()
    })
}

impl Image {
    /// All of `texture`.
    pub fn whole(gpu: &Gpu, texture: wgpu::Texture, dimension: View) -> Result<Self, Error> {
        let layers = match dimension {
            View::D3 => 1,
            _ => texture.depth_or_array_layers(),
        };
        let mips = 0..texture.mip_level_count();
        Self::new(gpu, texture, Arc::default(), dimension, mips, 0..layers)
    }

    /// Part of this image; the ranges count from its own start.
    pub fn part(
        &self,
        dimension: View,
        mips: Range<usize>,
        layers: Range<usize>,
    ) -> Result<Self, Error> {
        if mips.is_empty() || layers.is_empty() {
            return Err(Error::invalid("a view of a texture cannot be empty"));
        }
        let shift = |range: Range<usize>, by: u32| by + range.start as u32..by + range.end as u32;
        let (mips, layers) = (
            shift(mips, self.mips.start),
            shift(layers, self.layers.start),
        );
        let stamp = Arc::clone(&self.resource.stamp);
        Self::new(
            self.gpu(),
            self.texture.clone(),
            stamp,
            dimension,
            mips,
            layers,
        )
    }

    fn new(
        gpu: &Gpu,
        texture: wgpu::Texture,
        stamp: Arc<Stamp>,
        dimension: View,
        mips: Range<u32>,
        layers: Range<u32>,
    ) -> Result<Self, Error> {
        let (aspect, first) = (visible_aspect(texture.format()), mips.start..mips.start + 1);
        let (view, level, attachment) = gpu.catch(|| {
            let make = |aspect, mips| view_of(&texture, dimension, aspect, mips, &layers);
            let view = make(aspect, &mips);
            let level = if mips == first {
                view.clone()
            } else {
                make(aspect, &first)
            };
            let all = wgpu::TextureAspect::All;
            let attachment = if aspect == all {
                level.clone()
            } else {
                make(all, &first)
            };
            Ok((view, level, attachment))
        })?;
        let size = texture
            .size()
            .mip_level_size(mips.start, texture.dimension());
        let size = [size.width, size.height];
        let handle = Handle::Texture {
            view: view.clone(),
            level,
        };
        Ok(Self {
            target: Target::new(gpu, attachment, texture.format(), size, Arc::clone(&stamp)),
            resource: Resource::new(gpu, handle, stamp),
            texture,
            view,
            dimension,
            mips,
            layers,
        })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.resource.gpu
    }

    /// The width, the height, and the depth or the number of layers, of the first mip level.
    pub fn extent(&self) -> [u32; 3] {
        let [width, height] = self.target.size();
        let depth = match self.dimension {
            View::D3 => (self.texture.depth_or_array_layers() >> self.mips.start).max(1),
            _ => self.layers.end - self.layers.start,
        };
        [width, height, depth]
    }

    /// Notes that `recording`, on `gpu`, uses the image.
    pub fn enlist(&self, gpu: &Gpu, recording: u64, writes: bool) -> Result<(), Error> {
        let format = self.texture.format();
        gpu.check_owns(self.gpu(), format_args!("the texture of `{format:?}`"))?;
        self.resource.stamp.mark(recording, writes);
        Ok(())
    }
}
