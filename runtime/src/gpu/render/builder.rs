//! The fixed-function settings of a render pipeline.

use std::fmt;
use std::marker::PhantomData;

use wgpu::{BlendComponent, BlendFactor, BlendState, ColorWrites};

use super::attachment::MAX_COLORS;
use super::matching::assert_stages_match;
use super::raster::Raster;
use crate::gpu::program::Program;
use crate::gpu::texture::Comparison;
use crate::{
    Entry, Error, FragmentShader, Gpu, NoFragment, RenderPipeline, TargetFormats, VertexShader,
};

/// How a fragment's colour is combined with what the target holds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Blend {
    /// The colour replaces it.
    #[default]
    Replace,
    /// The colour goes over it, as opaque as its alpha says.
    Alpha,
    /// As `Alpha`, for a colour that has been multiplied by its alpha.
    Premultiplied,
    /// The colour is added to it.
    Additive,
    /// The colour is multiplied with it.
    Multiply,
    /// Any other equation, dual-source blending among them.
    Custom(BlendState),
}

impl Blend {
    fn state(self) -> Option<BlendState> {
        let both = |src_factor, dst_factor| {
            let operation = wgpu::BlendOperation::Add;
            let component = BlendComponent {
                src_factor,
                dst_factor,
                operation,
            };
            BlendState {
                color: component,
                alpha: component,
            }
        };
        match self {
            Self::Replace => None,
            Self::Alpha => Some(BlendState::ALPHA_BLENDING),
            Self::Premultiplied => Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            Self::Additive => Some(both(BlendFactor::One, BlendFactor::One)),
            Self::Multiply => Some(both(BlendFactor::Dst, BlendFactor::Zero)),
            Self::Custom(state) => Some(state),
        }
    }
}

/// Everything about a pipeline but its shaders and its targets.
#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    pub primitive: wgpu::PrimitiveState,
    pub alpha_to_coverage: bool,
    targets: [(Blend, ColorWrites); MAX_COLORS],
    depth: Option<(wgpu::CompareFunction, bool)>,
    bias: wgpu::DepthBiasState,
    stencil: wgpu::StencilState,
}

impl Settings {
    /// Fails for what can work with no targets.
    fn check(&self, gpu: &Gpu) -> Result<(), Error> {
        use wgpu::{Features, PolygonMode};

        let primitive = &self.primitive;
        #[rustfmt::skip]
        let demands = [
            (primitive.polygon_mode == PolygonMode::Line, Features::POLYGON_MODE_LINE, "`PolygonMode::Line`"),
            (primitive.polygon_mode == PolygonMode::Point, Features::POLYGON_MODE_POINT, "`PolygonMode::Point`"),
            (primitive.unclipped_depth, Features::DEPTH_CLIP_CONTROL, "`unclipped_depth`"),
            (primitive.conservative, Features::CONSERVATIVE_RASTERIZATION, "`conservative`"),
        ];
        let mut demands = demands.into_iter().filter(|demand| demand.0);
        demands.try_for_each(|(_, features, what)| gpu.require(features, format_args!("{what}")))
    }

    /// The colour targets, for a fragment shader that writes `written`.
    pub fn colors(
        &self,
        name: &str,
        formats: &TargetFormats,
        written: &[u32],
    ) -> Result<Vec<Option<wgpu::ColorTargetState>>, Error> {
        let is_missing = |&&at: &&u32| !matches!(formats.colors.get(at as usize), Some(Some(_)));
        // A pass with no colour at all may want only the shader's `discard` or depth.
        if let Some(location) = written
            .iter()
            .find(is_missing)
            .filter(|_| !formats.colors.is_empty())
        {
            return Err(Error::invalid(format!(
                "`{name}` writes location {location}, but the pass has no colour attachment there"
            )));
        }
        let targets = formats.colors.iter().zip(self.targets).zip(0..);
        let targets = targets.map(|((format, (blend, mask)), location)| {
            let is_written = written.contains(&location);
            Some(wgpu::ColorTargetState {
                format: (*format)?,
                blend: blend.state().filter(|_| is_written),
                write_mask: if is_written {
                    mask
                } else {
                    ColorWrites::empty()
                },
            })
        });
        Ok(targets.collect())
    }

    /// The depth and stencil tests.
    pub fn depth_stencil(
        &self,
        name: &str,
        formats: &TargetFormats,
    ) -> Result<Option<wgpu::DepthStencilState>, Error> {
        let has_depth = formats
            .depth
            .is_some_and(|format| format.has_depth_aspect());
        let has_stencil = formats
            .depth
            .is_some_and(|format| format.has_stencil_aspect());
        let tests_depth = self
            .depth
            .is_some_and(|test| test != (wgpu::CompareFunction::Always, false));
        let tests = [
            ("depth", tests_depth, has_depth),
            ("stencil", self.stencil.is_enabled(), has_stencil),
        ];
        if let Some((what, ..)) = tests.into_iter().find(|&(_, wanted, had)| wanted && !had) {
            return Err(Error::invalid(format!(
                "the pipeline of `{name}` has a {what} test, but the pass has no {what} attachment"
            )));
        }
        let usual = (wgpu::CompareFunction::Less, !formats.read_only_depth);
        let (compare, write) = self.depth.unwrap_or(usual);
        if formats.read_only_depth
            && (write && has_depth || !self.stencil.is_read_only(self.primitive.cull_mode))
        {
            return Err(Error::invalid(format!(
                "the pipeline of `{name}` writes the depth or the stencil, but the pass has them \
                 `read_only`"
            )));
        }
        Ok(formats.depth.map(|format| wgpu::DepthStencilState {
            format,
            depth_write_enabled: has_depth.then_some(write),
            depth_compare: has_depth.then_some(compare),
            stencil: self.stencil.clone(),
            bias: self.bias,
        }))
    }
}

