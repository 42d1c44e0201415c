//! Draws that are recorded once and run in many passes.

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::Vertices;
use super::encoder::Step;
use super::raster::{Pass, PassState, Raster};
use crate::gpu::bind::{Argument, Arguments, SharedGroup};
use crate::gpu::buffer::RawBuffer;
use crate::gpu::resource::{Resource, Stamp};
use crate::{Draw, Error, FragmentShader, Gpu, RenderPipeline, TargetFormats, VertexShader};

/// Draws that [`RenderPass::execute`](crate::RenderPass::execute) repeats at little cost.
/// [`Gpu::render_bundle`] records them.
///
/// It keeps its resources alive, and sees whatever is written to them later. Its immediates, ranges and
/// dynamic offsets stay as they were recorded.
pub struct RenderBundle {
    gpu: Gpu,
    formats: TargetFormats,
    raw: Option<wgpu::RenderBundle>,
    contents: Contents,
}

#[derive(Default)]
struct Contents {
    /// The stamp of each resource by its address, and whether that may be written.
    stamps: HashMap<usize, (Arc<Stamp>, bool)>,
    names: Vec<&'static str>,
    /// On OpenGL, what a draw needs depends on what has happened since, so it is made anew each time.
    draws: Vec<Kept>,
}

/// Takes the draws of a [`RenderBundle`].
pub struct BundleEncoder<'a> {
    gpu: &'a Gpu,
    formats: &'a TargetFormats,
    steps: Vec<Step>,
    state: PassState<'a>,
    contents: Contents,
}

impl Gpu {
    /// The draws that `record` makes, for any pass with these `formats`.
    ///
    /// # Errors
    /// That of `record`, or what wgpu finds wrong with the draws.
    pub fn render_bundle(
        &self,
        formats: &TargetFormats,
        record: impl FnOnce(&mut BundleEncoder<'_>) -> Result<(), Error>,
    ) -> Result<RenderBundle, Error> {
        let mut encoder = BundleEncoder {
            gpu: self,
            formats,
            steps: Vec::new(),
            state: PassState::default(),
            contents: Contents::default(),
        };
        record(&mut encoder)?;
        encoder.finish()
    }
}

impl BundleEncoder<'_> {
    /// Records what [`RenderPass::draw`](crate::RenderPass::draw) does.
    ///
    /// # Errors
    /// As for [`RenderPass::draw`](crate::RenderPass::draw). On OpenGL they come when it is executed.
    pub fn draw<'d, V: VertexShader, F: FragmentShader>(
        &mut self,
        pipeline: &RenderPipeline<V, F>,
        vertex: V::Bindings<'_>,
        fragment: F::Bindings<'_>,
        draw: impl Into<Draw<'d>>,
    ) -> Result<(), Error> {
        V::arguments(&vertex, |vertex| {
            F::arguments(&fragment, |fragment| {
                self.add(&pipeline.raster, [vertex, fragment], &draw.into())
            })
        })
    }

    fn add(
        &mut self,
        raster: &Arc<Raster>,
        stages: [&Arguments<'_>; 2],
        draw: &Draw<'_>,
    ) -> Result<(), Error> {
        if self.gpu.gl().is_some() {
            self.contents.draws.push(Kept::new(raster, stages, draw));
            return Ok(());
        }
        let Contents { stamps, names, .. } = &mut self.contents;
        let edited = raster.edited();
        edited.as_ref().unwrap_or(raster).encode(
            (self.gpu, &mut self.steps, self.formats, &mut self.state),
            stages,
            draw,
        )?;
        let mut note = |Resource { stamp, .. }: &Resource, writes: bool| {
            let known = stamps.entry(Arc::as_ptr(stamp).addr());
            known.or_insert_with(|| (Arc::clone(stamp), false)).1 |= writes;
        };
        for (program, stage) in [&raster.vertex]
            .into_iter()
            .chain(&raster.fragment)
            .zip(stages)
        {
            for (group, argument) in program.interface.groups.iter().zip(stage.groups) {
                let pairs = group.bindings.iter().zip(argument.resources());
                pairs.for_each(|(binding, resource)| note(resource, binding.is_writable()));
            }
        }
        let others = [draw.indices.map(|(buffer, _)| buffer), draw.indirect];
        let buffers = stages[0]
            .vertices
            .iter()
            .map(|v| v.buffer)
            .chain(others.into_iter().flatten());
        buffers.for_each(|buffer| note(&buffer.resource, false));
        if !names.contains(&raster.name()) {
            names.push(raster.name());
        }
        Ok(())
    }

    fn finish(self) -> Result<RenderBundle, Error> {
        let Self {
            gpu,
            formats,
            steps,
            contents,
            ..
        } = self;
        let is_read_only = formats.read_only_depth;
        let descriptor = wgpu::RenderBundleEncoderDescriptor {
            label: Some("RenderBundle"),
            color_formats: &formats.colors,
            depth_stencil: formats.depth.map(|format| wgpu::RenderBundleDepthStencil {
                format,
                // A pass has an aspect that its format lacks as read-only.
                depth_read_only: is_read_only || !format.has_depth_aspect(),
                stencil_read_only: is_read_only || !format.has_stencil_aspect(),
            }),
            sample_count: formats.samples,
            multiview: None,
        };
        let make = || {
            let mut raw = gpu.device().create_render_bundle_encoder(&descriptor);
            steps.iter().for_each(|step| step.make(&mut raw));
            raw.finish(&wgpu::RenderBundleDescriptor {
                label: descriptor.label,
            })
        };
        let raw = gpu.catch(|| Ok(gpu.gl().is_none().then(make)))?;
        gpu.flush_values()?;
        Ok(RenderBundle {
            gpu: gpu.clone(),
            formats: formats.clone(),
            raw,
            contents,
        })
    }
}

