//! A render pipeline with its types forgotten: binds what a draw needs, and issues it.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use super::builder::Settings;
use super::draw::Vertices;
use super::encoder::{Encoder, Indirect};
use crate::gpu::bind::{Arguments, Binder, Given, Immediates, Signature, Surplus};
use crate::gpu::buffer::RawBuffer;
use crate::gpu::device::lock;
use crate::gpu::gl::StandIns;
use crate::gpu::program::Program;
use crate::gpu::resource::unique_id;
use crate::reflect::VertexLayout;
use crate::{Draw, Error, Gpu, TargetFormats};

/// A wgpu pass or bundle, and what is known of it.
pub(super) type Pass<'a, 'e, E> = (&'a Gpu, &'a mut E, &'a TargetFormats, &'a mut PassState<'e>);

/// What is set in a render pass.
#[derive(Default)]
pub(super) struct PassState<'e> {
    pub recording: u64,
    /// The names of the pipelines so far, if the pass is timed.
    names: Option<&'e mut Vec<&'static str>>,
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
        names: Option<&'e mut Vec<&'static str>>,
        before: Option<&'e mut wgpu::CommandEncoder>,
        read_only_depth: Option<wgpu::Texture>,
    ) -> Self {
        Self {
            recording,
            names,
            before,
            read_only_depth,
            ..Self::default()
        }
    }

    /// Forgets what is set.
    pub fn reset(&mut self) {
        *self = Self::new(
            self.recording,
            self.names.take(),
            self.before.take(),
            self.read_only_depth.take(),
        );
    }

    pub fn note(&mut self, name: &'static str) {
        if let Some(names) = self.names.as_mut().filter(|names| !names.contains(&name)) {
            names.push(name);
        }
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
    /// Whether the shaders keep their tables and have no checks, for a pipeline whose groups the user sets.
    pub keeps_tables: bool,
    /// Whether each stage has an immediate of its own.
    pub is_apart: bool,
}

/// It is compiled with no lock held, so that the draws with other variants need not wait.
type Variant = Arc<OnceLock<Result<wgpu::RenderPipeline, Error>>>;

/// The untyped part of a [`RenderPipeline`](crate::RenderPipeline).
pub(super) struct Raster {
    pub gpu: Gpu,
    pub vertex: Program,
    pub fragment: Option<Program>,
    pub settings: Settings,
    /// With one immediate for both stages, which takes the least room.
    pub joint: Signature,
    /// With one for each, if both have one.
    apart: Option<Result<Signature, Error>>,
    /// Whether the immediates have differed, or are likely to. One variant then serves every draw.
    differs: AtomicBool,
    id: u64,
    /// A flat varying that OpenGL would take from the wrong vertex.
    late: Option<&'static str>,
    variants: Mutex<Vec<(TargetFormats, Shape, Variant)>>,
    #[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
    successor: crate::gpu::reload::Successor<Self>,
}

impl Raster {
    pub fn new(
        gpu: &Gpu,
        vertex: Program,
        fragment: Option<Program>,
        settings: Settings,
    ) -> Result<Self, Error> {
        let programs: Vec<&Program> = [&vertex].into_iter().chain(&fragment).collect();
        let joint = Signature::new(gpu, &programs, false)?;
        let sizes: Vec<_> = programs
            .iter()
            .map(|p| p.interface.immediate_bytes)
            .collect();
        let apart = matches!(sizes[..], [a, b] if a > 0 && b > 0)
            .then(|| Signature::new(gpu, &programs, true));
        let differs = matches!(apart, Some(Ok(_))) && sizes[0] != sizes[1];
        check_vertex_limits(gpu.limits(), &vertex)?;
        let has_corners = settings.primitive.topology != wgpu::PrimitiveTopology::PointList;
        let on_gl = gpu.gl().zip(fragment.as_ref()).filter(|_| has_corners);
        let late = on_gl.and_then(|(gl, fragment)| gl.late_varying(gpu, &vertex, fragment));
        Ok(Self {
            gpu: gpu.clone(),
            id: unique_id(),
            late,
            differs: differs.into(),
            vertex,
            fragment,
            settings,
            joint,
            apart,
            variants: Mutex::default(),
            #[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
            successor: Default::default(),
        })
    }

