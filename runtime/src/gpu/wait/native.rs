//! Waiting for a native device, which makes progress only when it is polled.

use std::time::Duration;

use crate::gpu::queue::Submission;
use crate::gpu::signal::{Signal, signal};
use crate::gpu::version::cannot_wait;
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
            let error = self.poll(wait);
            if let Some(wgpu::PollError::WrongSubmissionIndex(..)) = error {
                // A lost device takes no submission, and wgpu 30 tells of the loss once it is idle.
                self.poll(wgpu::PollType::Wait {
                    submission_index: None,
                    timeout: Some(LONGEST_WAIT),
                });
            }
            self.check_alive()?;
            match error {
                Some(wgpu::PollError::Timeout) => {}
                Some(error) if !cannot_wait(&error) => {
                    return Err(Error::invalid(error.to_string()));
                }
                _ => return Ok(()),
            }
        }
    }

    /// wgpu panics if the device is lost during this. The caller asks whether it is.
    fn poll(&self, kind: wgpu::PollType) -> Option<wgpu::PollError> {
        let poll = std::panic::AssertUnwindSafe(|| self.device().poll(kind).err());
        std::panic::catch_unwind(poll).unwrap_or_else(|panic| {
            let says_lost = panic
                .downcast_ref::<String>()
                .is_some_and(|it| it.contains("is lost"));
            self.shared
                .lost
                .fetch_or(says_lost, std::sync::atomic::Ordering::Relaxed);
            if !self.is_lost() {
                std::panic::resume_unwind(panic);
            }
            None
        })
    }

    /// Runs the callbacks that are due, without waiting.
    pub(in crate::gpu) fn progress(&self) {
        self.poll(wgpu::PollType::Poll);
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
