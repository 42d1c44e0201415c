//! Submits work, and keeps the host from running so far ahead that memory grows.

use super::device::lock;
use super::readback::Signal;
use crate::{Error, Gpu};

/// The memory that one submission, and one write apart from its data, is taken to hold until the
/// GPU is done with it.
const SUBMISSION_COST: u64 = 256 << 10;
const WRITE_COST: u64 = 16 << 10;
/// The host may be two of these windows ahead of the GPU.
const WINDOW: u64 = 32 << 20;

/// An account of the work in flight.
#[derive(Default)]
pub(super) struct Flow {
    /// The cost of the writes that wait for the next submission.
    staged: u64,
    /// The cost of the submissions since `checkpoint`.
    submitted: u64,
    checkpoint: Option<wgpu::SubmissionIndex>,
}

impl Gpu {
    /// Blocks until the GPU has finished all that was submitted.
    ///
    /// # Errors
    /// If the device is lost.
    #[cfg(not(target_family = "wasm"))]
    pub fn wait(&self) -> Result<(), Error> {
        self.block_until(self.send(None)?)
    }

    /// [`Gpu::wait`] for a program that cannot block.
    ///
    /// # Errors
    /// If the device is lost.
    pub fn wait_async(&self) -> impl Future<Output = Result<(), Error>> + use<> {
        let started = self.send(None).map(|submission| {
            let signal = Signal::default();
            let done = signal.clone();
            self.queue().on_submitted_work_done(move || done.set(true));
            signal.driven(self, submission)
        });
        async { started?.await }
    }

    pub(super) fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        let descriptor = wgpu::CommandEncoderDescriptor { label: Some(label) };
        self.device().create_command_encoder(&descriptor)
    }

    /// Submits the staged writes and `encoder`. If `encoder` holds a mistake, none of it runs.
    pub(super) fn send(
        &self,
        encoder: Option<wgpu::CommandEncoder>,
    ) -> Result<wgpu::SubmissionIndex, Error> {
        let commands = || encoder.map(wgpu::CommandEncoder::finish);
        let submission = self.catch(|| Ok(self.queue().submit(commands())))?;
        let submission = submission.ok_or(Error::DeviceLost)?;
        let mut flow = lock(&self.shared.flow);
        flow.submitted += SUBMISSION_COST + std::mem::take(&mut flow.staged);
        if flow.submitted >= WINDOW {
            flow.submitted = 0;
            let earlier = flow.checkpoint.replace(submission.clone());
            drop(flow);
            earlier.map_or(Ok(()), |earlier| self.block_until(earlier))?;
        }
        Ok(submission)
    }

    /// Accounts for a write of `bytes` that is about to be staged.
    pub(super) fn stage(&self, bytes: u64) -> Result<(), Error> {
        if lock(&self.shared.flow).staged > 4 * WINDOW {
            self.send(None)?;
        }
        lock(&self.shared.flow).staged += WRITE_COST + bytes;
        Ok(())
    }

    /// Waits for `submission` and runs the callbacks that are due. A browser returns at once.
    pub(super) fn block_until(&self, submission: wgpu::SubmissionIndex) -> Result<(), Error> {
        let wait = wgpu::PollType::Wait {
            submission_index: Some(submission),
            timeout: None,
        };
        // wgpu panics if the device is lost during the wait.
        let poll = std::panic::AssertUnwindSafe(|| self.device().poll(wait));
        let outcome = std::panic::catch_unwind(poll);
        self.check_alive()?;
        match outcome {
            Ok(Ok(_) | Err(wgpu::PollError::CantWait)) => Ok(()),
            Ok(Err(error)) => Err(Error::invalid(error.to_string())),
            Err(panic) => std::panic::resume_unwind(panic),
        }
    }
}
