//! A texture with its type forgotten: creation and views.

use std::ops::Range;
use std::sync::Arc;

use wgpu::{
    Features, TextureDimension, TextureFormat, TextureUsages, TextureViewDimension as View,
};

use super::region::{Region, extent3d};
use crate::gpu::gl::Window;
use crate::gpu::resource::{Handle, Resource, Stamp};
use crate::gpu::version::{binding_dimension, initialise, is_srgb, texture_descriptor};
use crate::gpu::wording::flag_names;
use crate::{Error, Gpu, Target};

/// A region of a texture, ready to be bound and drawn to.
pub(in crate::gpu) struct Image {
    pub resource: Resource,
    pub region: Region,
    /// What shaders see.
    pub view: wgpu::TextureView,
    /// Its first mip level, to draw to.
    pub target: Target,
}

impl Gpu {
    /// A texture of zeros, with every usage that its format and shape allow, and at most `mips` levels.
    pub(in crate::gpu) fn allocate_texture(
        &self,
        format: TextureFormat,
        view: View,
        extent: [u32; 3],
        samples: u32,
        mips: u32,
    ) -> Result<wgpu::Texture, Error> {
        self.require(
            format.required_features(),
            format_args!("the format `{format:?}`"),
        )?;
        let dimension = view.compatible_texture_dimension();
        self.check_extent(dimension, extent)?;
        if format.is_compressed() {
            self.check_compressed(format, dimension, extent)?;
        }
        let features = self.format_features(format);
        if !features.flags.sample_count_supported(samples) {
            return Err(Error::invalid(format!(
                "this {} device has no `{format:?}` texture with {samples} samples, only with {:?}",
                self.backend(),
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
        let can_store = can_store && !is_srgb(format) && !format.is_depth_stencil_format();
        usage.set(TextureUsages::STORAGE_BINDING, samples == 1 && can_store);
        // wgpu gives OpenGL's multisampled textures no memory if they have any other usage.
        if samples > 1 && self.gl().is_some() {
            usage = TextureUsages::RENDER_ATTACHMENT;
        }
        let size = extent3d(extent);
        let twins = [format.add_srgb_suffix(), format.remove_srgb_suffix()];
        let twin = twins
            .into_iter()
            .find(|&twin| twin != format && self.has_view_formats());
        let label = format!("Texture<{format:?}, {view:?}>");
        let descriptor = texture_descriptor! {
            view,
            label: Some(&label),
            size,
            mip_level_count: mips.min(size.max_mips(dimension)),
            sample_count: samples,
            dimension,
            format,
            usage: usage & features.allowed_usages,
            view_formats: twin.as_slice(),
        };
        let texture = self.catch(|| {
            let texture = self.device().create_texture(&descriptor);
            initialise(self.queue(), &texture);
            Ok(texture)
        })?;
        match binding_dimension(&texture) {
            Some(guessed) if guessed != view && self.gl().is_some() => {
                Err(self.unsupported(format!(
                    "on wgpu 30 takes a texture of {extent:?} for a `{guessed:?}`, and not for a \
                     `{view:?}`; give it another number of layers, or use wgpu 31"
                )))
            }
            _ => Ok(texture),
        }
    }

    /// A texture with one mip level, for texels on their way to another.
    pub(in crate::gpu) fn temporary(
        &self,
        format: TextureFormat,
        view: View,
        extent: [u32; 3],
    ) -> Result<Region, Error> {
        let texture = self.allocate_texture(format, view, extent, 1, 1)?;
        Ok(Region::whole(texture, view))
    }

    fn has_view_formats(&self) -> bool {
        self.shared
            .abilities
            .downlevel
            .contains(wgpu::DownlevelFlags::VIEW_FORMATS)
    }

    /// Fails unless `texture` has `usage`, which it needs for `deed`.
    pub(in crate::gpu) fn check_texture_usage(
        &self,
        texture: &wgpu::Texture,
        usage: TextureUsages,
        deed: std::fmt::Arguments<'_>,
    ) -> Result<(), Error> {
        if texture.usage().contains(usage) {
            return Ok(());
        }
        let format = texture.format();
        let remedy = if usage == TextureUsages::STORAGE_BINDING && is_srgb(format) {
            "make it in the linear format, and sample it through `as_srgb`".to_owned()
        } else if self.format_features(format).allowed_usages.contains(usage) {
            format!(
                "create it with the usage {}",
                flag_names(usage.iter_names())
            )
        } else {
            format!(
                "this {} device does not allow that, so use another format",
                self.backend()
            )
        };
        Err(Error::invalid(format!(
            "this texture of `{format:?}` cannot {deed}; {remedy}"
        )))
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
        let others = texture.usage()
            - TextureUsages::RENDER_ATTACHMENT
            - TextureUsages::TRANSIENT_ATTACHMENT;
        if self.gl().is_some() && texture.sample_count() > 1 && !others.is_empty() {
            return Err(self.unsupported(
                "can only draw to a multisampled texture; give it no usage but `RENDER_ATTACHMENT`",
            ));
        }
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

impl Image {
    /// All of `texture`.
    pub fn whole(gpu: &Gpu, texture: wgpu::Texture, dimension: View) -> Result<Self, Error> {
        Self::new(gpu, Region::whole(texture, dimension), Arc::default())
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
        let [mips, layers] = [mips, layers].map(|range| range.start as u32..range.end as u32);
        let region = self.region.part(dimension, mips, layers);
        Self::new(self.gpu(), region, Arc::clone(&self.resource.stamp))
    }

    /// The same texels in `format`, which is their own or its sRGB or linear twin.
    pub fn in_format(&self, format: TextureFormat) -> Result<Self, Error> {
        let (gpu, region) = (
            self.gpu(),
            Region {
                format,
                ..self.region.clone()
            },
        );
        if region.is_reinterpreted() && !gpu.has_view_formats() {
            return Err(gpu.unsupported(
                "cannot show one texture as both sRGB and linear; make two, or convert in the shader",
            ));
        }
        Self::new(gpu, region, Arc::clone(&self.resource.stamp)).map_err(|error| match error {
            Error::Invalid { .. } => Error::invalid(format!(
                "the wrapped texture cannot be seen as `{format:?}`; create it with that among its \
                 `view_formats`"
            )),
            other => other,
        })
    }

    fn new(gpu: &Gpu, region: Region, stamp: Arc<Stamp>) -> Result<Self, Error> {
        let (aspect, first) = (region.aspect(), region.level(0));
        let (view, level, attachment) = gpu.catch(|| {
            let view = region.view(aspect);
            let level = if region.mips == first.mips {
                view.clone()
            } else {
                first.view(aspect)
            };
            let all = wgpu::TextureAspect::All;
            let attachment = if aspect == all {
                level.clone()
            } else {
                first.view(all)
            };
            Ok((view, level, attachment))
        })?;
        let [width, height, _] = region.extent();
        let handle = Handle::Texture {
            view: view.clone(),
            level,
            window: gpu.gl().map(|_| Arc::new(Window::new(region.clone()))),
        };
        let target = Target::new(
            gpu,
            attachment,
            region.format(),
            [width, height],
            Arc::clone(&stamp),
        );
        Ok(Self {
            target: target.within(first),
            resource: Resource::new(gpu, handle, stamp),
            region,
            view,
        })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.resource.gpu
    }

    /// Notes that `recording`, on `gpu`, uses the image.
    pub fn enlist(&self, gpu: &Gpu, recording: u64, writes: bool) -> Result<(), Error> {
        let format = self.region.format();
        gpu.check_owns(self.gpu(), format_args!("the texture of `{format:?}`"))?;
        self.resource.stamp.mark(recording, writes)
    }
}
