//! Runs a fragment shader over a grid of pixels, in 2×2 quads.

use std::cell::Cell;

use ferroshade_std::__private::neighbours::Space;

use super::memory::Memory;
use super::team::{Session, Team};
use super::variants::Walks;
use super::watch::Watch;
use super::{Failure, FailureKind, Image, Invocation, Options, Pixel};
use crate::Error;

/// The longest side at which every pixel's centre is an exact `f32`, with room to spare.
const MAX_SIDE: u32 = 1 << 16;

/// A running fragment shader.
pub struct Render {
    size: [u32; 2],
    session: Session,
}

/// The built-in values of one fragment. Each method is named after one.
pub struct Fragment {
    /// What the user's function for the other inputs is given.
    pub pixel: Pixel,
    lane: usize,
}

impl Render {
    /// Starts on an image of `size`, for a shader that has `&mut` storage if `writes`.
    pub fn new(size: [u32; 2], writes: bool, options: Options) -> Result<Self, Error> {
        let options = options.validate()?;
        if size.iter().any(|&side| side > MAX_SIDE) {
            let message = format!("the image's size is {size:?}; a side can be at most {MAX_SIDE}");
            return Err(Failure::new(FailureKind::Unsupported, message).into());
        }
        let session = Session::new(options, writes.then(|| Watch::new(options.checked)));
        Ok(Self { size, session })
    }

    /// Where storage buffers are shared.
    #[must_use]
    pub fn storage<'a>(&self) -> Memory<'a> {
        Memory::new(Space::Storage)
    }

    /// Runs every quad. Where one sticks out of the image, helpers fill it.
    pub fn run<T>(
        &self,
        walks: Walks<'_>,
        shader: &dyn Fn(&Fragment) -> T,
    ) -> Result<Image<T>, Error> {
        let size = self.size;
        let mut image = blank(size)?;
        let [columns, rows] = size.map(|side| side.div_ceil(2));
        let place =
            |quad: u32, lane: u32| [quad % columns * 2 + lane % 2, quad / columns * 2 + lane / 2];
        for quad in 0..columns * rows {
            let offsets = [0, 1, 2, 3].map(|lane| image.offset(place(quad, lane)));
            let results = [const { Cell::new(None) }; 4];
            let team = Team {
                index: quad,
                len: 4,
                subgroup_size: 4,
                walks,
                is_helper: &|lane| offsets[lane].is_none(),
                identify: &|quad, lane| {
                    let [x, y] = place(quad, lane);
                    Invocation::Fragment { x, y }
                },
                body: &|lane| {
                    let pixel = Pixel::new(place(quad, lane as u32), size);
                    results[lane].set(Some(shader(&Fragment { pixel, lane })));
                },
            };
            self.session.run(&team, &mut |lane| {
                if let Some(offset) = offsets[lane] {
                    image.pixels[offset] = results[lane].take();
                }
            })?;
        }
        Ok(image)
    }
}

fn blank<T>(size: [u32; 2]) -> Result<Image<T>, Failure> {
    let len = (size[0] as usize).saturating_mul(size[1] as usize);
    let mut pixels = Vec::new();
    pixels.try_reserve_exact(len).map_err(|error| {
        let message = format!("there is no room for an image of {size:?}: {error}");
        Failure::new(FailureKind::Unsupported, message)
    })?;
    pixels.resize_with(len, || None);
    Ok(Image { size, pixels })
}

impl Fragment {
    super::grid::builtins! { fragment;
        position: ferroshade_std::prelude::Vec4f = fragment.pixel.position;
        front_facing: bool = true;
        primitive_index: usize = 0;
        sample_index: usize = 0;
        sample_mask: usize = 1;
        subgroup_size: usize = 4;
        subgroup_invocation_id: usize = fragment.lane;
    }
}
