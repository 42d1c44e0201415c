//! The typed render pipeline.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::raster::{Pass, PassState, Raster, Shape};
use crate::__private::{Arguments, Compiled, Interface, Uncompiled};
use crate::reflect::Stage;
use crate::{Draw, EntryPoint, Error, FragmentShader, Pending, TargetFormats, VertexShader};

/// A vertex and a fragment shader with their settings, ready to draw to targets of any format.
///
/// [`Gpu::render_pipeline`](crate::Gpu::render_pipeline) makes one; cloning is cheap. `V` and `F`
/// are the `Shader` types of the two entry points.
///
/// ```
/// # use ferroshade::{Gpu, format::Rgba8Unorm, prelude::*};
/// #[shader]
/// #[vertex]
/// fn cover(#[builtin(vertex_index)] i: usize) -> Vec4f {
///     let (x, y) = [(-1.0, -1.0), (3.0, -1.0), (-1.0, 3.0)][i];
///     vec4(x, y, 0.0, 1.0)
/// }
///
/// #[shader]
/// #[fragment]
/// fn paint(#[uniform] colour: &Vec4f) -> Vec4f {
///     *colour
/// }
///
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = Gpu::new()?;
/// let pipeline = gpu.render_pipeline(cover::ENTRY, paint::ENTRY).build()?;
/// let (image, colour) = (gpu.texture::<Rgba8Unorm>([1, 1])?, &gpu.uniform(&Vec4f::Y)?);
/// gpu.submit(|commands| {
///     let mut pass = commands.render(&[image.cleared(Vec4f::ZERO)])?;
///     pass.draw(&pipeline, cover::Bindings, paint::Bindings { colour }, 3)
/// })?;
/// assert_eq!(image.read()?, [[0, 255, 0, 0]]);
/// # Ok(())
/// # }
/// ```
pub struct RenderPipeline<V, F = NoFragment> {
    pub(super) raster: Arc<Raster>,
    stages: PhantomData<fn() -> (V, F)>,
}

impl<V: VertexShader, F: FragmentShader> RenderPipeline<V, F> {
    /// Records one draw into a pass of your own, which has these `formats`, replacing its pipeline,
    /// bind groups and buffers.
    ///
    /// # Errors
    /// As for [`RenderPass::draw`](crate::RenderPass::draw). What only wgpu can see, it reports when
    /// the encoder finishes.
    pub fn record<'d>(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        formats: &TargetFormats,
        vertex: V::Bindings<'_>,
        fragment: F::Bindings<'_>,
        draw: impl Into<Draw<'d>>,
    ) -> Result<(), Error> {
        let (gpu, state) = (&self.raster.gpu, &mut PassState::default());
        gpu.check_alive()?;
        gpu.take_up_edits();
        self.draw(
            (gpu, pass, formats, state),
            &vertex,
            &fragment,
            &draw.into(),
        )?;
        gpu.flush_values()
    }

    /// As [`RenderPipeline::prepare`], for a draw like this one. Vertices in a storage buffer and the
    /// indices of a strip each need a variant of their own.
    pub fn prepare_draw<'d>(
        &self,
        formats: &TargetFormats,
        vertex: V::Bindings<'_>,
        draw: impl Into<Draw<'d>>,
    ) -> Pending<()> {
        let mut shape = Shape::default();
        let listed = V::arguments(&vertex, |arguments| {
            shape = self.raster.likely_shape(arguments.vertices, &draw.into());
            Ok(())
        });
        match listed {
            Ok(()) => self.compile(formats, shape),
            Err(error) => Pending::done(Err(error)),
        }
    }

    #[inline]
    pub(super) fn draw(
        &self,
        pass: Pass<'_, '_, wgpu::RenderPass<'_>>,
        vertex: &V::Bindings<'_>,
        fragment: &F::Bindings<'_>,
        draw: &Draw<'_>,
    ) -> Result<(), Error> {
        V::arguments(vertex, |vertex| {
            F::arguments(fragment, |fragment| {
                self.raster.draw(pass, [vertex, fragment], draw)
            })
        })
    }
}

impl<V, F> RenderPipeline<V, F> {
    pub(super) fn typed(raster: Raster) -> Self {
        Self {
            raster: Arc::new(raster),
            stages: PhantomData,
        }
    }

    /// Has the driver compile the pipeline for these `formats` on another thread, so that the first draw
    /// need not wait for that. A draw that comes sooner waits for it. On OpenGL, which cannot, it is
    /// compiled before this returns.
    ///
    /// The result is an error if the shaders or the settings do not suit the formats.
    pub fn prepare(&self, formats: &TargetFormats) -> Pending<()> {
        self.compile(formats, self.raster.likely_shape(&[], &Draw::all()))
    }

    fn compile(&self, formats: &TargetFormats, shape: Shape) -> Pending<()> {
        let (raster, formats) = (Arc::clone(&self.raster), formats.clone());
        self.raster
            .gpu
            .in_background(move || raster.variant(&formats, &shape).map(drop))
    }

    /// The wgpu pipeline for these `formats` and for [`VertexBuffer`](crate::VertexBuffer)s. Its stages
    /// share one immediate. It is neither checked nor reloaded.
    ///
    /// # Errors
    /// If the shaders or the settings do not suit the formats.
    pub fn raw(&self, formats: &TargetFormats) -> Result<wgpu::RenderPipeline, Error> {
        // The draws use this one, so it is compiled now in any case.
        self.raster
            .variant(formats, &self.raster.likely_shape(&[], &Draw::all()))?;
        let shape = Shape {
            keeps_tables: !self.raster.joint.tables.is_empty()
                || (self.raster.fragment.iter()).any(|it| it.checked.is_some()),
            ..Shape::default()
        };
        self.raster.variant(formats, &shape)
    }
}

impl<V, F> Clone for RenderPipeline<V, F> {
    fn clone(&self) -> Self {
        Self {
            raster: Arc::clone(&self.raster),
            stages: PhantomData,
        }
    }
}

impl<V, F> fmt::Debug for RenderPipeline<V, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RenderPipeline({})", self.raster.name())
    }
}

/// Stands for the missing fragment stage of a [depth pipeline](crate::Gpu::depth_pipeline). Its
/// bindings are `()`.
#[derive(Debug)]
pub enum NoFragment {}

impl EntryPoint for NoFragment {
    type Overrides = ();
    type Bindings<'a> = ();

    const INTERFACE: &'static Interface = &Interface {
        name: "",
        stage: Stage::Fragment,
        groups: &[],
        vertex_buffers: &[],
        immediate_bytes: 0,
        overrides: &[],
    };
    const COMPILED: &'static Compiled = <Self as Uncompiled>::OUTPUT;

    #[inline]
    fn arguments(
        (): &Self::Bindings<'_>,
        then: impl FnOnce(&Arguments<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        then(&Arguments {
            groups: &[],
            vertices: &[],
            immediate: &[],
        })
    }
}

impl FragmentShader for NoFragment {}
