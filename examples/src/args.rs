//! The command line.

use std::convert::Infallible;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{Context, Result, anyhow, bail, ensure};

/// The arguments that have not been taken yet.
pub struct Args(pico_args::Arguments);

impl Args {
    /// Reads the command line. Given `--help`, it prints `help` and ends the program.
    pub fn new(help: &str) -> Self {
        let mut args = pico_args::Arguments::from_vec(crate::platform::arguments());
        if args.contains(["-h", "--help"]) {
            crate::platform::say(help);
            std::process::exit(0);
        }
        Self(args)
    }

    /// Whether the flag is given.
    pub fn flag(&mut self, name: &'static str) -> bool {
        self.0.contains(name)
    }

    /// The value of an option, if it is given.
    pub fn value<T: FromStr<Err: Display>>(&mut self, name: &'static str) -> Result<Option<T>> {
        self.0
            .opt_value_from_str(name)
            .map_err(|error| anyhow!("{name}: {error}"))
    }

    /// The value of an option that has to lie in `range`.
    pub fn number<T>(&mut self, name: &'static str, range: RangeInclusive<T>) -> Result<Option<T>>
    where
        T: FromStr<Err: Display> + Display + PartialOrd,
    {
        let value = self.value(name)?;
        let (low, high) = (range.start(), range.end());
        ensure!(
            value.iter().all(|value| range.contains(value)),
            "{name} must be from {low} to {high}"
        );
        Ok(value)
    }

    /// The value of an option that is a path, which need not be UTF-8.
    pub fn path(&mut self, name: &'static str) -> Result<Option<PathBuf>> {
        Ok(self
            .0
            .opt_value_from_os_str(name, |path| Ok::<_, Infallible>(path.into()))?)
    }

    /// Takes the name of a file, if one is left, and refuses whatever else is.
    pub fn finish_with_file(self) -> Result<Option<PathBuf>> {
        let mut rest = self.0.finish();
        let file = rest
            .iter()
            .position(|word| !word.as_encoded_bytes().starts_with(b"--"));
        let file = file.map(|position| rest.remove(position).into());
        Self(pico_args::Arguments::from_vec(rest))
            .finish()
            .map(|()| file)
    }

    /// Refuses whatever is left.
    pub fn finish(self) -> Result<()> {
        match self.0.finish().first() {
            Some(extra) => bail!("unexpected argument {extra:?}; try --help"),
            None => Ok(()),
        }
    }
}

/// A size in pixels, written as `800x450`.
#[derive(Clone, Copy)]
pub struct Size(pub [u32; 2]);

impl FromStr for Size {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let side = |text: &str| text.parse().ok().filter(|side| (1..=8192).contains(side));
        let (width, height) = text.split_once('x').unwrap_or_default();
        let size = side(width).zip(side(height)).map(|size| Self(size.into()));
        size.context("write a size as 800x450, with sides from 1 to 8192")
    }
}
