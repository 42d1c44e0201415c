//! What a render pass draws to.

use std::fmt;
use std::sync::Arc;

use wgpu::TextureFormat;

use crate::gpu::resource::Stamp;
use crate::gpu::texture::Region;
use crate::prelude::Vec4;
use crate::{Error, Gpu};

/// The most colour targets that a pass can have.
pub(super) const MAX_COLORS: usize = 8;

/// What OpenGL gets in place of an unused colour target that others follow. wgpu would give those the
/// clear value, the blending and the write mask of the wrong location.
pub(super) const FILLER: TextureFormat = TextureFormat::R8Unorm;

/// The gaps in `colors` that have to be filled.
pub(super) fn gaps<'a, T>(
    gpu: &Gpu,
    colors: &'a mut [Option<T>],
) -> impl Iterator<Item = (usize, &'a mut Option<T>)> + use<'a, T> {
    let last = gpu.gl().and(colors.iter().rposition(Option::is_some));
    let leading = colors[..last.unwrap_or(0)].iter_mut().enumerate();
    leading.filter(|(_, color)| color.is_none())
}

/// One image that can be drawn to: a window's [`Frame`](crate::Frame), a texture, or a wgpu view.
#[derive(Clone)]
pub struct Target {
    pub(super) gpu: Gpu,
    pub(super) view: wgpu::TextureView,
    pub(super) stamp: Arc<Stamp>,
    /// Where it lies in its texture, if drivers may resolve samples to it wrongly: it is known to be
    /// past the first layer or mip level, or it has another format than the texture.
    pub(super) inner: Option<Region>,
    /// The slice of `view` that it is, if that is a volume.
    pub(super) slice: Option<u32>,
    format: TextureFormat,
    size: [u32; 2],
}

impl Target {
    pub(in crate::gpu) fn new(
        gpu: &Gpu,
        view: wgpu::TextureView,
        format: TextureFormat,
        size: [u32; 2],
        stamp: Arc<Stamp>,
    ) -> Self {
        let (gpu, texture) = (gpu.clone(), view.texture());
        let is_whole = texture.depth_or_array_layers() == 1 && texture.mip_level_count() == 1;
        let inner = (is_whole && texture.format() != format)
            .then(|| Region::whole(texture.clone(), wgpu::TextureViewDimension::D2));
        Self {
            gpu,
            view,
            stamp,
            inner,
            slice: None,
            format,
            size,
        }
    }

    /// The same target, known to be `region`.
    pub(in crate::gpu) fn within(self, region: Region) -> Self {
        let is_inner = region.layers.start + region.mips.start > 0 || region.is_reinterpreted();
        Self {
            inner: is_inner.then_some(region),
            ..self
        }
    }

    /// The slice `z` of this target, which is the first level of the volume `region`.
    pub(in crate::gpu) fn slice_of(&self, region: &Region, z: u32) -> Self {
        Self {
            inner: Some(region.part(wgpu::TextureViewDimension::D2, 0..1, z..z + 1)),
            slice: Some(z),
            ..self.clone()
        }
    }

    /// Wraps a view of the first mip level of a texture, such as that of your own surface. `format`
    /// is the view's, which may be the sRGB twin of the texture's.
    ///
    /// # Errors
    /// If it belongs to another device.
    pub fn from_raw(
        gpu: &Gpu,
        view: wgpu::TextureView,
        format: TextureFormat,
    ) -> Result<Self, Error> {
        gpu.check_made_texture(view.texture())?;
        let size = [view.texture().width(), view.texture().height()];
        Ok(Self::new(gpu, view, format, size, Arc::default()))
    }

    /// An attachment that the pass clears to `value`. A colour is linear, also for an sRGB target.
    pub fn cleared(&self, value: impl ClearValue) -> Attachment<'_> {
        Attachment {
            clear: Some(value.channels()),
            ..self.loaded()
        }
    }

    /// An attachment that the pass draws over.
    pub fn loaded(&self) -> Attachment<'_> {
        Attachment::of(Source::Target(self))
    }

    /// The width and the height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The format that it is drawn in.
    pub fn format(&self) -> TextureFormat {
        self.format
    }

    /// The wgpu view.
    pub fn raw(&self) -> &wgpu::TextureView {
        &self.view
    }

    pub(super) fn samples(&self) -> u32 {
        self.view.texture().sample_count()
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Target({:?}, {:?})", self.format, self.size)
    }
}

/// What a target is cleared to: a `Vec4` for colours, an `f32` for a depth, a `u32` for a stencil,
/// and `(f32, u32)` for both.
pub trait ClearValue: sealed::Channels {}

impl<T: sealed::Channels> ClearValue for T {}

mod sealed {
    pub trait Channels {
        /// A colour, or a depth and a stencil.
        fn channels(self) -> [f64; 4];
    }
}

impl<T: Into<f64>> sealed::Channels for Vec4<T> {
    fn channels(self) -> [f64; 4] {
        [self.x, self.y, self.z, self.w].map(Into::into)
    }
}

impl sealed::Channels for (f32, u32) {
    fn channels(self) -> [f64; 4] {
        [self.0.into(), self.1.into(), 0.0, 0.0]
    }
}

impl sealed::Channels for f32 {
    fn channels(self) -> [f64; 4] {
        (self, 0).channels()
    }
}

impl sealed::Channels for u32 {
    fn channels(self) -> [f64; 4] {
        (0.0, self).channels()
    }
}

