//! Waiting for a native device, which makes progress only when it is polled.

use std::time::Duration;

use crate::gpu::queue::Submission;
use crate::gpu::signal::{Signal, signal};
use crate::{Error, Gpu};

/// OpenGL holds its context during a wait, and wgpu panics in a thread that cannot get it for long.
const LONGEST_WAIT: Duration = Duration::from_millis(50);

impl Gpu {
    /// Blocks until the GPU has finished all that was submitted.
    ///
    /// # Errors
    /// If the device is lost, or a checked shader has panicked.
    pub fn wait(&self) -> Result<(), Error> {
        #[cfg(feature = "checked")]
        self.hear()?;
        self.block_until(self.send(None)?)
    }

    /// Waits for `submission` and runs the callbacks that are due.
    pub(in crate::gpu) fn block_until(&self, submission: Submission) -> Result<(), Error> {
        loop {
            let wait = wgpu::PollType::Wait {
                submission_index: submission.clone(),
                timeout: Some(LONGEST_WAIT),
            };
            // wgpu panics if the device is lost during the wait.
            let poll = std::panic::AssertUnwindSafe(|| self.device().poll(wait));
            let outcome = std::panic::catch_unwind(poll);
            self.check_alive()?;
            match outcome {
                Ok(Ok(_) | Err(wgpu::PollError::CantWait)) => return Ok(()),
                Ok(Err(wgpu::PollError::Timeout)) => {}
                Ok(Err(error)) => return Err(Error::invalid(error.to_string())),
                Err(panic) => std::panic::resume_unwind(panic),
            }
        }
    }

    /// Runs the callbacks that are due, without waiting.
    pub(in crate::gpu) fn progress(&self) {
        // As in a wait, wgpu may panic if the device is lost. The caller asks whether it is.
        let poll = std::panic::AssertUnwindSafe(|| self.device().poll(wgpu::PollType::Poll));
        if let Err(panic) = std::panic::catch_unwind(poll)
            && !self.is_lost()
        {
            std::panic::resume_unwind(panic);
        }
    }

    /// Ends when `submission` has. wgpu's own callback would not do: it belongs to the latest
    /// submission, which may be another thread's and which nobody may ever wait for.
    pub(in crate::gpu) fn finished(
        &self,
        submission: Submission,
    ) -> impl Future<Output = Result<(), Error>> + use<> {
        let (sender, outcome) = signal();
        let (gpu, awaited) = (self.clone(), submission.clone());
        let _ = std::thread::Builder::new().spawn(move || {
            let outcome = gpu.block_until(awaited);
            // The process may end once it is told, and a driver crashes if it is closed during that.
            drop(gpu);
            sender.send(outcome);
        });
        let gpu = self.clone();
        // With no outcome, the thread did not start or it panicked.
        async move { outcome.await.unwrap_or_else(|| gpu.block_until(submission)) }
    }

    /// What a callback sends that is due once `submission` has ended.
    pub(in crate::gpu) async fn callback<T>(
        &self,
        submission: Submission,
        signal: Signal<T>,
    ) -> Result<Option<T>, Error> {
        if !signal.is_ready() {
            self.finished(submission).await?;
        }
        Ok(signal.await)
    }
}
