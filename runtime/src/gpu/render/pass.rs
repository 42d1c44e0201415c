//! Render passes.

use std::fmt;

use wgpu::{LoadOp, Operations, StoreOp};

use super::attachment::{FILLER, MAX_COLORS, Source, gaps};
use super::raster::PassState;
use super::scratch::Need;
use crate::gpu::texture::Region;
use crate::{
    Attachment, Commands, Draw, Error, FragmentShader, Gpu, RenderPipeline, Target, TargetFormats,
    VertexShader,
};

/// Draws to one set of attachments. [`Commands::render`] begins one, and dropping it ends it.
pub struct RenderPass<'a> {
    gpu: &'a Gpu,
    pass: wgpu::RenderPass<'a>,
    formats: TargetFormats,
    size: [u32; 2],
    state: PassState<'a>,
}

/// An attachment with its hidden texture found.
struct Placed {
    view: wgpu::TextureView,
    format: wgpu::TextureFormat,
    resolve: Option<wgpu::TextureView>,
    /// The hidden texture that `resolve` is a view of, and the target that it is copied to.
    copy: Option<(Region, Region)>,
    clear: Option<[f64; 4]>,
    store: StoreOp,
    read_only: bool,
}

impl Commands<'_> {
    /// Begins a render pass. The colour attachments take the locations 0, 1, … in order, and at most
    /// one attachment has a depth or stencil.
    ///
    /// # Errors
    /// If the attachments differ in size or sample count, or one is another device's.
    pub fn render(&mut self, attachments: &[Attachment<'_>]) -> Result<RenderPass<'_>, Error> {
        let (gpu, recording) = (self.gpu, self.recording);
        let (size, samples) = common_shape(attachments)?;
        let (mut colors, mut depth) = (Vec::new(), None);
        let hidden = |format, samples, position| {
            gpu.scratch(Need {
                format,
                size,
                samples,
                position,
            })
        };
        for (position, attachment) in attachments.iter().enumerate() {
            let hidden = |format, samples| hidden(format, samples, position);
            match place(gpu, recording, attachment, samples, hidden)? {
                Some(placed) if placed.format.is_depth_stencil_format() => {
                    if depth.replace(placed).is_some() {
                        return Err(Error::invalid(
                            "a render pass takes one depth attachment at most",
                        ));
                    }
                }
                color => colors.push(color),
            }
        }
        let allowed = gpu.limits().max_color_attachments.min(MAX_COLORS as u32);
        Error::check_limit("max_color_attachments", colors.len() as u64, allowed)?;
        let formats = TargetFormats {
            colors: colors
                .iter()
                .map(|color| Some(color.as_ref()?.format))
                .collect(),
            depth: depth.as_ref().map(|depth| depth.format),
            samples,
            read_only_depth: depth.as_ref().is_some_and(|depth| depth.read_only),
        };
        for (location, gap) in gaps(gpu, &mut colors) {
            *gap = Some(Placed {
                view: hidden(FILLER, samples, attachments.len() + location)?,
                format: FILLER,
                resolve: None,
                copy: None,
                clear: Some([0.0; 4]),
                store: StoreOp::Discard,
                read_only: false,
            });
        }
        let copies = colors
            .iter_mut()
            .flatten()
            .filter_map(|color| color.copy.take());
        let (encoder, before) = self.render_encoders(copies.collect());
        let colors: Vec<_> = colors
            .iter()
            .map(|color| color.as_ref().map(Placed::color))
            .collect();
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("ferroshade"),
            color_attachments: &colors,
            depth_stencil_attachment: depth.as_ref().map(Placed::depth),
            ..Default::default()
        });
        let read_only = depth.filter(|depth| depth.read_only);
        let state = PassState::new(
            recording,
            before,
            read_only.map(|d| d.view.texture().clone()),
        );
        Ok(RenderPass {
            gpu,
            pass,
            formats,
            size,
            state,
        })
    }
}

