//! The stand-in for `core`, on the GPU, against the real one under rustc.

#![allow(
    clippy::all,
    deprecated,
    for_loops_over_fallibles,
    reason = "every method is called, also where a better one exists"
)]

#[macro_use]
mod checks;
#[macro_use]
mod sweeps;
mod agree;

mod adapters;
mod arrays;
mod buffers;
mod clones;
mod consumers;
mod doubles;
mod floats;
mod half;
mod hashes;
mod integers;
mod options;
mod panics;
mod ranges;
mod slices;
mod text;
mod traits;
mod unchecked;
mod widths;
mod wrappers;
