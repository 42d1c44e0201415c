//! Render passes.

use std::fmt;
use std::ops::Range;

use wgpu::{LoadOp, Operations, StoreOp};

use super::Resolve;
use super::attachment::{FILLER, MAX_COLORS, Source, common_shape, gaps};
use super::raster::PassState;
use super::scratch::Need;
use crate::gpu::commands::Loan;
use crate::gpu::texture::Region;
use crate::prelude::Vec4f;
use crate::{
    Attachment, Commands, Draw, Error, FragmentShader, Gpu, OcclusionQueries, RenderBundle,
    RenderPipeline, Target, TargetFormats, VertexShader,
};

/// Draws to one set of attachments. [`Commands::render`] begins one, and dropping it ends it.
pub struct RenderPass<'a> {
    gpu: &'a Gpu,
    pass: wgpu::RenderPass<'a>,
    formats: TargetFormats,
    size: [u32; 2],
    state: PassState<'a>,
    queries: Option<&'a mut Resolve>,
}

/// An attachment with its hidden texture found.
struct Placed {
    view: wgpu::TextureView,
    slice: Option<u32>,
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
    /// ```
    /// # use ferroshade::{Attachment, Gpu, format::Rgba8Unorm, prelude::*};
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// let image = gpu.texture::<Rgba8Unorm>([1, 1])?;
    /// gpu.submit(|commands| {
    ///     commands.render(&[image.cleared(Vec4f::X), Attachment::depth(1.0)])?;
    ///     Ok(())
    /// })?;
    /// assert_eq!(image.read()?, [[255, 0, 0, 0]]);
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// If the attachments differ in size or sample count, or one is another device's.
    pub fn render(&mut self, attachments: &[Attachment<'_>]) -> Result<RenderPass<'_>, Error> {
        self.begin(attachments, None)
    }

    /// As [`Commands::render`], for a pass that [asks](RenderPass::query) what is visible. Its answers
    /// replace those in `queries`.
    ///
    /// # Errors
    /// As for [`Commands::render`].
    pub fn render_with_queries(
        &mut self,
        attachments: &[Attachment<'_>],
        queries: &OcclusionQueries,
    ) -> Result<RenderPass<'_>, Error> {
        self.begin(attachments, Some(queries.enlist(self.gpu, self.recording)?))
    }

    fn begin(
        &mut self,
        attachments: &[Attachment<'_>],
        queries: Option<Resolve>,
    ) -> Result<RenderPass<'_>, Error> {
        let (gpu, recording) = (self.gpu, self.recording);
        let ((size, samples), formats) =
            (common_shape(attachments)?, TargetFormats::of(attachments)?);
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
                Some(placed) if placed.format.is_depth_stencil_format() => depth = Some(placed),
                color => colors.push(color),
            }
        }
        let allowed = gpu.limits().max_color_attachments.min(MAX_COLORS as u32);
        Error::check_limit("max_color_attachments", colors.len() as u64, allowed)?;
        for (location, gap) in gaps(gpu, &mut colors) {
            *gap = Some(Placed {
                view: hidden(FILLER, samples, attachments.len() + location)?,
                slice: None,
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
        let Loan {
            encoder,
            before,
            queries,
            lap,
        } = self.lend(copies.collect(), queries)?;
        let colors: Vec<_> = colors
            .iter()
            .map(|color| color.as_ref().map(Placed::color))
            .collect();
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("ferroshade"),
            color_attachments: &colors,
            depth_stencil_attachment: depth.as_ref().map(Placed::depth),
            timestamp_writes: lap.as_ref().map(|lap| wgpu::RenderPassTimestampWrites {
                query_set: lap.set,
                beginning_of_pass_write_index: Some(lap.first),
                end_of_pass_write_index: Some(lap.first + 1),
            }),
            occlusion_query_set: queries.as_ref().map(|queries| &queries.set),
            multiview_mask: None,
        });
        let read_only = depth.filter(|depth| depth.read_only);
        let state = PassState::new(
            recording,
            lap.map(|lap| lap.names),
            before,
            read_only.map(|d| d.view.texture().clone()),
        );
        Ok(RenderPass {
            gpu,
            pass,
            formats,
            size,
            state,
            queries,
        })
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
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
        gpu.check_texture_usage(target.view.texture(), usage, format_args!("be drawn to"))?;
        target.stamp.mark(recording, !read_only)?;
    }
    if let Some((from, to)) = target.zip(resolve)
        && (from.samples() == 1
            || to.samples() > 1
            || (from.format(), from.size()) != (to.format(), to.size()))
    {
        return Err(Error::invalid(format!(
            "`resolved_to` goes from a multisampled target to a plain one of the same format and size, \
             but these are {from:?} with {} samples and {to:?} with {}",
            from.samples(),
            to.samples()
        )));
    }
    if let Some([depth, ..]) =
        clear.filter(|value| format.has_depth_aspect() && !(0.0..=1.0).contains(&value[0]))
    {
        return Err(Error::invalid(format!(
            "a depth must be between 0.0 and 1.0, but is cleared to {depth}"
        )));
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
        slice: target
            .filter(|_| antialiased.is_none())
            .and_then(|target| target.slice),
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
            depth_slice: self.slice,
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

    /// Makes the draws of `bundle`.
    ///
    /// # Errors
    /// If it was recorded for other formats or on another device, or one of its buffers has grown.
    pub fn execute(&mut self, bundle: &RenderBundle) -> Result<(), Error> {
        bundle.execute((self.gpu, &mut self.pass, &self.formats, &mut self.state))
    }

    /// Asks whether any sample of what `draws` draws passes the depth and stencil tests. It gives the
    /// index of the answer in [`OcclusionQueries::visible`]: 0 for the first query of the pass.
    ///
    /// # Errors
    /// That of `draws`; or if the pass has no query left, or this one is inside another.
    pub fn query(
        &mut self,
        draws: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        let none =
            || Error::invalid("this pass has no queries; begin it with `render_with_queries`");
        let index = self.queries.as_mut().ok_or_else(none)?.begin()?;
        self.pass.begin_occlusion_query(index);
        let drawn = draws(self);
        self.pass.end_occlusion_query();
        self.queries
            .iter_mut()
            .for_each(|queries| queries.is_open = false);
        drawn.map(|()| index as usize)
    }

    /// Maps the draws from here on to `size` pixels from the top left corner `origin`, and their depths
    /// to `depths`. At first that is the whole target, and `0.0..1.0`.
    ///
    /// # Errors
    /// If `depths` does not lie within 0 to 1, or the rectangle is negative or larger than any texture.
    pub fn set_viewport(
        &mut self,
        origin: [f32; 2],
        size: [f32; 2],
        depths: Range<f32>,
    ) -> Result<(), Error> {
        let side = self.gpu.limits().max_texture_dimension_2d as f32;
        let fits = |axis: usize| {
            let (start, len) = (origin[axis], size[axis]);
            (0.0..=side).contains(&len) && start >= -2.0 * side && start + len <= 2.0 * side - 1.0
        };
        let Range {
            start: near,
            end: far,
        } = depths;
        if !(fits(0) && fits(1) && 0.0 <= near && near <= far && far <= 1.0) {
            return Err(Error::invalid(format!(
                "a viewport has sides from 0 to {side}, lies within twice that of the origin, and has \
                 rising depths from 0 to 1, but this one is {size:?} at {origin:?} with {depths:?}"
            )));
        }
        self.pass
            .set_viewport(origin[0], origin[1], size[0], size[1], near, far);
        Ok(())
    }

    /// Keeps the draws from here on within `size` pixels from the top left corner `origin`.
    ///
    /// # Errors
    /// If that does not lie within the target.
    pub fn set_scissor(&mut self, origin: [u32; 2], size: [u32; 2]) -> Result<(), Error> {
        for (axis, name) in ["columns", "rows"].into_iter().enumerate() {
            let [start, len, side] = [origin, size, self.size].map(|pair| pair[axis] as usize);
            let what = format_args!("{name} of the target");
            crate::gpu::resource::within(start..start.saturating_add(len), side, what)?;
        }
        self.pass
            .set_scissor_rect(origin[0], origin[1], size[0], size[1]);
        Ok(())
    }

    /// What the stencil tests from here on compare with and write. At first it is 0.
    pub fn set_stencil_reference(&mut self, reference: u8) {
        self.pass.set_stencil_reference(reference.into());
    }

    /// What `BlendFactor::Constant` stands for from here on. Set it before a draw that uses it.
    pub fn set_blend_constant(&mut self, colour: Vec4f) {
        let [r, g, b, a] = colour.to_array().map(f64::from);
        self.pass.set_blend_constant(wgpu::Color { r, g, b, a });
    }

    /// The width and the height of the attachments.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The formats of the attachments.
    pub fn formats(&self) -> &TargetFormats {
        &self.formats
    }

    /// The wgpu pass, for draws of your own.
    pub fn raw(&mut self) -> &mut wgpu::RenderPass<'a> {
        self.state.reset();
        &mut self.pass
    }

    /// [`raw`](Self::raw) for a library that asks for a `RenderPass<'static>`, as egui does.
    pub fn raw_static(&mut self) -> &mut wgpu::RenderPass<'static> {
        // SAFETY: the two types differ in a `PhantomData` alone, and wgpu's safe `forget_lifetime` gives
        // the one for the other.
        unsafe { &mut *std::ptr::from_mut(self.raw()).cast() }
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
