//! A render pipeline with its types forgotten: binds what a draw needs, and issues it.

use std::ops::Range;
use std::sync::Mutex;

use super::builder::Settings;
use super::draw::Vertices;
use crate::gpu::bind::{Argument, Arguments, Binder, Given, Signature, Surplus};
use crate::gpu::buffer::RawBuffer;
use crate::gpu::device::lock;
use crate::gpu::gl::StandIns;
use crate::gpu::program::Program;
use crate::gpu::resource::unique_id;
use crate::prelude::{DrawArgs, DrawIndexedArgs};
use crate::reflect::{self, VertexLayout};
use crate::{Draw, Error, Gpu, TargetFormats};

/// A wgpu pass and what is known of it.
pub(super) type Pass<'a, 'p, 'e> = (
    &'a Gpu,
    &'a mut wgpu::RenderPass<'p>,
    &'a TargetFormats,
    &'a mut PassState<'e>,
);

/// What is set in a render pass.
#[derive(Default)]
pub(super) struct PassState<'e> {
    recording: u64,
    /// Where commands go that have to run before the pass, if it has such a place.
    before: Option<&'e mut wgpu::CommandEncoder>,
    read_only_depth: Option<wgpu::Texture>,
    binder: Binder,
    /// The id of the pipeline, or 0, and the variant of it.
    pipeline: (u64, Shape),
    /// The ids of the buffers.
    vertices: Vec<u64>,
    indices: u64,
}

impl<'e> PassState<'e> {
    pub fn new(
        recording: u64,
        before: Option<&'e mut wgpu::CommandEncoder>,
        read_only_depth: Option<wgpu::Texture>,
    ) -> Self {
        Self {
            recording,
            before,
            read_only_depth,
            ..Self::default()
        }
    }

    /// Forgets what is set.
    pub fn reset(&mut self) {
        *self = Self::new(
            self.recording,
            self.before.take(),
            self.read_only_depth.take(),
        );
    }
}

/// What the buffers of a draw demand of the wgpu pipeline.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Shape {
    /// A bit for each slot whose vertices come from a storage buffer.
    pub unpacked: u64,
    pub strip_index_format: Option<wgpu::IndexFormat>,
    pub surplus: Surplus,
    /// Whether a strip is drawn as a list.
    pub is_relisted: bool,
    /// Whether the shaders keep their tables, for a pipeline whose groups the user sets.
    pub keeps_tables: bool,
}

/// The untyped part of a [`RenderPipeline`](crate::RenderPipeline).
pub(super) struct Raster {
    pub gpu: Gpu,
    pub vertex: Program,
    pub fragment: Option<Program>,
    pub settings: Settings,
    pub signature: Signature,
    id: u64,
    /// A flat varying that OpenGL would take from the wrong vertex.
    late: Option<&'static str>,
    /// For each slot of the signature, its position among the groups of each stage.
    positions: Vec<[Option<usize>; 2]>,
    variants: Mutex<Vec<(TargetFormats, Shape, wgpu::RenderPipeline)>>,
}

impl Raster {
    pub fn new(
        gpu: &Gpu,
        vertex: Program,
        fragment: Option<Program>,
        settings: Settings,
    ) -> Result<Self, Error> {
        let programs: Vec<&Program> = [&vertex].into_iter().chain(&fragment).collect();
        let signature = Signature::new(gpu, &programs)?;
        check_vertex_limits(gpu.limits(), &vertex)?;
        let has_corners = settings.primitive.topology != wgpu::PrimitiveTopology::PointList;
        let on_gl = gpu.gl().zip(fragment.as_ref()).filter(|_| has_corners);
        let late = on_gl.and_then(|(gl, fragment)| gl.late_varying(gpu, &vertex, fragment));
        let positions = signature.slots.iter().map(|slot| {
            [Some(&vertex), fragment.as_ref()].map(|program| program?.position(slot.number))
        });
        Ok(Self {
            gpu: gpu.clone(),
            id: unique_id(),
            late,
            positions: positions.collect(),
            vertex,
            fragment,
            settings,
            signature,
            variants: Mutex::default(),
        })
    }

