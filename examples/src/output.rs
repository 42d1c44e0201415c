//! Where a graphical example draws: to a window, a page or a PNG.

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use ferroshade::prelude::Vec2f;
use ferroshade::{Gpu, Target};

use crate::{Args, Size, platform};

/// The help for the options that [`Output::take`] takes.
pub const OUTPUT_OPTIONS: &str = "
  --output FILE   Write a PNG and open no window, as happens when there is no display
  --size WxH      The size in pixels [default: 800x450]
  --frames N      Stop after N frames; a PNG shows the last";

/// Draws one frame to a target, at a time in seconds.
pub trait Painter: FnMut(&Target, f32) -> Result<(), ferroshade::Error> {}

impl<F: FnMut(&Target, f32) -> Result<(), ferroshade::Error>> Painter for F {}

/// The options that all graphical examples have.
#[derive(Clone)]
pub struct Output {
    /// The title of the window, and the stem of the default file name.
    pub name: &'static str,
    /// The PNG to write instead of opening a window.
    pub file: Option<PathBuf>,
    /// The size of the PNG, or the first size of the window.
    pub size: [u32; 2],
    /// How many frames to draw. By default a PNG shows the first, and a window stays open.
    pub frames: Option<u32>,
    /// Where the pointer was last seen in the window, in pixels from the top left corner.
    pub mouse: Rc<Cell<Vec2f>>,
}

impl Output {
    /// Reads the command line of an example that has no options of its own.
    pub fn from_args(name: &'static str, about: &str) -> Result<Self> {
        let mut args = Args::new(&format!("{about}\n{OUTPUT_OPTIONS}"));
        let output = Self::take(name, &mut args).and_then(|output| args.finish().map(|()| output));
        output.inspect_err(platform::report)
    }

    /// Takes `--output`, `--size` and `--frames` from the arguments.
    pub fn take(name: &'static str, args: &mut Args) -> Result<Self> {
        Ok(Self {
            name,
            file: args.path("--output")?,
            size: args.value("--size")?.map_or([800, 450], |Size(size)| size),
            frames: args.number("--frames", 1..=u32::MAX)?,
            mouse: Rc::default(),
        })
    }

    /// Where a PNG goes.
    pub fn path(&self) -> PathBuf {
        self.file
            .clone()
            .unwrap_or_else(|| format!("{}.png", self.name).into())
    }

    /// Opens a device, hands it to `start`, and calls what that returns for each frame.
    pub fn show<P: Painter + 'static>(
        &self,
        start: impl FnOnce(Gpu) -> Result<P> + 'static,
    ) -> Result<()> {
        platform::show(self, start)
    }
}
