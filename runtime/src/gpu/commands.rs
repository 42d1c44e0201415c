//! Records many commands for one submission.

use std::fmt;
use std::ops::{Range, RangeBounds};

use super::bind::Arguments;
use super::buffer::usage::Accepts;
use super::buffer::{RawBuffer, Staging};
use super::kernel::{Count, Kernel, PassState};
use super::render::Resolve;
use super::resource::Recording;
use super::texture::Region;
use super::timing::{Clock, Lap};
use crate::prelude::DispatchArgs;
use crate::{Buffer, ComputePipeline, ComputeShader, Data, Error, Gpu, Invocations, StorageBuffer};

/// Commands that run in the order in which they are recorded. [`Gpu::submit`] lends one.
///
/// Dispatches that follow each other share one compute pass.
pub struct Commands<'a> {
    pub(super) gpu: &'a Gpu,
    pub(super) recording: u64,
    compute: Option<(wgpu::ComputePass<'static>, PassState)>,
    encoder: &'a mut wgpu::CommandEncoder,
    /// The encoders that are submitted before `encoder`, if the recording may be split.
    earlier: Option<&'a mut Vec<wgpu::CommandEncoder>>,
    /// The copies that follow the latest render pass, each from the one to the other.
    due: Vec<(Region, Region)>,
    /// The occlusion queries of that pass.
    queries: Option<Resolve>,
    staging: Staging,
    clock: Option<&'a mut Clock>,
    label: &'static str,
}

/// What a render pass borrows from its commands.
pub(super) struct Loan<'a> {
    pub encoder: &'a mut wgpu::CommandEncoder,
    /// For what its draws turn out to need before it, if there can be such an encoder.
    pub before: Option<&'a mut wgpu::CommandEncoder>,
    pub queries: Option<&'a mut Resolve>,
    pub lap: Option<Lap<'a>>,
}