    pub fn name(&self) -> &'static str {
        self.fragment.as_ref().unwrap_or(&self.vertex).name()
    }

    pub fn variant(
        &self,
        formats: &TargetFormats,
        shape: &Shape,
    ) -> Result<wgpu::RenderPipeline, Error> {
        let mut variants = lock(&self.variants);
        if let Some((.., pipeline)) = variants.iter().find(|v| (&v.0, &v.1) == (formats, shape)) {
            return Ok(pipeline.clone());
        }
        let pipeline = self.compile(formats, shape)?;
        variants.push((formats.clone(), shape.clone(), pipeline.clone()));
        Ok(pipeline)
    }

    pub fn draw(
        &self,
        (gpu, pass, formats, state): Pass<'_, '_, '_>,
        stages: [&Arguments<'_>; 2],
        draw: &Draw<'_>,
    ) -> Result<(), Error> {
        let argument =
            |slot: usize, stage: usize| Some(&stages[stage].groups[self.positions[slot][stage]?]);
        for (position, slot) in self.signature.slots.iter().enumerate() {
            if let (Some(a), Some(b)) = (argument(position, 0), argument(position, 1))
                && !a.is(b)
            {
                return Err(self.disagreement(slot.layout.label));
            }
        }
        let [a, b] = stages.map(|stage| stage.immediate);
        let (short, immediate) = if a.len() < b.len() { (a, b) } else { (b, a) };
        if !short.is_empty() && !immediate.starts_with(short) {
            return Err(self.disagreement("the immediate value"));
        }
        let given = Given {
            signature: &self.signature,
            argument: &|slot| {
                argument(slot, 0)
                    .or(argument(slot, 1))
                    .unwrap_or(Argument::NOTHING)
            },
            immediate,
        };
        let stand_ins = StandIns::new(gpu, &given, state.read_only_depth.as_ref())?;
        stand_ins.check_unwritten(gpu)?;
        stand_ins.fill(gpu, state.before.as_deref_mut())?;
        let set = |number, group: &_, offsets: &_| pass.set_bind_group(number, group, offsets);
        let mut shape = Shape {
            surplus: state
                .binder
                .bind((gpu, state.recording), &given, &stand_ins, set)?,
            ..Shape::default()
        };
        let vertices = stages[0].vertices;
        state
            .vertices
            .resize(state.vertices.len().max(vertices.len()), 0);
        for (slot, Vertices { buffer, packed }) in vertices.iter().enumerate() {
            shape.unpacked |= u64::from(!packed) << slot;
            if state.vertices[slot] != buffer.resource.id {
                buffer.enlist(gpu, state.recording, false)?;
                pass.set_vertex_buffer(slot as u32, buffer.buffer.slice(..));
                state.vertices[slot] = buffer.resource.id;
            }
        }
        let topology = self.settings.primitive.topology;
        let ranges = draw.indirect.is_none().then(|| self.ranges(vertices, draw));
        let mut ranges = ranges.transpose()?;
        let list = match gpu.gl() {
            Some(gl) => gl.relist(
                gpu,
                (topology, self.late),
                draw.indices,
                ranges.clone().map(|r| r.0),
            )?,
            None => None,
        };
        if let Some((list, (range, _))) = list.as_ref().zip(ranges.as_mut()) {
            if let Some((buffer, _)) = draw.indices {
                buffer.enlist(gpu, state.recording, false)?;
            }
            pass.set_index_buffer(list.buffer.slice(..), wgpu::IndexFormat::Uint32);
            (*range, state.indices, shape.is_relisted) = (0..list.len, 0, topology.is_strip());
        } else if let Some((buffer, format)) = draw.indices {
            shape.strip_index_format = topology.is_strip().then_some(format);
            if state.indices != buffer.resource.id {
                buffer.enlist(gpu, state.recording, false)?;
                pass.set_index_buffer(buffer.buffer.slice(..), format);
                state.indices = buffer.resource.id;
            }
        }
        if state.pipeline.0 != self.id || state.pipeline.1 != shape {
            gpu.check_owns(&self.gpu, format_args!("the pipeline of `{}`", self.name()))?;
            pass.set_pipeline(&self.variant(formats, &shape)?);
            state.pipeline = (self.id, shape);
        }
        if self.signature.immediate_size > 0 {
            pass.set_immediates(0, immediate);
        }
        if let Some(arguments) = draw.indirect {
            arguments.enlist(gpu, state.recording, false)?;
            return draw_indirect(pass, arguments, draw);
        }
        let (range, instances) = ranges.unwrap_or_default();
        match draw.indices {
            _ if range.is_empty() || instances.is_empty() => {}
            Some(_) => pass.draw_indexed(range, draw.base_vertex, instances),
            None if list.is_some() => pass.draw_indexed(range, 0, instances),
            None => pass.draw(range, instances),
        }
        Ok(())
    }

    #[cold]
    fn disagreement(&self, about: &str) -> Error {
        Error::invalid(format!(
            "`{}` and `{}` share their bindings ({about}), but were given different ones",
            self.vertex.name(),
            self.name()
        ))
    }

    /// The vertices or indices of a direct draw, and its instances.
    #[inline]
    fn ranges(
        &self,
        vertices: &[Vertices<'_>],
        draw: &Draw<'_>,
    ) -> Result<(Range<u32>, Range<u32>), Error> {
        // The shortest buffer that advances with vertices, and the shortest for instances.
        let mut shortest: [Option<&RawBuffer>; 2] = [None; 2];
        for (input, given) in self.vertex.interface.vertex_buffers.iter().zip(vertices) {
            let so_far = &mut shortest[usize::from(input.per_instance)];
            *so_far = so_far
                .filter(|buffer| buffer.len <= given.buffer.len)
                .or(Some(given.buffer));
        }
        let counted = draw.indices.map(|(buffer, _)| buffer).or(shortest[0]);
        let range = resolve(&draw.range, counted)?.ok_or_else(|| {
            Error::invalid(format!(
                "`{}` has no vertex buffer, so the draw has to give a count of vertices",
                self.vertex.name()
            ))
        })?;
        let instances = resolve(&draw.instances, shortest[1])?.unwrap_or(0..1);
        Ok((range, instances))
    }
}

/// `wanted` if it lies within `buffer`, or all of `buffer` if nothing is wanted.
#[inline]
fn resolve(
    wanted: &Option<Range<u32>>,
    buffer: Option<&RawBuffer>,
) -> Result<Option<Range<u32>>, Error> {
    match (wanted, buffer) {
        (Some(range), Some(buffer)) => {
            _ = buffer.within(range.start as usize..range.end as usize)?
        }
        (None, Some(buffer)) => return Ok(Some(0..u32::try_from(buffer.len).unwrap_or(u32::MAX))),
        (_, None) => {}
    }
    Ok(wanted.clone())
}

fn draw_indirect(
    pass: &mut wgpu::RenderPass<'_>,
    arguments: &RawBuffer,
    draw: &Draw<'_>,
) -> Result<(), Error> {
    if draw.instances.is_some() || draw.base_vertex != 0 {
        return Err(Error::invalid(
            "an indirect draw takes its instances and its base vertex from its buffer",
        ));
    }
    let range = resolve(&draw.range, Some(arguments))?.unwrap_or_default();
    let (buffer, count) = (&arguments.buffer, range.end - range.start);
    let offset = |size: usize| u64::from(range.start) * size as u64;
    match draw.indices {
        _ if count == 0 => {}
        Some(_) => {
            let offset = offset(reflect::size_of::<DrawIndexedArgs>());
            pass.multi_draw_indexed_indirect(buffer, offset, count);
        }
        None => pass.multi_draw_indirect(buffer, offset(reflect::size_of::<DrawArgs>()), count),
    }
    Ok(())
}

fn check_vertex_limits(limits: &wgpu::Limits, vertex: &Program) -> Result<(), Error> {
    let slots = vertex.interface.vertex_buffers.len();
    // `Shape::unpacked` has a bit for each.
    Error::check_limit(
        "max_vertex_buffers",
        slots as u64,
        limits.max_vertex_buffers.min(64),
    )?;
    for slot in 0..slots {
        let layout = VertexLayout::new(vertex.interface, vertex.compiled, slot, true)?;
        let locations = layout
            .attributes
            .iter()
            .map(|attribute| u64::from(attribute.location) + 1);
        let (locations, stride) = (locations.max().unwrap_or(0), layout.stride as u64);
        Error::check_limit(
            "max_vertex_attributes",
            locations,
            limits.max_vertex_attributes,
        )?;
        let allowed = limits.max_vertex_buffer_array_stride;
        Error::check_limit("max_vertex_buffer_array_stride", stride, allowed)?;
    }
    Ok(())
}
