//! Asks whether draws were visible.

use std::fmt;

use wgpu::BufferUsages;

use crate::gpu::readback::{Decode, Readback};
use crate::gpu::resource::Stamp;
use crate::{Error, Gpu, Pending};

/// Room for the answers to the [queries](crate::RenderPass::query) of one pass.
/// [`Commands::render_with_queries`](crate::Commands::render_with_queries) begins such a pass.
pub struct OcclusionQueries {
    gpu: Gpu,
    set: wgpu::QuerySet,
    /// Eight bytes for each.
    answers: wgpu::Buffer,
    stamp: Stamp,
}

/// The queries of a pass that is being recorded.
pub(in crate::gpu) struct Resolve {
    pub(super) set: wgpu::QuerySet,
    answers: wgpu::Buffer,
    pub(super) used: u32,
    pub(super) is_open: bool,
}

impl Gpu {
    /// Room for `count` occlusion queries in a pass.
    ///
    /// # Errors
    /// If `count` is 0 or over 4,096, or the device is lost; and in a browser.
    pub fn occlusion_queries(&self, count: u32) -> Result<OcclusionQueries, Error> {
        // wgpu does not give the set to a WebGPU pass, and WebGL has no answer by the end of one.
        if cfg!(target_family = "wasm") {
            return Err(self.unsupported(
                "has no occlusion queries in a browser, as wgpu offers it; cull in a shader",
            ));
        }
        if count == 0 {
            return Err(Error::invalid("a set of occlusion queries cannot be empty"));
        }
        Error::check_limit(
            "occlusion queries in a pass",
            count,
            wgpu::QUERY_SET_MAX_QUERIES,
        )?;
        let (label, ty) = ("OcclusionQueries", wgpu::QueryType::Occlusion);
        let descriptor = wgpu::QuerySetDescriptor {
            label: Some(label),
            ty,
            count,
        };
        let usage = BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        Ok(OcclusionQueries {
            gpu: self.clone(),
            set: self.catch(|| Ok(self.device().create_query_set(&descriptor)))?,
            answers: self.allocate(label, 8 * u64::from(count), usage, false)?,
            stamp: Stamp::default(),
        })
    }
}

impl OcclusionQueries {
    /// For each query of the latest pass that was submitted, whether any sample of its draws passed the
    /// depth and stencil tests. Those that the pass did not use are `false`.
    ///
    /// The result is an error if the device is lost, or inside the [`Gpu::submit`] of that pass.
    pub fn visible(&self) -> Pending<Vec<bool>> {
        Readback::pending(self.start())
    }

    fn start(&self) -> Result<Readback<impl Decode<Vec<bool>> + use<>>, Error> {
        self.stamp.check_can_read()?;
        let size = self.answers.size();
        let copy = |encoder: &mut wgpu::CommandEncoder, staging: &wgpu::Buffer| {
            encoder.copy_buffer_to_buffer(&self.answers, 0, staging, 0, size);
        };
        let decode =
            |bytes: &[u8]| Ok(bytes.chunks_exact(8).map(|count| count != [0; 8]).collect());
        Readback::start(&self.gpu, size, copy, decode)
    }

    pub(super) fn enlist(&self, gpu: &Gpu, recording: u64) -> Result<Resolve, Error> {
        gpu.check_owns(&self.gpu, format_args!("the set of occlusion queries"))?;
        self.stamp.mark(recording, true)?;
        let (set, answers) = (self.set.clone(), self.answers.clone());
        Ok(Resolve {
            set,
            answers,
            used: 0,
            is_open: false,
        })
    }
}

impl Resolve {
    /// The index of the next query.
    pub(super) fn begin(&mut self) -> Result<u32, Error> {
        if self.is_open {
            return Err(Error::invalid(
                "one occlusion query cannot begin inside another",
            ));
        }
        Error::check_limit(
            "occlusion queries in the set",
            self.used + 1,
            self.answers.size() / 8,
        )?;
        (self.used, self.is_open) = (self.used + 1, true);
        Ok(self.used - 1)
    }

    /// Records what follows the pass.
    pub fn record(self, encoder: &mut wgpu::CommandEncoder) {
        encoder.clear_buffer(&self.answers, 0, None);
        if self.used > 0 {
            encoder.resolve_query_set(&self.set, 0..self.used, &self.answers, 0);
        }
    }
}

impl fmt::Debug for OcclusionQueries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "OcclusionQueries({})", self.answers.size() / 8)
    }
}
