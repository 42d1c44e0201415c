//! Where OpenGL puts primitives together differently, a draw is given a list of indices of our own.
//!
//! OpenGL ES takes a flat varying from the last vertex of a primitive and not from the first. And
//! where OpenGL ends a strip at the largest index at all, it ends a list there too.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use wgpu::{IndexFormat, PrimitiveTopology as Topology};

use super::{Gl, context};
use crate::gpu::buffer::RawBuffer;
use crate::gpu::device::lock;
use crate::gpu::program::Program;
use crate::gpu::resource::unique_id;
use crate::{Error, Gpu};

/// Whether the driver has been told to restart. Devices may share a context, so this holds for
/// the process.
static RESTARTS: AtomicBool = AtomicBool::new(false);

/// It always restarts.
const IS_WEBGL: bool = cfg!(target_family = "wasm");

/// What the host knows of the contents of an index buffer.
pub(in crate::gpu) struct KnownIndices(Mutex<Known>);

struct Known {
    /// Changes with the contents.
    id: u64,
    /// `None` after a change that may or may not have happened yet.
    bytes: Option<Vec<u8>>,
    size: usize,
    stride: usize,
    may_have_largest: bool,
}

impl KnownIndices {
    /// `len` zeros of `stride` bytes each.
    pub fn new(len: usize, stride: usize) -> Self {
        Self(Mutex::new(Known {
            id: unique_id(),
            bytes: Some(vec![0; len * stride]),
            size: len * stride,
            stride,
            may_have_largest: false,
        }))
    }

    /// What is known of `old` with zeros after it, `len` indices in all.
    pub fn grown(old: Option<&Self>, len: usize, stride: usize) -> Self {
        let new = Self::new(len, stride);
        let old = old.map(|old| lock(&old.0));
        match old.as_ref().and_then(|old| old.bytes.clone()) {
            Some(bytes) => new.write(0, bytes),
            None => new.forget(old.is_none_or(|old| old.may_have_largest)),
        }
        new
    }

    /// Notes a write that precedes the next submission.
    pub fn write(&self, offset: usize, new: Vec<u8>) {
        let known = &mut *lock(&self.0);
        let has_largest = new
            .chunks(known.stride)
            .any(|index| index.iter().all(|&b| b == u8::MAX));
        known.id = unique_id();
        if new.len() == known.size {
            (known.bytes, known.may_have_largest) = (Some(new), has_largest);
            return;
        }
        known.may_have_largest |= has_largest;
        if let Some(bytes) = &mut known.bytes {
            bytes[offset..][..new.len()].copy_from_slice(&new);
        }
    }

    /// Notes a change by a command, which may bring in the largest index.
    pub fn forget(&self, brings_largest: bool) {
        let known = &mut *lock(&self.0);
        known.bytes = None;
        known.may_have_largest |= brings_largest;
    }

    pub fn may_have_largest(&self) -> bool {
        lock(&self.0).may_have_largest
    }
}

/// The lists that were made lately, and their size in bytes.
#[derive(Default)]
pub(super) struct Lists(HashMap<(u64, Range<u32>, Topology, bool), List>, u64);

/// `u32` indices of whole primitives.
#[derive(Clone)]
pub(in crate::gpu) struct List {
    pub buffer: wgpu::Buffer,
    pub len: u32,
}

