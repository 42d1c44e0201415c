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
    /// If the device is lost, or a checked shader has panicked.
    pub fn wait_async(&self) -> impl Future<Output = Result<(), Error>> + use<> {
        #[cfg(feature = "checked")]
        let heard = self.hear_async();
        let started = self.send(None).map(|submission| self.finished(submission));
        async {
            started?.await?;
            #[cfg(feature = "checked")]
            heard.await?;
            Ok(())
        }
    }
}
