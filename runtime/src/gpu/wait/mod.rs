//! Waits for the GPU. Each platform gives `Gpu` the same two methods, `finished` and `callback`.

#[cfg(not(target_family = "wasm"))]
mod native;
#[cfg(target_family = "wasm")]
mod web;

use crate::{Error, Gpu};

impl Gpu {
    /// [`Gpu::wait`] for a program that cannot block.
    ///
    /// # Errors
    /// If the device is lost.
    pub fn wait_async(&self) -> impl Future<Output = Result<(), Error>> + use<> {
        let started = self.send(None).map(|submission| self.finished(submission));
        async { started?.await }
    }
}
