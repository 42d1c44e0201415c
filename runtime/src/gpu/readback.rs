//! Brings bytes back from the GPU, blocking or not.

use std::sync::{Arc, Mutex};
use std::task::{Poll, Waker};

use super::device::lock;
use crate::{Error, Gpu};

/// Carries the outcome of a wgpu callback to a future.
#[derive(Clone, Default)]
pub(super) struct Signal(Arc<Mutex<(Option<bool>, Option<Waker>)>>);

impl Signal {
    pub fn set(&self, succeeded: bool) {
        let mut state = lock(&self.0);
        state.0.get_or_insert(succeeded);
        let waker = state.1.take();
        drop(state);
        waker.into_iter().for_each(Waker::wake);
    }

    /// The outcome, once something has polled the device.
    async fn outcome(self, gpu: Gpu) -> Result<(), Error> {
        let succeeded = std::future::poll_fn(|context| {
            let mut state = lock(&self.0);
            state.1 = Some(context.waker().clone());
            state.0.map_or(Poll::Pending, Poll::Ready)
        });
        if succeeded.await {
            return gpu.check_alive();
        }
        gpu.check_alive()?;
        Err(Error::invalid(
            "the GPU's results could not be read; in a browser, the console says why",
        ))
    }

    /// The outcome. A native device makes progress only when polled, so a thread waits for it.
    pub fn driven(
        self,
        gpu: &Gpu,
        submission: wgpu::SubmissionIndex,
    ) -> impl Future<Output = Result<(), Error>> + use<> {
        #[cfg(not(target_family = "wasm"))]
        {
            let (gpu, signal) = (gpu.clone(), self.clone());
            let drive = move || {
                if gpu.block_until(submission).is_err() {
                    signal.set(false);
                }
            };
            if std::thread::Builder::new().spawn(drive.clone()).is_err() {
                drive();
            }
        }
        #[cfg(target_family = "wasm")]
        drop(submission);
        self.outcome(gpu.clone())
    }
}

/// Turns the bytes that were read into the result.
pub(super) trait Decode<R>: FnOnce(&[u8]) -> Result<R, Error> {}

impl<R, F: FnOnce(&[u8]) -> Result<R, Error>> Decode<R> for F {}

/// A copy on its way to the host, and the function that will decode it.
pub(super) struct Readback<F> {
    gpu: Gpu,
    staging: wgpu::Buffer,
    submission: wgpu::SubmissionIndex,
    mapped: Signal,
    decode: F,
}

impl<R, F: FnOnce(&[u8]) -> Result<R, Error>> Readback<F> {
    /// Submits `copy`, which fills a buffer of `size` bytes.
    pub fn start(
        gpu: &Gpu,
        size: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
        decode: F,
    ) -> Result<Self, Error> {
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let staging = gpu.allocate("readback", size.max(4), usage, false)?;
        let mut encoder = gpu.encoder("readback");
        copy(&mut encoder, &staging);
        let submission = gpu.send(Some(encoder))?;
        let mapped = Signal::default();
        let signal = mapped.clone();
        staging.map_async(wgpu::MapMode::Read, .., move |r| signal.set(r.is_ok()));
        Ok(Self {
            gpu: gpu.clone(),
            staging,
            submission,
            mapped,
            decode,
        })
    }

    #[cfg(not(target_family = "wasm"))]
    pub fn wait(self) -> Result<R, Error> {
        self.gpu.block_until(self.submission)?;
        // Another thread's poll may have taken the callback, and not yet have run it.
        pollster::block_on(self.mapped.outcome(self.gpu))?;
        (self.decode)(&view(&self.staging)?)
    }

    /// The future for a readback that may have failed to start.
    pub async fn finish(started: Result<Self, Error>) -> Result<R, Error> {
        let this = started?;
        this.mapped.driven(&this.gpu, this.submission).await?;
        (this.decode)(&view(&this.staging)?)
    }
}

/// A buffer that was mapped is unmapped again only by the end of its device.
fn view(staging: &wgpu::Buffer) -> Result<wgpu::BufferView, Error> {
    staging.get_mapped_range(..).map_err(|_| Error::DeviceLost)
}
