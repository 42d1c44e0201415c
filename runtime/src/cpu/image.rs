//! The input and the output of a fragment shader that runs over a grid.

use std::ops::Index;

use ferroshade_std::prelude::{Vec2f, Vec4f, vec2};

/// The pixel that a fragment shader is about to run for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pixel {
    /// The `position` built-in: the pixel's centre, counted from the top left, with z = 0 and w = 1.
    pub position: Vec4f,
    /// The centre as a fraction of the image's size: (0, 0) at the top left, (1, 1) at the bottom right.
    pub uv: Vec2f,
}

impl Pixel {
    pub(super) fn new([x, y]: [u32; 2], [width, height]: [u32; 2]) -> Self {
        let centre = vec2(x as f32, y as f32) + 0.5;
        Self {
            position: centre.extend(0.0).extend(1.0),
            uv: centre / vec2(width as f32, height as f32),
        }
    }
}

/// What a fragment shader returned for each pixel, or `None` where it discarded the fragment.
///
/// Index it with `[x, y]`, from the top left.
#[derive(Clone, Debug, PartialEq)]
pub struct Image<T> {
    pub(super) size: [u32; 2],
    pub(super) pixels: Vec<Option<T>>,
}

impl<T> Image<T> {
    /// The width and the height.
    #[must_use]
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Every pixel, row by row from the top.
    #[must_use]
    pub fn pixels(&self) -> &[Option<T>] {
        &self.pixels
    }

    /// Every pixel, row by row from the top, with `background` for those that were discarded.
    #[must_use]
    pub fn over(&self, background: T) -> Vec<T>
    where
        T: Clone,
    {
        let pixels = self.pixels.iter();
        pixels
            .map(|pixel| pixel.as_ref().unwrap_or(&background).clone())
            .collect()
    }

    pub(super) fn offset(&self, [x, y]: [u32; 2]) -> Option<usize> {
        let [width, height] = self.size;
        (x < width && y < height).then(|| y as usize * width as usize + x as usize)
    }
}

impl<T> Index<[u32; 2]> for Image<T> {
    type Output = Option<T>;

    #[track_caller]
    fn index(&self, pixel: [u32; 2]) -> &Option<T> {
        let Some(offset) = self.offset(pixel) else {
            panic!(
                "index out of bounds: the size is {:?} but the pixel is {pixel:?}",
                self.size
            )
        };
        &self.pixels[offset]
    }
}