impl Gl {
    /// The name of a flat varying that `fragment` could get from another vertex than WebGPU gives it.
    pub fn late_varying(
        &self,
        gpu: &Gpu,
        vertex: &Program,
        fragment: &Program,
    ) -> Option<&'static str> {
        let is_late =
            |ty: &str| !self.first_provokes && ty.contains("flat") && !ty.contains("either");
        let mut late = fragment.compiled.varyings.iter().filter(|v| is_late(v.2));
        late.find(|v| may_differ(gpu, vertex, v.1)).map(|v| v.0)
    }

    /// The list to draw in place of `range`, if OpenGL would get that wrong. An indirect draw has no
    /// `range`, and `late` is from [`Self::late_varying`].
    pub fn relist(
        &self,
        gpu: &Gpu,
        (topology, late): (Topology, Option<&str>),
        indices: Option<(&RawBuffer, IndexFormat)>,
        range: Option<Range<u32>>,
    ) -> Result<Option<List>, Error> {
        let known = indices.map(|(buffer, _)| buffer.known_indices.as_deref());
        let has_largest = known.flatten().map(KnownIndices::may_have_largest);
        let is_short = indices.is_some_and(|(_, format)| format == IndexFormat::Uint16);
        let misses_end = topology.is_strip()
            && known.is_some()
            && has_largest != Some(false)
            && !self.restart(gpu);
        let may_end = !topology.is_strip() && is_short && has_largest == Some(true);
        if late.is_none() && !misses_end && !may_end {
            return Ok(None);
        }
        let known = known.map(|known| known.map(|known| lock(&known.0)));
        let source = match &known {
            None => Some((0, None)),
            Some(known) => known
                .as_ref()
                .and_then(|k| Some((k.id, Some((k.bytes.as_ref()?, k.stride))))),
        };
        let Some(((id, bytes), range)) = source.zip(range) else {
            let (fault, remedy) = match late {
                Some(name) => (
                    format!("takes the flat varying `{name}` from the last vertex of a primitive"),
                    "mark it `#[interpolate(flat, either)]` if any vertex will do",
                ),
                None if misses_end => (
                    "does not end a strip at the largest index".to_owned(),
                    "draw a list",
                ),
                None if IS_WEBGL || RESTARTS.load(Ordering::Relaxed) => (
                    "ends a list at the index 65535".to_owned(),
                    "use `u32` indices",
                ),
                None => return Ok(None),
            };
            return Err(gpu.unsupported(format!(
                "{fault}, which is made up for only in a direct draw whose indices, if it has any, \
                 come from `Gpu::indices` or `Buffer::write`; {remedy}"
            )));
        };
        let key = (id, range.clone(), topology, late.is_some());
        if let Some(list) = lock(&self.lists).0.get(&key) {
            return Ok(Some(list.clone()));
        }
        let index = |at: u32| {
            let Some((bytes, stride)) = bytes else {
                return Some(at);
            };
            let bytes = &bytes[at as usize * stride..][..stride];
            let ends = topology.is_strip() && bytes.iter().all(|&byte| byte == u8::MAX);
            (!ends).then(|| {
                bytes
                    .iter()
                    .rfold(0, |index, &byte| index << 8 | u32::from(byte))
            })
        };
        // A strip has up to three indices for each vertex.
        let most = 4 * range.len() as u64 * if topology.is_strip() { 3 } else { 1 };
        Error::check_limit("max_buffer_size", most, gpu.limits().max_buffer_size)?;
        let list = primitives(
            &range.map(index).collect::<Vec<_>>(),
            topology,
            late.is_some(),
        );
        drop(known);
        self.keep(gpu, key, &list).map(Some)
    }

    fn keep(
        &self,
        gpu: &Gpu,
        key: (u64, Range<u32>, Topology, bool),
        indices: &[u32],
    ) -> Result<List, Error> {
        let (size, usage) = (
            size_of_val(indices) as u64,
            wgpu::BufferUsages::INDEX | wgpu::BufferUsages::COPY_DST,
        );
        let buffer = gpu.allocate("primitives", size.max(4), usage, false)?;
        gpu.stage(size)?;
        gpu.catch(|| {
            gpu.queue()
                .write_buffer(&buffer, 0, bytemuck::cast_slice(indices));
            Ok(())
        })?;
        let list = List {
            buffer,
            len: indices.len() as u32,
        };
        let lists = &mut *lock(&self.lists);
        if lists.1 > 64 << 20 {
            *lists = Lists::default();
        }
        lists.1 += size.max(16 << 10);
        lists.0.insert(key, list.clone());
        Ok(list)
    }

    /// Has the driver end strips at the largest index, if it can.
    fn restart(&self, gpu: &Gpu) -> bool {
        let enable = || {
            RESTARTS.store(true, Ordering::Relaxed);
            (self.is_es || self.version >= Some((4, 3)))
                && context::restart_strips(gpu.device()).is_some()
        };
        IS_WEBGL || *self.restarts.get_or_init(enable)
    }
}

/// The corners of each primitive of `indices`, where `None` ends a strip. With `first_last`, each is
/// turned so that its first corner comes last.
fn primitives(indices: &[Option<u32>], topology: Topology, first_last: bool) -> Vec<u32> {
    let corners = match topology {
        Topology::PointList => 1,
        Topology::LineList | Topology::LineStrip => 2,
        Topology::TriangleList | Topology::TriangleStrip => 3,
    };
    let mut list = Vec::new();
    for run in indices.split(Option::is_none) {
        let step = if topology.is_strip() { 1 } else { corners };
        for (number, primitive) in run.windows(corners).step_by(step).enumerate() {
            let start = list.len();
            list.extend(primitive.iter().flatten());
            // Every other triangle of a strip is wound the other way.
            if topology == Topology::TriangleStrip && number % 2 == 1 {
                list.swap(start + 1, start + 2);
            }
            list[start..].rotate_left(first_last.into());
        }
    }
    list
}

#[cfg(not(target_family = "wasm"))]
fn may_differ(gpu: &Gpu, vertex: &Program, location: u32) -> bool {
    let differs = || Ok(super::flat::depends_on_vertex(vertex, location));
    gpu.catch_compiling(differs).ok().flatten().unwrap_or(true)
}

/// wgpu lends its WGSL parser only to native programs.
#[cfg(target_family = "wasm")]
fn may_differ(_: &Gpu, _: &Program, _: u32) -> bool {
    true
}