/// The settings of a [`RenderPipeline`] that is being made.
///
/// It starts with a triangle list, no culling and no blending. In a pass with a depth attachment the
/// nearer fragment wins and writes its depth.
#[must_use = "call `build`"]
pub struct RenderPipelineBuilder<'a, V, F> {
    gpu: &'a Gpu,
    programs: Result<(Program, Option<Program>), Error>,
    settings: Settings,
    stages: PhantomData<fn() -> (V, F)>,
}

impl Gpu {
    /// Begins a pipeline from the `ENTRY` of a vertex and of a fragment shader.
    ///
    /// It does not compile if the fragment shader takes a varying that the vertex shader does not
    /// pass, or if the two give one number to different `#[bind_group]`s. `cargo build` finds this; `cargo
    /// check` stops too early.
    pub fn render_pipeline<V: VertexShader, F: FragmentShader>(
        &self,
        vertex: Entry<V>,
        fragment: Entry<F>,
    ) -> RenderPipelineBuilder<'_, V, F> {
        const { assert_stages_match((V::INTERFACE, V::COMPILED), (F::INTERFACE, F::COMPILED)) };
        RenderPipelineBuilder::new(self, vertex.program(self), Some(fragment.program(self)))
    }

    /// Begins a pipeline with no fragment stage, which writes only depth and stencil.
    pub fn depth_pipeline<V: VertexShader>(
        &self,
        vertex: Entry<V>,
    ) -> RenderPipelineBuilder<'_, V, NoFragment> {
        RenderPipelineBuilder::new(self, vertex.program(self), None)
    }
}

impl<'a, V, F> RenderPipelineBuilder<'a, V, F> {
    fn new(
        gpu: &'a Gpu,
        vertex: Result<Program, Error>,
        fragment: Option<Result<Program, Error>>,
    ) -> Self {
        Self {
            gpu,
            programs: vertex.and_then(|vertex| Ok((vertex, fragment.transpose()?))),
            settings: Settings::default(),
            stages: PhantomData,
        }
    }

    /// What the vertices make: points, lines or triangles, in a list or a strip.
    pub fn topology(mut self, topology: wgpu::PrimitiveTopology) -> Self {
        self.settings.primitive.topology = topology;
        self
    }

    /// Skips the triangles that show this face. The front is counter-clockwise.
    pub fn cull(mut self, face: wgpu::Face) -> Self {
        self.settings.primitive.cull_mode = Some(face);
        self
    }

    /// All settings of primitives at once. The index format of a strip comes from the draw.
    pub fn primitive(mut self, primitive: wgpu::PrimitiveState) -> Self {
        self.settings.primitive = primitive;
        self
    }

    /// Blends every colour target this way.
    pub fn blend(mut self, blend: Blend) -> Self {
        self.settings
            .targets
            .iter_mut()
            .for_each(|target| target.0 = blend);
        self
    }

    /// Blends the colour target at `location` this way, and writes only these of its channels.
    pub fn target(mut self, location: usize, blend: Blend, channels: ColorWrites) -> Self {
        match self.settings.targets.get_mut(location) {
            Some(target) => *target = (blend, channels),
            None => {
                let (what, range) = (
                    "colour targets".to_owned(),
                    location..location.saturating_add(1),
                );
                self.programs = Err(Error::OutOfRange {
                    what,
                    range,
                    len: MAX_COLORS,
                });
            }
        }
        self
    }

    /// Keeps a fragment if its depth passes `compare` against the stored one, and then stores it if
    /// `write`. `compare` is wgpu's `CompareFunction` or [ours](crate::texture::CompareFunction).
    pub fn depth(mut self, compare: impl Comparison, write: bool) -> Self {
        self.settings.depth = Some((compare.raw(), write));
        self
    }

    /// Adds to each depth `constant` of its smallest steps and `slope` times its slope, as shadow
    /// maps need.
    pub fn depth_bias(mut self, constant: i32, slope: f32) -> Self {
        (self.settings.bias.constant, self.settings.bias.slope_scale) = (constant, slope);
        self
    }

    /// The stencil test.
    pub fn stencil(mut self, stencil: wgpu::StencilState) -> Self {
        self.settings.stencil = stencil;
        self
    }

    /// In a multisampled pass, covers a share of each pixel's samples by the alpha at location 0.
    pub fn alpha_to_coverage(mut self) -> Self {
        self.settings.alpha_to_coverage = true;
        self
    }

    /// Finishes the pipeline. The driver compiles it when it first meets a set of target formats.
    ///
    /// # Errors
    /// If the device lacks a feature that a shader needs, or a shader is over a limit.
    pub fn build(self) -> Result<RenderPipeline<V, F>, Error> {
        let (vertex, fragment) = self.programs?;
        self.settings.check(self.gpu)?;
        Raster::new(self.gpu, vertex, fragment, self.settings).map(RenderPipeline::typed)
    }
}

impl<V, F> fmt::Debug for RenderPipelineBuilder<'_, V, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RenderPipelineBuilder")
            .field(&self.settings)
            .finish()
    }
}