/// A [`Target`] and how one pass treats it. `cleared` and `loaded` make one.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Attachment<'a> {
    pub(super) source: Source<'a>,
    pub(super) clear: Option<[f64; 4]>,
    pub(super) resolve: Option<&'a Target>,
    /// The samples of the hidden texture that is drawn to in the target's place, or 1.
    pub(super) antialias: u32,
    pub(super) read_only: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Source<'a> {
    Target(&'a Target),
    Scratch(TextureFormat),
    Unused,
}

impl<'a> Attachment<'a> {
    /// A depth buffer that lasts for one pass, cleared to `depth` (usually 1.0). It takes its size and
    /// sample count from the other attachments, so it needs no care when a window is resized.
    pub fn depth(depth: f32) -> Self {
        Self::scratch(TextureFormat::Depth32Float, depth)
    }

    /// As [`Attachment::depth`], with a stencil.
    pub fn depth_stencil(depth: f32, stencil: u32) -> Self {
        Self::scratch(TextureFormat::Depth24PlusStencil8, (depth, stencil))
    }

    /// Skips a colour location that the fragment shaders do not write.
    pub fn unused() -> Self {
        Self::of(Source::Unused)
    }

    /// Draws to a hidden texture with this many `samples` (every device has 4), and resolves it to
    /// the target when the pass ends. The attachment must be `cleared`.
    pub fn antialiased(self, samples: u32) -> Self {
        Self {
            antialias: samples,
            ..self
        }
    }

    /// Resolves this multisampled attachment to `target` when the pass ends.
    pub fn resolved_to(self, target: &'a Target) -> Self {
        Self {
            resolve: Some(target),
            ..self
        }
    }

    /// Tests against this `loaded` depth without writing it, so that the pass may also sample it.
    pub fn read_only(self) -> Self {
        Self {
            read_only: true,
            ..self
        }
    }

    fn scratch(format: TextureFormat, value: impl ClearValue) -> Self {
        Self {
            clear: Some(value.channels()),
            ..Self::of(Source::Scratch(format))
        }
    }

    fn of(source: Source<'a>) -> Self {
        Self {
            source,
            clear: None,
            resolve: None,
            antialias: 1,
            read_only: false,
        }
    }
}

/// The formats and sample count of a render pass.
///
/// A bundle and a pipeline that is prepared need them ahead of their pass, and so does a pass of your
/// own, since wgpu cannot be asked what that draws to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct TargetFormats {
    pub(super) colors: Vec<Option<TextureFormat>>,
    pub(super) depth: Option<TextureFormat>,
    pub(super) samples: u32,
    pub(super) read_only_depth: bool,
}

impl TargetFormats {
    /// These colour targets in order of location, with no depth and one sample.
    pub fn new(colors: &[TextureFormat]) -> Self {
        Self {
            colors: colors.iter().copied().map(Some).collect(),
            depth: None,
            samples: 1,
            read_only_depth: false,
        }
    }

    /// Those of a pass with these `attachments`.
    ///
    /// # Errors
    /// If they differ in size or sample count, or more than one has a depth.
    pub fn of(attachments: &[Attachment<'_>]) -> Result<Self, Error> {
        let mut formats = Self::new(&[]).with_samples(common_shape(attachments)?.1);
        for attachment in attachments {
            let format = match attachment.source {
                Source::Target(target) => Some(target.format),
                Source::Scratch(format) => Some(format),
                Source::Unused => None,
            };
            if !format.is_some_and(|format| format.is_depth_stencil_format()) {
                formats.colors.push(format);
            } else if formats.depth.is_none() {
                (formats.depth, formats.read_only_depth) = (format, attachment.read_only);
            } else {
                return Err(Error::invalid(
                    "a render pass takes one depth attachment at most",
                ));
            }
        }
        Ok(formats)
    }

    pub(super) fn describe(&self) -> String {
        let name = |format: &Option<TextureFormat>| {
            format.map_or("nothing".into(), |f| format!("`{f:?}`"))
        };
        let depth = self.depth.is_some().then_some(&self.depth);
        let names: Vec<_> = self.colors.iter().chain(depth).map(name).collect();
        let access = if self.read_only_depth {
            " (read-only)"
        } else {
            ""
        };
        format!("{}{access} with {} samples", names.join(", "), self.samples)
    }

    /// Adds a depth or stencil target.
    pub fn with_depth(self, format: TextureFormat) -> Self {
        Self {
            depth: Some(format),
            ..self
        }
    }

    /// Sets the sample count.
    pub fn with_samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }
}

/// The size and sample count that all attachments have.
pub(super) fn common_shape(attachments: &[Attachment<'_>]) -> Result<([u32; 2], u32), Error> {
    let mut shapes = attachments
        .iter()
        .filter_map(|attachment| match attachment.source {
            Source::Target(target) => {
                Some((target.size(), target.samples().max(attachment.antialias)))
            }
            _ => None,
        });
    let no_target = || Error::invalid("a render pass needs a texture or a frame to draw to");
    let first = shapes.next().ok_or_else(no_target)?;
    match shapes.find(|&shape| shape != first) {
        None => Ok(first),
        Some(other) => Err(Error::invalid(format!(
            "the attachments of a pass must agree, but one is {:?} with {} samples and another is \
             {:?} with {}",
            first.0, first.1, other.0, other.1
        ))),
    }
}
