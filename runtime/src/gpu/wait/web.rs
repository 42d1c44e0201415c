//! Waiting for a device in a browser, where nothing may block.

use web_sys::wasm_bindgen::JsCast;
use web_sys::wasm_bindgen::closure::Closure;

use crate::gpu::queue::Submission;
use crate::gpu::signal::{Signal, signal};
use crate::{Error, Gpu};

impl Gpu {
    /// Ends when the latest submission has, which with one thread is this one.
    pub(in crate::gpu) fn finished(
        &self,
        submission: Submission,
    ) -> impl Future<Output = Result<(), Error>> + use<> {
        let (sender, done) = signal();
        self.queue().on_submitted_work_done(|| sender.send(()));
        let gpu = self.clone();
        async move {
            gpu.callback(submission, done).await?;
            gpu.check_alive()
        }
    }

    /// What a callback sends that is due once a submission has ended.
    pub(in crate::gpu) async fn callback<T>(
        &self,
        _: Submission,
        signal: Signal<T>,
    ) -> Result<Option<T>, Error> {
        // WebGL runs callbacks only when it is polled, and finishes work only between tasks.
        while !self.shared.is_browser && !signal.is_ready() {
            next_task().await;
            self.check_alive()?;
            let polled = self.device().poll(wgpu::PollType::Poll);
            polled.map_err(|error| Error::invalid(error.to_string()))?;
        }
        Ok(signal.await)
    }
}

/// Lets the browser's event loop run.
fn next_task() -> Signal<()> {
    let (sender, elapsed) = signal();
    let wake = Closure::once_into_js(|| sender.send(()));
    // A worker's global object has the same method as a window's.
    let global: web_sys::Window = web_sys::js_sys::global().unchecked_into();
    global
        .set_timeout_with_callback(wake.unchecked_ref())
        .expect("`setTimeout` accepts any function");
    elapsed
}