/// The size and sample count that all attachments have.
fn common_shape(attachments: &[Attachment<'_>]) -> Result<([u32; 2], u32), Error> {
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

fn place(
    gpu: &Gpu,
    recording: u64,
    attachment: &Attachment<'_>,
    samples: u32,
    hidden: impl Fn(wgpu::TextureFormat, u32) -> Result<wgpu::TextureView, Error>,
) -> Result<Option<Placed>, Error> {
    let Attachment {
        source,
        clear,
        resolve,
        antialias,
        read_only,
    } = *attachment;
    let (format, target) = match source {
        Source::Target(target) => (target.format(), Some(target)),
        Source::Scratch(format) => (format, None),
        Source::Unused => return Ok(None),
    };
    let is_depth = format.is_depth_stencil_format();
    let antialiased = target.filter(|_| antialias > 1);
    if antialiased
        .is_some_and(|t| is_depth || clear.is_none() || resolve.is_some() || t.samples() > 1)
    {
        return Err(Error::invalid(
            "`antialiased` takes a cleared colour target with one sample; to keep the samples, draw \
             to a `Multisampled` texture and use `resolved_to`",
        ));
    }
    if read_only && (!is_depth || clear.is_some()) {
        return Err(Error::invalid("`read_only` takes a loaded depth target"));
    }
    if is_depth && resolve.is_some() {
        return Err(Error::invalid("a depth target cannot be resolved"));
    }
    for target in target.iter().chain(&resolve) {
        gpu.check_owns(&target.gpu, format_args!("the target of `{format:?}`"))?;
        target.stamp.mark(recording, !read_only);
    }
    let (view, store) = match target {
        Some(target) if antialiased.is_none() => (target.view.clone(), StoreOp::Store),
        _ => (hidden(format, samples)?, StoreOp::Discard),
    };
    let resolved = resolve.or(antialiased);
    let (mut resolve, mut copy) = (resolved.map(|target| target.view.clone()), None);
    // Some drivers resolve to the first layer and mip level, whichever they are given, and
    // SwiftShader resolves to an sRGB view as if it were the texture under it.
    if let Some(resolved) = resolved
        && let Some(region) = &resolved.inner
        && region
            .texture
            .usage()
            .contains(wgpu::TextureUsages::COPY_DST)
        && region.extent()[..2] == target.map_or([0; 2], Target::size)
        && samples > 1
    {
        let view = hidden(resolved.format(), 1)?;
        let between = Region::whole(view.texture().clone(), wgpu::TextureViewDimension::D2);
        (resolve, copy) = (Some(view), Some((between, region.clone())));
    }
    Ok(Some(Placed {
        view,
        format,
        resolve,
        copy,
        clear,
        store,
        read_only,
    }))
}

impl Placed {
    fn operations<V>(&self, value: impl FnOnce([f64; 4]) -> V) -> Operations<V> {
        Operations {
            load: self.clear.map(value).map_or(LoadOp::Load, LoadOp::Clear),
            store: self.store,
        }
    }

    fn color(&self) -> wgpu::RenderPassColorAttachment<'_> {
        wgpu::RenderPassColorAttachment {
            view: &self.view,
            depth_slice: None,
            resolve_target: self.resolve.as_ref(),
            ops: self.operations(|[r, g, b, a]| wgpu::Color { r, g, b, a }),
        }
    }

    fn depth(&self) -> wgpu::RenderPassDepthStencilAttachment<'_> {
        let has_depth = self.format.has_depth_aspect() && !self.read_only;
        let has_stencil = self.format.has_stencil_aspect() && !self.read_only;
        wgpu::RenderPassDepthStencilAttachment {
            view: &self.view,
            depth_ops: has_depth.then(|| self.operations(|value| value[0] as f32)),
            stencil_ops: has_stencil.then(|| self.operations(|value| value[1] as u32)),
        }
    }
}

impl<'a> RenderPass<'a> {
    /// Draws with `pipeline`, given the `Bindings` of its two stages. A pipeline with no fragment
    /// stage takes `()` for the second.
    ///
    /// `draw` is a count or range of vertices, `..` for the whole vertex buffer, a reference to an
    /// index buffer, or a [`Draw`].
    ///
    /// # Errors
    /// If a range does not lie within its buffer, a resource is another device's, the two stages
    /// are given different resources for one group, or the pipeline does not suit the attachments.
    #[inline]
    pub fn draw<'d, V: VertexShader, F: FragmentShader>(
        &mut self,
        pipeline: &RenderPipeline<V, F>,
        vertex: V::Bindings<'_>,
        fragment: F::Bindings<'_>,
        draw: impl Into<Draw<'d>>,
    ) -> Result<(), Error> {
        let Self {
            gpu,
            pass,
            formats,
            state,
            ..
        } = self;
        pipeline.draw(
            (gpu, pass, formats, state),
            &vertex,
            &fragment,
            &draw.into(),
        )
    }

    /// The formats of the attachments.
    pub fn formats(&self) -> &TargetFormats {
        &self.formats
    }

    /// The wgpu pass: for the viewport, the scissor rectangle, the stencil reference, the blend
    /// constant, and draws of your own.
    pub fn raw(&mut self) -> &mut wgpu::RenderPass<'a> {
        self.state.reset();
        &mut self.pass
    }
}

impl Drop for RenderPass<'_> {
    /// OpenGL resolves only what lies within the scissor rectangle.
    fn drop(&mut self) {
        if self.formats.samples > 1 && self.gpu.gl().is_some() {
            self.pass.set_scissor_rect(0, 0, self.size[0], self.size[1]);
        }
    }
}

impl fmt::Debug for RenderPass<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RenderPass").field(&self.formats).finish()
    }
}
