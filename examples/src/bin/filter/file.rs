//! Reads and writes images with their colour profiles.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Result, ensure};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageEncoder, ImageFormat, ImageReader};

use crate::profile::Profile;

/// With 8 bytes each, an image of this many pixels takes 1 GiB in every copy.
const MAX_PIXELS: u64 = 1 << 27;

/// Reads an image the right way up. One that is too large is refused before it is decoded.
pub fn load(path: &Path, max_side: u32) -> Result<(DynamicImage, Profile)> {
    let reader = ImageReader::open(path)?.with_guessed_format()?;
    let is_png = reader.format() == Some(ImageFormat::Png);
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    ensure!(
        width.max(height) <= max_side && u64::from(width) * u64::from(height) <= MAX_PIXELS,
        "{width}x{height} is too large: the most is {max_side} pixels a side and {MAX_PIXELS} in all"
    );
    let profile = match is_png {
        true => Profile::of_png(BufReader::new(File::open(path)?))?,
        false => Profile {
            icc: decoder.icc_profile()?,
            ..Profile::default()
        },
    };
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok((image, profile))
}

pub fn to_jpeg(image: &DynamicImage, profile: &Profile) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = JpegEncoder::new(&mut file);
    if let Some(icc) = profile.to_icc(image.color().has_color())? {
        encoder.set_icc_profile(icc)?;
    }
    image.write_with_encoder(encoder)?;
    Ok(file)
}

/// The `image` crate would write no description of the colours but an ICC profile.
pub fn to_png(image: &DynamicImage, profile: &Profile) -> Result<Vec<u8>> {
    let (colour, mut bytes) = (image.color(), image.as_bytes().to_vec());
    let mut info = png::Info::with_size(image.width(), image.height());
    info.color_type = match (colour.has_color(), colour.has_alpha()) {
        (false, false) => png::ColorType::Grayscale,
        (false, true) => png::ColorType::GrayscaleAlpha,
        (true, false) => png::ColorType::Rgb,
        (true, true) => png::ColorType::Rgba,
    };
    if colour.bytes_per_pixel() > colour.channel_count() {
        info.bit_depth = png::BitDepth::Sixteen;
        for level in bytes.as_chunks_mut().0 {
            *level = u16::from_ne_bytes(*level).to_be_bytes();
        }
    }
    info.icc_profile = profile.icc.as_deref().map(Into::into);
    info.srgb = profile.srgb;
    info.source_gamma = profile.gamma;
    info.source_chromaticities = profile.chromaticities;

    let mut file = Vec::new();
    let mut writer = png::Encoder::with_info(&mut file, info)?.write_header()?;
    if let Some(points) = profile.code_points {
        let chunk = [
            points.color_primaries,
            points.transfer_function,
            points.matrix_coefficients,
            points.is_video_full_range_image.into(),
        ];
        writer.write_chunk(png::chunk::cICP, &chunk)?;
    }
    writer.write_image_data(&bytes)?;
    writer.finish()?;
    Ok(file)
}
