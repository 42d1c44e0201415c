//! Records many commands for one submission.

use std::fmt;
use std::ops::{Range, RangeBounds};

use super::bind::Arguments;
use super::buffer::RawBuffer;
use super::buffer::usage::Accepts;
use super::kernel::{Count, Kernel, PassState};
use super::resource::Recording;
use super::texture::Region;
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
    label: &'static str,
}

impl Gpu {
    /// Submits the commands that `record` records, and does not wait for them. If `record` or any of
    /// the commands fails, none of them runs.
    ///
    /// To keep memory bounded, this blocks when the GPU is some hundreds of submissions behind.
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
        self.record_as("ferroshade", encoder, None, record)
    }

    pub(super) fn submit_as<R>(
        &self,
        label: &'static str,
        record: impl FnOnce(&mut Commands<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let (mut earlier, mut encoder) = (Vec::new(), self.encoder(label));
        let splits = self.gl().map(|_| &mut earlier);
        let result = self.record_as(label, &mut encoder, splits, record)?;
        match self.gl() {
            Some(gl) => gl.send(self, earlier.into_iter().chain([encoder]))?,
            None => _ = self.send(Some(encoder))?,
        }
        Ok(result)
    }

    fn record_as<R>(
        &self,
        label: &'static str,
        encoder: &mut wgpu::CommandEncoder,
        earlier: Option<&mut Vec<wgpu::CommandEncoder>>,
        record: impl FnOnce(&mut Commands<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.check_alive()?;
        let recording = Recording::begin();
        let mut commands = Commands {
            gpu: self,
            recording: recording.0,
            compute: None,
            encoder,
            earlier,
            due: Vec::new(),
            label,
        };
        let result = record(&mut commands);
        commands.encoder();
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
        raw.enlist(self.gpu, self.recording, true)?;
        let bytes = raw.all(U::count(data))?;
        raw.record_write(self.encoder(), bytes, &|output| U::upload(data, output))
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
        raw.enlist(self.gpu, self.recording, true)?;
        let bytes = raw.part(start, values.len())?;
        raw.record_write(self.encoder(), bytes, &|output| output.elements(values))
    }

    /// Sets every byte of `buffer` to zero.
    ///
    /// # Errors
    /// If the buffer is another device's.
    pub fn zero<T: ?Sized, U>(&mut self, buffer: &Buffer<T, U>) -> Result<(), Error> {
        buffer.raw.enlist(self.gpu, self.recording, true)?;
        let bytes = buffer.raw.all(buffer.len())?;
        buffer.raw.forget_indices(|| false);
        self.encoder()
            .clear_buffer(&buffer.raw.buffer, 0, Some(bytes.end));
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
        self.encoder
    }

    /// The encoder for a render pass that `copies` are to follow, and if there can be one, an encoder
    /// for what its draws turn out to need before it.
    pub(super) fn render_encoders(
        &mut self,
        copies: Vec<(Region, Region)>,
    ) -> (&mut wgpu::CommandEncoder, Option<&mut wgpu::CommandEncoder>) {
        self.encoder();
        self.due = copies;
        let before = self.earlier.as_mut().and_then(|earlier| {
            earlier.push(std::mem::replace(
                self.encoder,
                self.gpu.encoder(self.label),
            ));
            earlier.last_mut()
        });
        (self.encoder, before)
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
            let (pass, state) = self.compute_pass();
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
        source.enlist(self.gpu, self.recording, false)?;
        target.enlist(self.gpu, self.recording, true)?;
        let known = source.known_indices.as_ref();
        target.forget_indices(|| known.is_none_or(|known| known.may_have_largest()));
        let size = to.end - to.start;
        self.encoder()
            .copy_buffer_to_buffer(&source.buffer, from, &target.buffer, to.start, size);
        Ok(())
    }

    #[inline]
    fn compute_pass(&mut self) -> &mut (wgpu::ComputePass<'static>, PassState) {
        if !self.due.is_empty() {
            self.encoder();
        }
        self.compute.get_or_insert_with(|| {
            let pass = self
                .encoder
                .begin_compute_pass(&wgpu::ComputePassDescriptor {
                    label: Some(self.label),
                    timestamp_writes: None,
                });
            (pass.forget_lifetime(), PassState::new(self.recording))
        })
    }
}

impl fmt::Debug for Commands<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Commands").finish_non_exhaustive()
    }
}
