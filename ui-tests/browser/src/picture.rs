//! Comparing pictures, whose sizes and noise may differ.

use std::path::Path;

use image::RgbImage;

/// Reads a PNG.
pub fn open(path: impl AsRef<Path>) -> RgbImage {
    image::open(path).unwrap().into_rgb8()
}

/// A picture from the README's gallery.
pub fn gallery(name: &str) -> RgbImage {
    open(format!(
        "{}/../../docs/gallery/{name}.png",
        env!("CARGO_MANIFEST_DIR")
    ))
}

/// The mean of each channel in each cell of a grid with this many columns.
fn cells(image: &RgbImage, columns: u32) -> Vec<f32> {
    let side = image.width() / columns;
    assert_eq!((image.width() % columns, image.height() % side), (0, 0));
    let mut means = vec![0.0; (3 * columns * image.height() / side) as usize];
    for (x, y, pixel) in image.enumerate_pixels() {
        let cell = (y / side * columns + x / side) as usize;
        for (mean, channel) in means[3 * cell..].iter_mut().zip(pixel.0) {
            *mean += f32::from(channel) / (side * side) as f32;
        }
    }
    means
}

/// No cell may differ by more than `most` levels of 255, nor the mean cell by an eighth of that.
#[track_caller]
pub fn assert_alike(found: &RgbImage, expected: &RgbImage, columns: u32, most: f32) {
    let (found, expected) = (cells(found, columns), cells(expected, columns));
    assert_eq!(found.len(), expected.len());
    let errors: Vec<f32> = found
        .iter()
        .zip(expected)
        .map(|(a, b)| (a - b).abs())
        .collect();
    let worst = errors.iter().copied().fold(0.0, f32::max);
    let mean = errors.iter().sum::<f32>() / errors.len() as f32;
    println!("the worst cell differs by {worst}, the mean cell by {mean}");
    assert!(worst <= most && mean <= most / 8.0);
}
