//! The typed render pipeline.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::raster::{Pass, PassState, Raster, Shape};
use crate::__private::{Arguments, Compiled, Interface, Uncompiled};
use crate::reflect::Stage;
use crate::{Draw, EntryPoint, Error, FragmentShader, TargetFormats, VertexShader};

/// A vertex and a fragment shader with their settings, ready to draw to targets of any format.
///
/// [`Gpu::render_pipeline`](crate::Gpu::render_pipeline) makes one; cloning is cheap. `V` and `F`
/// are the `Shader` types of the two entry points.
pub struct RenderPipeline<V, F = NoFragment> {
    raster: Arc<Raster>,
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
        self.draw(
            (gpu, pass, formats, state),
            &vertex,
            &fragment,
            &draw.into(),
        )?;
        gpu.flush_values()
    }

    #[inline]
    pub(super) fn draw(
        &self,
        pass: Pass<'_, '_, '_>,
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

    /// The wgpu pipeline for these `formats` and for [`VertexBuffer`](crate::VertexBuffer)s. Asking
    /// for it ahead of time spares the first draw the wait for the driver's compiler.
    ///
    /// # Errors
    /// If the shaders or the settings do not suit the formats.
    pub fn raw(&self, formats: &TargetFormats) -> Result<wgpu::RenderPipeline, Error> {
        // The draws use this one, so it is compiled now in any case.
        self.raster.variant(formats, &Shape::default())?;
        let shape = Shape {
            keeps_tables: !self.raster.signature.tables.is_empty(),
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