impl Gpu {
    /// Submits the commands that `record` records, and does not wait for them. If `record` or any of
    /// the commands fails, none of them runs.
    ///
    /// To keep memory bounded, this blocks when the GPU is some hundreds of submissions behind.
    ///
    /// ```
    /// # use ferroshade::{Gpu, prelude::*};
    /// #[shader]
    /// #[compute(workgroup_size(64))]
    /// fn add(#[builtin(global_invocation_index)] i: usize, #[uniform] step: &u32, #[storage] x: &mut [u32]) {
    ///     if i < x.len() {
    ///         x[i] += step;
    ///     }
    /// }
    ///
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// let (step, x) = (&gpu.uniform(&0)?, &mut gpu.storage(&[1, 2, 3])?);
    /// let pipeline = add::pipeline(&gpu)?;
    /// gpu.submit(|commands| {
    ///     for value in [10, 100] {
    ///         commands.write(step, &value)?;
    ///         commands.run(&pipeline, add::Bindings { step, x }, 3)?;
    ///     }
    ///     Ok(())
    /// })?;
    /// assert_eq!(x.read()?, [111, 112, 113]);
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// The error of `record`, or what wgpu finds wrong with the commands.
    pub fn submit<R>(
        &self,
        record: impl FnOnce(&mut Commands<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.submit_as("ferroshade", record)
    }

    /// Records commands into an encoder of your own, which you then submit.
    ///
    /// # Errors
    /// The error of `record`; the commands before it stay recorded. What only wgpu can see, it
    /// reports when the encoder finishes.
    pub fn record<R>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        record: impl FnOnce(&mut Commands<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.record_as("ferroshade", encoder, (None, None), record)
    }

    pub(super) fn submit_as<R>(
        &self,
        label: &'static str,
        record: impl FnOnce(&mut Commands<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let (mut earlier, mut encoder) = (Vec::new(), self.encoder(label));
        let splits = self.gl().map(|_| &mut earlier);
        let mut clock = Clock::take(self);
        let result = self.record_as(label, &mut encoder, (splits, clock.as_mut()), record);
        let result = result.and_then(|result| {
            match self.gl() {
                Some(gl) => gl.send(self, earlier.into_iter().chain([encoder]))?,
                None => _ = self.send(Some(encoder))?,
            }
            Ok(result)
        });
        if let Some(clock) = clock {
            clock.give_back(result.is_ok());
        }
        result
    }

    fn record_as<R>(
        &self,
        label: &'static str,
        encoder: &mut wgpu::CommandEncoder,
        (earlier, clock): (Option<&mut Vec<wgpu::CommandEncoder>>, Option<&mut Clock>),
        record: impl FnOnce(&mut Commands<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.check_alive()?;
        self.take_up_edits();
        let recording = Recording::begin();
        let mut commands = Commands {
            gpu: self,
            recording: recording.0,
            compute: None,
            encoder,
            earlier,
            due: Vec::new(),
            queries: None,
            staging: Staging::default(),
            clock,
            label,
        };
        let result = record(&mut commands);
        commands.encoder();
        commands.staging.finish(self, commands.encoder);
        self.flush_values()?;
        result
    }
}

impl Commands<'_> {
    /// Records what [`ComputePipeline::run`] submits.
    ///
    /// # Errors
    /// As for [`ComputePipeline::run`].
    #[inline]
    pub fn run<S: ComputeShader>(
        &mut self,
        pipeline: &ComputePipeline<S>,
        bindings: S::Bindings<'_>,
        invocations: impl Invocations,
    ) -> Result<(), Error> {
        pipeline.dispatch(self, &bindings, Count::Invocations(invocations.extent()?))
    }

    /// Records what [`ComputePipeline::run_indirect`] submits.
    ///
    /// # Errors
    /// As for [`ComputePipeline::run`].
    pub fn run_indirect<S: ComputeShader>(
        &mut self,
        pipeline: &ComputePipeline<S>,
        bindings: S::Bindings<'_>,
        workgroups: &StorageBuffer<DispatchArgs>,
    ) -> Result<(), Error> {
        pipeline.dispatch(self, &bindings, Count::Indirect(&workgroups.raw))
    }

    /// Replaces the contents of `buffer` for the commands after this one.
    ///
    /// # Errors
    /// If `data` has another length, an integer does not fit, or the buffer is another device's.
    pub fn write<T: ?Sized, D: ?Sized, U: Accepts<T, D>>(
        &mut self,
        buffer: &Buffer<T, U>,
        data: &D,
    ) -> Result<(), Error> {
        let raw = &buffer.raw;
        raw.enlist_copy(self.gpu, self.recording, true)?;
        let bytes = raw.all(U::count(data))?;
        raw.record_write(self.uploader(), bytes, &|output| U::upload(data, output))
    }

    /// Replaces the elements from `start` on for the commands after this one.
    ///
    /// # Errors
    /// As for [`Buffer::write_at`].
    pub fn write_at<T: Data, U>(
        &mut self,
        buffer: &Buffer<[T], U>,
        start: usize,
        values: &[T],
    ) -> Result<(), Error> {
        let raw = &buffer.raw;
        raw.enlist_copy(self.gpu, self.recording, true)?;
        let bytes = raw.part(start, values.len())?;
        raw.record_write(self.uploader(), bytes, &|output| output.elements(values))
    }

    /// Sets every byte of `buffer` to zero.
    ///
    /// # Errors
    /// If the buffer is another device's.
    pub fn zero<T: ?Sized, U>(&mut self, buffer: &Buffer<T, U>) -> Result<(), Error> {
        buffer.raw.enlist_copy(self.gpu, self.recording, true)?;
        let bytes = buffer.raw.all(buffer.len())?;
        buffer.raw.forget_indices(|| false);
        self.encoder()
            .clear_buffer(&buffer.raw.buffer, buffer.raw.offset, Some(bytes.end));
        Ok(())
    }

    /// Copies all of `source` to `target`.
    ///
    /// # Errors
    /// If they differ in length or in layout, or one is another device's.
    pub fn copy<T: ?Sized, S, U>(
        &mut self,
        source: &Buffer<T, S>,
        target: &mut Buffer<T, U>,
    ) -> Result<(), Error> {
        let bytes = target.raw.all(source.len())?;
        self.copy_bytes(&source.raw, 0, &target.raw, bytes)
    }

    /// Copies the elements in `range` of `source` to `target`, from `start` on.
    ///
    /// # Errors
    /// If a range does not lie within its buffer or starts at an odd two-byte element, the buffers
    /// differ in layout, or one is another device's.
    pub fn copy_range<T, S, U>(
        &mut self,
        source: &Buffer<[T], S>,
        range: impl RangeBounds<usize>,
        target: &mut Buffer<[T], U>,
        start: usize,
    ) -> Result<(), Error> {
        let range = source.raw.within(range)?;
        let bytes = target.raw.part(start, range.len())?;
        if bytes.is_empty() {
            return Ok(());
        }
        let from = source.raw.part(range.start, source.len() - range.start)?;
        self.copy_bytes(&source.raw, from.start, &target.raw, bytes)
    }

    /// The wgpu encoder, for commands of your own between these.
    pub fn raw(&mut self) -> &mut wgpu::CommandEncoder {
        // A debug group that they begin has to end in the same encoder.
        self.earlier = None;
        self.encoder()
    }

    /// Ends the pass that is open.
    pub(super) fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        self.compute = None;
        for (source, target) in self.due.drain(..) {
            source.copy_to(self.encoder, &target);
        }
        if let Some(queries) = self.queries.take() {
            queries.record(self.encoder);
        }
        self.encoder
    }

    fn uploader(&mut self) -> (&mut wgpu::CommandEncoder, &mut Staging) {
        self.encoder();
        (self.encoder, &mut self.staging)
    }

    /// Makes way for a render pass, which `copies` and the results of `queries` are to follow.
    pub(super) fn lend(
        &mut self,
        copies: Vec<(Region, Region)>,
        queries: Option<Resolve>,
    ) -> Result<Loan<'_>, Error> {
        self.encoder();
        let lap = self.clock.as_deref_mut().map(Clock::lap).transpose()?;
        (self.due, self.queries) = (copies, queries);
        let before = self.earlier.as_mut().and_then(|earlier| {
            earlier.push(std::mem::replace(
                self.encoder,
                self.gpu.encoder(self.label),
            ));
            earlier.last_mut()
        });
        Ok(Loan {
            encoder: self.encoder,
            before,
            queries: self.queries.as_mut(),
            lap,
        })
    }

