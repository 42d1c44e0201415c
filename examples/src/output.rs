//! Where a graphical example draws: to a window or to a PNG.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use ferroshade::format::Rgba8UnormSrgb;
use ferroshade::prelude::*;
use ferroshade::{Gpu, Target};
use image::{ColorType, ImageFormat};
use winit::event_loop::EventLoop;

use crate::{Args, Size, open_gpu, window};

const OPTIONS: &str = "
  --output FILE   Write a PNG and open no window, as happens when there is no display
  --size WxH      The size in pixels [default: 800x450]
  --frames N      Stop after N frames; a PNG shows the last";

/// Draws one frame to a target, at a time in seconds.
pub trait Painter: FnMut(&Target, f32) -> Result<(), ferroshade::Error> {}

impl<F: FnMut(&Target, f32) -> Result<(), ferroshade::Error>> Painter for F {}

/// The options that all graphical examples have.
pub struct Output {
    /// The title of the window, and the stem of the default file name.
    pub name: &'static str,
    /// The PNG to write instead of opening a window.
    pub file: Option<PathBuf>,
    /// The size of the PNG, or the first size of the window.
    pub size: [u32; 2],
    /// How many frames to draw. By default a PNG shows the first, and a window stays open.
    pub frames: Option<u32>,
}

impl Output {
    /// Reads the command line of an example that has no options of its own.
    pub fn from_args(name: &'static str, about: &str) -> Result<Self> {
        let mut args = Args::new(&format!("{about}\n{OPTIONS}"));
        let output = Self::take(name, &mut args)?;
        args.finish()?;
        Ok(output)
    }

    /// Takes `--output`, `--size` and `--frames` from the arguments.
    pub fn take(name: &'static str, args: &mut Args) -> Result<Self> {
        Ok(Self {
            name,
            file: args.path("--output")?,
            size: args.value("--size")?.map_or([800, 450], |Size(size)| size),
            frames: args.number("--frames", 1..=u32::MAX)?,
        })
    }

    /// Where a PNG goes.
    pub fn path(&self) -> PathBuf {
        self.file
            .clone()
            .unwrap_or_else(|| format!("{}.png", self.name).into())
    }

    /// Opens a device, hands it to `start`, and calls what that returns for each frame.
    pub fn show<P: Painter>(&self, start: impl FnOnce(Gpu) -> Result<P>) -> Result<()> {
        if self.file.is_none() {
            match EventLoop::new() {
                Ok(events) => return window::run(events, self, start),
                Err(_) => println!("There is no display, so this writes a PNG."),
            }
        }
        let gpu = open_gpu()?;
        let image = gpu.texture::<Rgba8UnormSrgb>(self.size)?;
        let mut paint = start(gpu)?;
        for frame in 0..self.frames.unwrap_or(1) {
            paint(image.target(), frame as f32 / 60.0)?;
        }
        save(&self.path(), self.size, &image.read()?)
    }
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
