//! Brings bytes back from the GPU, blocking or not.

use super::queue::Submission;
use super::signal::{Signal, signal};
use crate::{Error, Gpu, Pending};

/// Turns the bytes that were read into the result.
pub(super) trait Decode<R>: FnOnce(&[u8]) -> Result<R, Error> {}

impl<R, F: FnOnce(&[u8]) -> Result<R, Error>> Decode<R> for F {}

/// A copy on its way to the host, and the function that will decode it.
pub(super) struct Readback<F> {
    gpu: Gpu,
    staging: wgpu::Buffer,
    submission: Submission,
    mapped: Signal<bool>,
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
        let (sender, mapped) = signal();
        gpu.catch(|| {
            staging.map_async(wgpu::MapMode::Read, .., move |r| sender.send(r.is_ok()));
            Ok(())
        })?;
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
        let mapped = pollster::block_on(self.mapped);
        #[cfg(feature = "checked")]
        if self.gpu.shared.log.get().is_some() {
            self.gpu.wait()?;
        }
        (self.decode)(&view(&self.gpu, &self.staging, mapped)?)
    }

    /// As [`Self::finish`], for a loop that asks now and then.
    pub fn pending(started: Result<Self, Error>) -> Pending<R>
    where
        F: wgpu::WasmNotSend + 'static,
        R: wgpu::WasmNotSend + 'static,
    {
        // Asking needs no thread, as waking a task does.
        #[cfg(not(target_family = "wasm"))]
        if let Ok(this) = &started {
            let (gpu, is_mapped) = (this.gpu.clone(), this.mapped.watcher());
            return Pending::new(Self::finish(started)).gated(move || {
                gpu.progress();
                is_mapped() || gpu.is_lost()
            });
        }
        Pending::new(Self::finish(started))
    }

    /// The future for a readback that may have failed to start.
    pub async fn finish(started: Result<Self, Error>) -> Result<R, Error> {
        let this = started?;
        let mapped = this.gpu.callback(this.submission, this.mapped).await?;
        // A browser may fail the read before it tells that the device is lost.
        let needs_wait = mapped != Some(true);
        #[cfg(feature = "checked")]
        let needs_wait = needs_wait || this.gpu.shared.log.get().is_some();
        if needs_wait {
            this.gpu.wait_async().await?;
        }
        let result = (this.decode)(&view(&this.gpu, &this.staging, mapped)?);
        // A browser would keep the memory until it collects garbage.
        this.staging.destroy();
        result
    }
}

fn view(
    gpu: &Gpu,
    staging: &wgpu::Buffer,
    mapped: Option<bool>,
) -> Result<wgpu::BufferView, Error> {
    gpu.check_alive()?;
    if mapped != Some(true) {
        return Err(Error::invalid(
            "the GPU's results could not be read; in a browser, the console says why",
        ));
    }
    // A buffer that was mapped is unmapped again only by the end of its device.
    staging.get_mapped_range(..).map_err(|_| Error::DeviceLost)
}
