//! Shaders that print and panic on the GPU.

mod devices;
mod environment;
mod formats;
mod panics;

use ferroshade::{Error, Gpu};

/// A device with a log of its own, since a wait hears every shader of its device.
fn checked() -> Result<Gpu, Error> {
    // On OpenGL a long compilation would keep the shared context from other tests until wgpu gives up.
    if crate::support::is_gl() {
        return Gpu::new()?.checked();
    }
    let plain = crate::support::gpu();
    Gpu::from_device(plain.device().clone(), plain.queue().clone()).checked()
}

/// The texts that have been printed.
fn texts(gpu: &Gpu) -> Result<Vec<String>, Error> {
    let lines = gpu.take_printed().wait()?.lines;
    Ok(lines.into_iter().map(|line| line.text).collect())
}