    pub(super) fn dispatch(
        &mut self,
        kernel: &Kernel,
        arguments: &Arguments<'_>,
        count: Count<'_>,
    ) -> Result<(), Error> {
        let gpu = self.gpu;
        kernel.give(gpu, arguments, |given, stand_ins| {
            if !stand_ins.is_empty() {
                stand_ins.fill(gpu, Some(self.encoder()))?;
            }
            let (pass, state) = self.compute_pass(kernel.program.name())?;
            kernel.dispatch(gpu, (pass, state), (given, stand_ins), count)?;
            if !stand_ins.is_empty() {
                stand_ins.drain(gpu, self.encoder())?;
            }
            Ok(())
        })
    }

    fn copy_bytes(
        &mut self,
        source: &RawBuffer,
        from: u64,
        target: &RawBuffer,
        to: Range<u64>,
    ) -> Result<(), Error> {
        source.check_same_packing(target)?;
        source.enlist_copy(self.gpu, self.recording, false)?;
        target.enlist_copy(self.gpu, self.recording, true)?;
        let known = source.known_indices.as_ref();
        target.forget_indices(|| known.is_none_or(|known| known.may_have_largest()));
        let (size, from, to) = (
            to.end - to.start,
            source.offset + from,
            target.offset + to.start,
        );
        let (gpu, encoder) = (self.gpu, self.encoder());
        if source.buffer != target.buffer {
            encoder.copy_buffer_to_buffer(&source.buffer, from, &target.buffer, to, size);
            return Ok(());
        }
        // wgpu copies nothing within one buffer.
        let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        let between = gpu.allocate("copy", size, usage, false)?;
        encoder.copy_buffer_to_buffer(&source.buffer, from, &between, 0, size);
        encoder.copy_buffer_to_buffer(&between, 0, &target.buffer, to, size);
        Ok(())
    }

    /// The pass for a dispatch of the shader `name`. One that is timed has a pass to itself.
    #[inline]
    fn compute_pass(
        &mut self,
        name: &'static str,
    ) -> Result<&mut (wgpu::ComputePass<'static>, PassState), Error> {
        if self.compute.is_none() || self.clock.is_some() {
            self.encoder();
        }
        let lap = self.clock.as_deref_mut().map(Clock::lap).transpose()?;
        Ok(self.compute.get_or_insert_with(|| {
            let timestamp_writes = lap.map(|Lap { set, first, names }| {
                names.push(name);
                wgpu::ComputePassTimestampWrites {
                    query_set: set,
                    beginning_of_pass_write_index: Some(first),
                    end_of_pass_write_index: Some(first + 1),
                }
            });
            let label = Some(self.label);
            let pass = self
                .encoder
                .begin_compute_pass(&wgpu::ComputePassDescriptor {
                    label,
                    timestamp_writes,
                });
            (pass.forget_lifetime(), PassState::new(self.recording))
        }))
    }
}

impl fmt::Debug for Commands<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Commands").finish_non_exhaustive()
    }
}