    /// This pipeline with the latest edits of its shaders, if they have any.
    #[inline]
    pub fn edited(&self) -> Option<Arc<Self>> {
        #[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
        return self.successor.get(
            &self.gpu,
            &self.vertex,
            self.fragment.as_ref(),
            |vertex, fragment| {
                let edited = Self::new(&self.gpu, vertex, fragment, self.settings.clone())?;
                // What draws today has to draw with the edit too.
                let variants = lock(&self.variants).clone();
                for (formats, shape, _) in &variants {
                    edited.variant(formats, shape)?;
                }
                Ok(edited)
            },
        );
        #[cfg(not(all(feature = "hot-reload", not(target_family = "wasm"))))]
        None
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
        let variant = match variants.iter().find(|v| (&v.0, &v.1) == (formats, shape)) {
            Some((.., known)) => Arc::clone(known),
            None => Arc::clone(
                &variants
                    .push_mut((formats.clone(), shape.clone(), Variant::default()))
                    .2,
            ),
        };
        drop(variants);
        let compiled = variant.get_or_init(|| self.compile(formats, shape)).clone();
        // Memory may not run out the next time.
        compiled.inspect_err(|_| lock(&self.variants).retain(|v| !Arc::ptr_eq(&v.2, &variant)))
    }

    #[inline]
    pub fn signature(&self, is_apart: bool) -> Result<&Signature, Error> {
        match &self.apart {
            Some(apart) if is_apart => apart.as_ref().map_err(Error::clone),
            _ => Ok(&self.joint),
        }
    }

