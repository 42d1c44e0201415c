//! What the examples do in their own way outside a browser: they may block, print and write files.

use std::ffi::OsString;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use ferroshade::Gpu;
use ferroshade::format::Rgba8UnormSrgb;
use ferroshade::prelude::*;
use ferroshade::wgpu::Features;
use image::{ColorType, ImageFormat};
use winit::event_loop::EventLoop;
use winit::window::WindowAttributes;

use crate::window::App;
use crate::{Output, Painter, print_adapter, timing};

pub(crate) use pollster::block_on as complete;

pub(crate) fn arguments() -> Vec<OsString> {
    std::env::args_os().skip(1).collect()
}

pub(crate) fn say(line: &str) {
    println!("{line}");
}

/// `main` prints the error that it returns.
pub(crate) fn report(_: &anyhow::Error) {}

pub(crate) fn window_attributes() -> WindowAttributes {
    WindowAttributes::default()
}

/// Waits a while, for a window that is minimised or hidden, so that no display paces its loop.
pub(crate) fn idle() {
    std::thread::sleep(Duration::from_millis(50));
}

pub(crate) fn show<P: Painter>(
    output: &Output,
    start: impl FnOnce(Gpu) -> Result<P>,
) -> Result<()> {
    if output.file.is_none() {
        if let Ok(events) = EventLoop::with_user_event().build() {
            let mut app = App::new(&events, output, start);
            events.run_app(&mut app)?;
            return app.outcome;
        }
        println!("There is no display, so this writes a PNG.");
    }
    let gpu = open_gpu()?;
    let image = gpu.texture::<Rgba8UnormSrgb>(output.size)?;
    let (mut paint, last) = (start(gpu.clone())?, output.frames.unwrap_or(1) - 1);
    let mut draw = |frame| paint(image.target(), frame as f32 / 60.0);
    (0..last).try_for_each(&mut draw)?;
    time(&gpu, || draw(last))?;
    save(&output.path(), output.size, &image.read()?)
}

/// Opens the fastest adapter and prints its name.
pub fn open_gpu() -> Result<Gpu, ferroshade::Error> {
    Gpu::new().inspect(print_adapter)
}

/// As [`open_gpu`], for a device that lacks `features`.
pub fn open_gpu_without(features: Features) -> Result<Gpu, ferroshade::Error> {
    let gpu = Gpu::builder().without_features(features).build();
    gpu.inspect(print_adapter)
}

/// How long it takes to submit `work` and for the GPU to finish it. It prints the GPU's own times.
pub fn time(
    gpu: &Gpu,
    work: impl FnOnce() -> Result<(), ferroshade::Error>,
) -> Result<Duration, ferroshade::Error> {
    gpu.wait()?;
    let start = Instant::now();
    let timings = timing::timed(gpu, work)?;
    gpu.wait()?;
    let elapsed = start.elapsed();
    if let Some(timings) = timings {
        timing::print(&timings.wait()?);
    }
    Ok(elapsed)
}

/// Writes colours in linear light as an sRGB PNG, and prints its path.
pub fn save_linear(
    path: &Path,
    size: [u32; 2],
    colours: impl Iterator<Item = Vec3f>,
) -> Result<()> {
    let encode = |colour| pack4x8unorm(crate::srgb::encode(colour).extend(1.0)).to_le_bytes();
    save(path, size, &colours.map(encode).collect::<Vec<_>>())
}

fn save(path: &Path, [width, height]: [u32; 2], pixels: &[[u8; 4]]) -> Result<()> {
    let rgb: Vec<u8> = pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
    image::save_buffer_with_format(path, &rgb, width, height, ColorType::Rgb8, ImageFormat::Png)
        .with_context(|| format!("cannot write {}", path.display()))?;
    println!("Wrote {}", std::path::absolute(path)?.display());
    Ok(())
}
