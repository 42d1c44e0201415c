//! What the example programs in `src/bin` share: a command line, a window or a PNG to draw to,
//! and the shader code that several of them use.

mod args;
mod output;
pub mod scan;
pub mod srgb;
mod window;

pub use args::{Args, Size};
pub use output::{Output, Painter, save_linear};

use std::time::{Duration, Instant};

use anyhow::Result;
use ferroshade::Gpu;

/// Opens the fastest adapter and prints its name.
pub fn open_gpu() -> Result<Gpu, ferroshade::Error> {
    Gpu::new().inspect(print_adapter)
}

fn print_adapter(gpu: &Gpu) {
    let info = gpu.info();
    println!("Adapter: {} ({:?})", info.name, info.backend);
}

/// How long it takes to submit `work` and for the GPU to finish it.
pub fn time(gpu: &Gpu, work: impl FnOnce() -> Result<(), ferroshade::Error>) -> Result<Duration> {
    gpu.wait()?;
    let start = Instant::now();
    work()?;
    gpu.wait()?;
    Ok(start.elapsed())
}