impl RenderBundle {
    pub(super) fn execute(
        &self,
        (gpu, pass, formats, state): Pass<'_, '_, wgpu::RenderPass<'_>>,
    ) -> Result<(), Error> {
        gpu.check_owns(&self.gpu, format_args!("the bundle"))?;
        if self.formats != *formats {
            return Err(Error::invalid(format!(
                "the bundle was recorded for {}, but the pass has {}; take its formats from \
                 `TargetFormats::of`",
                self.formats.describe(),
                formats.describe()
            )));
        }
        let Contents {
            stamps,
            names,
            draws,
        } = &self.contents;
        for (stamp, writes) in stamps.values() {
            stamp.mark(state.recording, *writes)?;
        }
        if let Some(raw) = &self.raw {
            pass.execute_bundles([raw]);
            names.iter().for_each(|name| state.note(name));
            state.reset();
        }
        draws
            .iter()
            .try_for_each(|draw| draw.replay((gpu, pass, formats, state)))
    }
}

/// A draw that owns all that it was given.
struct Kept {
    raster: Arc<Raster>,
    /// The groups and the immediate of each stage.
    stages: [(Vec<KeptGroup>, Vec<u8>); 2],
    vertices: Vec<(RawBuffer, bool)>,
    indices: Option<(RawBuffer, wgpu::IndexFormat)>,
    /// The indirect arguments, and their count.
    indirect: [Option<RawBuffer>; 2],
    ranges: [Option<Range<u32>>; 2],
    base_vertex: i32,
}

enum KeptGroup {
    Loose(Vec<Resource>),
    Shared(Arc<SharedGroup>, Vec<u32>),
}

impl Kept {
    fn new(raster: &Arc<Raster>, stages: [&Arguments<'_>; 2], draw: &Draw<'_>) -> Self {
        let keep = |argument: &Argument<'_>| match *argument {
            Argument::Loose(resources) => {
                KeptGroup::Loose(resources.iter().map(|r| r.duplicate()).collect())
            }
            Argument::Shared(group, offsets) => {
                KeptGroup::Shared(Arc::clone(group), offsets.to_vec())
            }
        };
        Self {
            raster: Arc::clone(raster),
            stages: stages.map(|stage| {
                (
                    stage.groups.iter().map(keep).collect(),
                    stage.immediate.to_vec(),
                )
            }),
            vertices: stages[0]
                .vertices
                .iter()
                .map(|v| (v.buffer.share(), v.packed))
                .collect(),
            indices: draw
                .indices
                .map(|(buffer, format)| (buffer.share(), format)),
            indirect: [draw.indirect, draw.count].map(|buffer| buffer.map(RawBuffer::share)),
            ranges: [draw.range.clone(), draw.instances.clone()],
            base_vertex: draw.base_vertex,
        }
    }

    fn replay(&self, pass: Pass<'_, '_, wgpu::RenderPass<'_>>) -> Result<(), Error> {
        let lists = self.stages.each_ref().map(|(groups, _)| {
            let lists = groups.iter().map(|group| match group {
                KeptGroup::Loose(resources) => resources.iter().collect(),
                KeptGroup::Shared(..) => Vec::new(),
            });
            lists.collect::<Vec<Vec<&Resource>>>()
        });
        let groups = [0, 1].map(|stage| {
            let groups = self.stages[stage]
                .0
                .iter()
                .zip(&lists[stage])
                .map(|(group, list)| match group {
                    KeptGroup::Loose(_) => Argument::Loose(list),
                    KeptGroup::Shared(group, offsets) => Argument::Shared(group, offsets),
                });
            groups.collect::<Vec<_>>()
        });
        let vertices = self.vertices.iter().map(|(buffer, packed)| Vertices {
            buffer,
            packed: *packed,
        });
        let vertices: Vec<_> = vertices.collect();
        let stages = [0, 1].map(|stage| Arguments {
            groups: &groups[stage],
            vertices: &vertices,
            immediate: &self.stages[stage].1,
        });
        let [range, instances] = self.ranges.clone();
        let draw = Draw {
            indices: self
                .indices
                .as_ref()
                .map(|(buffer, format)| (buffer, *format)),
            indirect: self.indirect[0].as_ref(),
            count: self.indirect[1].as_ref(),
            range,
            instances,
            base_vertex: self.base_vertex,
        };
        self.raster.draw(pass, stages.each_ref(), &draw)
    }
}

impl fmt::Debug for RenderBundle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RenderBundle").field(&self.formats).finish()
    }
}

impl fmt::Debug for BundleEncoder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("BundleEncoder").field(self.formats).finish()
    }
}