    /// That of a draw from these buffers, as far as it can be told beforehand.
    pub fn likely_shape(&self, vertices: &[Vertices<'_>], draw: &Draw<'_>) -> Shape {
        let unpacked = vertices
            .iter()
            .enumerate()
            .map(|(slot, v)| u64::from(!v.packed) << slot);
        let is_strip = self.settings.primitive.topology.is_strip();
        Shape {
            unpacked: unpacked.sum(),
            strip_index_format: draw.indices.filter(|_| is_strip).map(|(_, format)| format),
            is_apart: self.differs.load(Ordering::Relaxed),
            ..Shape::default()
        }
    }

    /// Whether the stages need an immediate each, given these two.
    #[inline]
    fn parts(&self, a: &[u8], b: &[u8]) -> bool {
        let Some(apart) = &self.apart else {
            return false;
        };
        let differs =
            self.differs.load(Ordering::Relaxed) || !(a.starts_with(b) || b.starts_with(a));
        if differs && apart.is_ok() {
            self.differs.store(true, Ordering::Relaxed);
        }
        differs
    }

    /// [`Self::encode`] for a pass. It is not generic, so that it is not compiled in the user's crate.
    pub fn draw(
        &self,
        pass: Pass<'_, '_, wgpu::RenderPass<'_>>,
        stages: [&Arguments<'_>; 2],
        draw: &Draw<'_>,
    ) -> Result<(), Error> {
        self.edited()
            .as_deref()
            .unwrap_or(self)
            .encode(pass, stages, draw)
    }

    #[inline]
    pub fn encode<E: Encoder>(
        &self,
        (gpu, pass, formats, state): Pass<'_, '_, E>,
        stages: [&Arguments<'_>; 2],
        draw: &Draw<'_>,
    ) -> Result<(), Error> {
        for &[a, b] in &self.joint.common {
            if !stages[0].groups[a].is(&stages[1].groups[b]) {
                return Err(self.disagreement(a));
            }
        }
        let [a, b] = stages.map(|stage| stage.immediate);
        let is_apart = self.parts(a, b);
        let signature = self.signature(is_apart)?;
        let mut block;
        let immediate = if is_apart {
            let start = signature.hidden.immediates.fragment as usize;
            block = [0; Immediates::CAPACITY];
            block[..a.len()].copy_from_slice(a);
            block[start..][..b.len()].copy_from_slice(b);
            &block[..start + b.len()]
        } else if a.len() < b.len() {
            b
        } else {
            a
        };
        let given = Given {
            signature,
            stages: &stages,
            immediate,
        };
        let stand_ins = StandIns::new(gpu, &given, state.read_only_depth.as_ref())?;
        stand_ins.check_unwritten(gpu)?;
        stand_ins.fill(gpu, state.before.as_deref_mut())?;
        let set = |number, group: &_, offsets: &_| pass.group(number, group, offsets);
        let mut shape = Shape {
            surplus: state
                .binder
                .bind((gpu, state.recording), &given, &stand_ins, set)?,
            is_apart,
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
                buffer.check_usage(wgpu::BufferUsages::VERTEX, "hold vertices")?;
                pass.vertices(slot as u32, buffer.slice());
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
            pass.indices(list.buffer.slice(..), wgpu::IndexFormat::Uint32);
            (*range, state.indices, shape.is_relisted) = (0..list.len, 0, topology.is_strip());
        } else if let Some((buffer, format)) = draw.indices {
            shape.strip_index_format = topology.is_strip().then_some(format);
            if state.indices != buffer.resource.id {
                buffer.enlist(gpu, state.recording, false)?;
                buffer.check_usage(wgpu::BufferUsages::INDEX, "hold indices")?;
                pass.indices(buffer.slice(), format);
                state.indices = buffer.resource.id;
            }
        }
        if state.pipeline.0 != self.id || state.pipeline.1 != shape {
            gpu.check_owns(&self.gpu, format_args!("the pipeline of `{}`", self.name()))?;
            pass.pipeline(&self.variant(formats, &shape)?);
            state.note(self.name());
            state.pipeline = (self.id, shape);
        }
        if signature.hidden.immediates.native_size() > 0 {
            pass.immediates(immediate);
        }
        if let Some(arguments) = draw.indirect {
            let draws = indirect(gpu, state.recording, arguments, draw)?;
            return if draws.range.is_empty() {
                Ok(())
            } else {
                pass.indirect(&draws)
            };
        }
        let (range, instances) = ranges.unwrap_or_default();
        match draw.indices {
            _ if range.is_empty() || instances.is_empty() => {}
            Some(_) => pass.indexed(range, draw.base_vertex, instances),
            None if list.is_some() => pass.indexed(range, 0, instances),
            None => pass.direct(range, instances),
        }
        Ok(())
    }

    #[cold]
    fn disagreement(&self, position: usize) -> Error {
        let group = self.vertex.interface.groups[position];
        let names: Vec<_> = group.bindings.iter().map(|binding| binding.name).collect();
        let about = group.path.map_or_else(|| names.join(", "), str::to_owned);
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
        if draw.count.is_some() {
            return Err(Error::invalid(
                "only an indirect draw takes a `count` from a buffer",
            ));
        }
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

fn indirect<'a>(
    gpu: &Gpu,
    recording: u64,
    arguments: &'a RawBuffer,
    draw: &Draw<'a>,
) -> Result<Indirect<'a>, Error> {
    if draw.instances.is_some() || draw.base_vertex != 0 {
        return Err(Error::invalid(
            "an indirect draw takes its instances and its base vertex from its buffer",
        ));
    }
    arguments.enlist_indirect(gpu, recording)?;
    if let Some(count) = draw.count {
        gpu.require(
            wgpu::Features::MULTI_DRAW_INDIRECT_COUNT,
            format_args!("`Draw::count`"),
        )?;
        count.enlist_indirect(gpu, recording)?;
    }
    Ok(Indirect {
        arguments,
        range: resolve(&draw.range, Some(arguments))?.unwrap_or_default(),
        is_indexed: draw.indices.is_some(),
        count: draw.count,
    })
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
