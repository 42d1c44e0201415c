//! Submits work, and keeps the host from running so far ahead that memory grows.

use super::device::lock;
use crate::{Error, Gpu};

/// The memory that one submission, and one write apart from its data, is taken to hold until the
/// GPU is done with it.
const SUBMISSION_COST: u64 = 256 << 10;
const WRITE_COST: u64 = 16 << 10;
/// The host may be two of these windows ahead of the GPU.
const WINDOW: u64 = 32 << 20;

/// The number of a submission. WebGPU in a browser gives none.
pub(super) type Submission = Option<wgpu::SubmissionIndex>;

/// An account of the work in flight.
#[derive(Default)]
pub(super) struct Flow {
    /// The cost of the writes that wait for the next submission.
    staged: u64,
    /// The cost of the submissions since `checkpoint`.
    submitted: u64,
    checkpoint: Submission,
}

impl Gpu {
    pub(super) fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        let descriptor = wgpu::CommandEncoderDescriptor { label: Some(label) };
        self.device().create_command_encoder(&descriptor)
    }

    /// Submits the staged writes and `encoder`. If `encoder` holds a mistake, none of it runs.
    pub(super) fn send(&self, encoder: Option<wgpu::CommandEncoder>) -> Result<Submission, Error> {
        let commands = || encoder.map(wgpu::CommandEncoder::finish);
        let submission = self.catch(|| Ok(super::version::submit(self.queue(), commands())))?;
        if submission.is_none() && !self.shared.is_browser {
            return Err(Error::DeviceLost);
        }
        let mut flow = lock(&self.shared.flow);
        flow.submitted += SUBMISSION_COST + std::mem::take(&mut flow.staged);
        if flow.submitted >= WINDOW {
            flow.submitted = 0;
            let earlier = std::mem::replace(&mut flow.checkpoint, submission.clone());
            drop(flow);
            // A page cannot block; there, animation frames or `wait_async` set the pace.
            if earlier.is_some() {
                #[cfg(not(target_family = "wasm"))]
                self.block_until(earlier)?;
            }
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
}
