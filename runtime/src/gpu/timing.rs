//! The time that the GPU spends on each dispatch and pass.

use std::cell::Cell;
use std::fmt;
use std::time::Duration;

use super::readback::Readback;
use crate::{Error, Gpu, Pending};

/// The passes that one query set has room for. Each has two timestamps of eight bytes.
const PASSES: usize = 64;
const SET_BYTES: u64 = 16 * PASSES as u64;

thread_local! {
    /// That of the innermost [`Gpu::timed`], while no recording has it.
    static CLOCK: Cell<Option<Clock>> = const { Cell::new(None) };
}

/// The time of one dispatch or render pass.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// The name of the compute shader, or those of the fragment shaders that the pass draws with,
    /// joined by ` + `. A depth pipeline gives its vertex shader's, and a pass with no draws `clear`.
    pub name: String,
    /// From its start to its end on the GPU, which may overlap with its neighbours.
    pub time: Duration,
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:.2?}", self.name, self.time)
    }
}

/// The passes that have been timed so far.
pub(super) struct Clock {
    gpu: Gpu,
    sets: Vec<wgpu::QuerySet>,
    /// The shaders of each.
    passes: Vec<Vec<&'static str>>,
    /// How many of them have been submitted.
    submitted: usize,
}

/// Where a pass puts its timestamps, and the names of its shaders.
pub(super) struct Lap<'a> {
    pub set: &'a wgpu::QuerySet,
    pub first: u32,
    pub names: &'a mut Vec<&'static str>,
}

impl Clock {
    /// Borrows this thread's clock for one submission to `gpu`, if that is being timed.
    #[inline]
    pub fn take(gpu: &Gpu) -> Option<Self> {
        let mut clock = CLOCK.take();
        let taken = clock.take_if(|clock| clock.gpu.device() == gpu.device());
        CLOCK.set(clock);
        taken
    }

    pub fn give_back(mut self, is_submitted: bool) {
        if is_submitted {
            self.submitted = self.passes.len();
        }
        self.passes.truncate(self.submitted);
        CLOCK.set(Some(self));
    }

    pub fn lap(&mut self) -> Result<Lap<'_>, Error> {
        let (set, within) = (self.passes.len() / PASSES, self.passes.len() % PASSES);
        if set == self.sets.len() {
            let descriptor = wgpu::QuerySetDescriptor {
                label: Some("timings"),
                ty: wgpu::QueryType::Timestamp,
                count: 2 * PASSES as u32,
            };
            let gpu = &self.gpu;
            self.sets
                .push(gpu.catch(|| Ok(gpu.device().create_query_set(&descriptor)))?);
        }
        Ok(Lap {
            set: &self.sets[set],
            first: 2 * within as u32,
            names: self.passes.push_mut(Vec::new()),
        })
    }

    fn read(self) -> Result<Pending<Vec<Timing>>, Error> {
        let Self {
            gpu, sets, passes, ..
        } = self;
        if passes.is_empty() {
            return Ok(Pending::done(Ok(Vec::new())));
        }
        let (count, period) = (passes.len(), f64::from(gpu.queue().get_timestamp_period()));
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        let size = 16 * count as u64;
        let resolved = gpu.allocate("timings", size, usage, false)?;
        let copy = |encoder: &mut wgpu::CommandEncoder, staging: &wgpu::Buffer| {
            for (at, (set, used)) in (0..).zip(sets.iter().zip(passes.chunks(PASSES))) {
                encoder.resolve_query_set(set, 0..2 * used.len() as u32, &resolved, at * SET_BYTES);
            }
            encoder.copy_buffer_to_buffer(&resolved, 0, staging, 0, size);
        };
        let names = passes.iter().map(|names| match names[..] {
            [] => "clear".to_owned(),
            _ => names.join(" + "),
        });
        let names: Vec<_> = names.collect();
        let decode = move |bytes: &[u8]| {
            let timings = names
                .into_iter()
                .zip(bytes.chunks_exact(16))
                .map(|(name, pair)| {
                    let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(pair);
                    let time =
                        Duration::from_nanos((end.saturating_sub(start) as f64 * period) as u64);
                    Timing { name, time }
                });
            Ok(timings.collect())
        };
        Ok(Readback::pending(Readback::start(&gpu, size, copy, decode)))
    }
}

/// Puts back the clock of an outer call, also after a panic.
struct Outer(Option<Clock>);

impl Drop for Outer {
    fn drop(&mut self) {
        CLOCK.set(self.0.take());
    }
}

impl Gpu {
    /// Calls `work`, and times each dispatch and render pass that it submits from this thread. It does
    /// not wait: the times arrive, in order, once the GPU is done.
    ///
    /// ```
    /// # use ferroshade::{Gpu, prelude::*};
    /// #[shader]
    /// #[compute(workgroup_size(1))]
    /// fn count(#[storage] total: &mut u32) {
    ///     *total += 1;
    /// }
    ///
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// let (pipeline, total) = (count::pipeline(&gpu)?, &mut gpu.storage(&0)?);
    /// let timings = gpu.timed(|| pipeline.run(count::Bindings { total }, 1))?;
    /// assert_eq!(timings.wait()?[0].name, "count");
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// That of `work`; or, before it is called, if the device lacks `TIMESTAMP_QUERY`.
    pub fn timed(
        &self,
        work: impl FnOnce() -> Result<(), Error>,
    ) -> Result<Pending<Vec<Timing>>, Error> {
        self.require(
            wgpu::Features::TIMESTAMP_QUERY,
            format_args!("`Gpu::timed`"),
        )?;
        let clock = Clock {
            gpu: self.clone(),
            sets: Vec::new(),
            passes: Vec::new(),
            submitted: 0,
        };
        let _outer = Outer(CLOCK.replace(Some(clock)));
        work()?;
        let lost = || Error::invalid("a submission panicked while it was being timed");
        CLOCK.take().ok_or_else(lost)?.read()
    }
}
