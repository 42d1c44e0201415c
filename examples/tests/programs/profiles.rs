//! The image filter and colour profiles.

use std::fs;
use std::io::Cursor;
use std::process::Command;

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageEncoder, ImageReader, Rgb, RgbImage};
use moxcms::{ColorProfile, Layout};
use png::{ColorType, Info, ScaledFloat, SourceChromaticities, SrgbRenderingIntent};
use tempfile::{TempDir, tempdir};

use crate::run::{example, fails, succeeds};

const ORANGE: [u8; 3] = [200, 120, 60];

/// One row of pixels, with the chunks that `describe` sets and perhaps a cICP.
fn png(pixels: &[u8], cicp: Option<[u8; 4]>, describe: impl FnOnce(&mut Info<'static>)) -> Vec<u8> {
    let mut info = Info::with_size(1, 1);
    info.color_type = ColorType::Rgb;
    describe(&mut info);
    info.width = (pixels.len() / info.color_type.samples()) as u32;
    let mut file = Vec::new();
    let encoder = png::Encoder::with_info(&mut file, info).unwrap();
    let mut writer = encoder.write_header().unwrap();
    if let Some(chunk) = cicp {
        writer.write_chunk(png::chunk::cICP, &chunk).unwrap();
    }
    writer.write_image_data(pixels).unwrap();
    writer.finish().unwrap();
    file
}

fn jpeg(icc: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut file, 100);
    encoder.set_icc_profile(icc.into()).unwrap();
    let image = RgbImage::from_pixel(1, 1, Rgb(ORANGE));
    image.write_with_encoder(encoder).unwrap();
    file
}

fn gamma(value: f32) -> Option<ScaledFloat> {
    Some(ScaledFloat::new(value))
}

fn adobe_chunks(info: &mut Info) {
    info.source_gamma = gamma(256.0 / 563.0);
    let (white, red, green, blue) = ((0.3127, 0.329), (0.64, 0.33), (0.21, 0.71), (0.15, 0.06));
    info.source_chromaticities = Some(SourceChromaticities::new(white, red, green, blue));
}

fn blur(input: &[u8], output: &str) -> (Command, TempDir) {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("input"), input).unwrap();
    let mut command = example("filter", "--effect blur --radius 1 --input input --output");
    command.arg(output).current_dir(&folder);
    (command, folder)
}

fn blurred(input: &[u8], output: &str) -> Vec<u8> {
    let (mut command, folder) = blur(input, output);
    succeeds(&mut command);
    fs::read(folder.path().join(output)).unwrap()
}

fn decode(file: &[u8]) -> (DynamicImage, Option<Vec<u8>>) {
    let reader = ImageReader::new(Cursor::new(file)).with_guessed_format();
    let mut decoder = reader.unwrap().into_decoder().unwrap();
    let icc = decoder.icc_profile().unwrap();
    (DynamicImage::from_decoder(decoder).unwrap(), icc)
}

#[track_caller]
fn assert_near(found: &[u8], expected: &[u8], most: u8) {
    let is_near = found
        .iter()
        .zip(expected)
        .all(|(a, b)| a.abs_diff(*b) <= most);
    assert!(
        is_near && found.len() == expected.len(),
        "{found:?} is not {expected:?}"
    );
}

#[test]
fn a_png_keeps_its_chunks_and_its_levels() {
    let description = |file: &[u8]| {
        let reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
        let info = reader.info();
        let points = info.coding_independent_code_points;
        (info.gama_chunk, info.chrm_chunk, info.srgb, points)
    };
    for input in [
        png(&ORANGE, None, |_| {}),
        png(&ORANGE, None, adobe_chunks),
        png(&ORANGE, None, |info| {
            info.srgb = Some(SrgbRenderingIntent::Saturation)
        }),
        png(&ORANGE, Some([9, 16, 0, 1]), |_| {}),
    ] {
        let output = blurred(&input, "b.png");
        assert_eq!(description(&output), description(&input));
        assert_eq!(decode(&output), decode(&input));
    }
}

#[test]
fn an_icc_profile_passes_between_the_formats_unchanged() {
    let icc = ColorProfile::new_display_p3().encode().unwrap();
    let tagged = |icc: &[u8]| {
        png(&ORANGE, None, |info| {
            info.icc_profile = Some(icc.to_vec().into())
        })
    };
    let damaged = &icc[..140];
    for (input, icc) in [
        (tagged(&icc), &icc[..]),
        (jpeg(&icc), &icc),
        (tagged(damaged), damaged),
    ] {
        for output in ["b.png", "b.jpg"] {
            let (image, kept) = decode(&blurred(&input, output));
            assert_eq!(kept.as_deref(), Some(icc));
            assert_near(image.as_bytes(), &ORANGE, 4);
        }
    }
}

/// The expected colours are worked out from the spaces' published curves and matrices.
#[test]
fn a_jpeg_gets_a_profile_that_shows_the_same_colour() {
    let linear_grey = |info: &mut Info| {
        (info.color_type, info.source_gamma) = (ColorType::Grayscale, gamma(1.0));
    };
    for (input, layout, as_srgb) in [
        (
            png(&ORANGE, None, adobe_chunks),
            Layout::Rgb,
            [224, 121, 53],
        ),
        (
            png(&ORANGE, Some([12, 13, 0, 1]), |_| {}),
            Layout::Rgb,
            [213, 115, 42],
        ),
        (png(&[128], None, linear_grey), Layout::Gray, [188; 3]),
    ] {
        let (image, icc) = decode(&blurred(&input, "b.jpg"));
        assert_near(image.as_bytes(), decode(&input).0.as_bytes(), 4);
        let space = ColorProfile::new_from_slice(&icc.unwrap()).unwrap();
        let srgb = ColorProfile::new_srgb();
        let show = space.create_transform_8bit(layout, &srgb, Layout::Rgb, Default::default());
        let mut shown = [0; 3];
        show.unwrap()
            .transform(decode(&input).0.as_bytes(), &mut shown)
            .unwrap();
        assert_near(&shown, &as_srgb, 1);
    }
    let plain = png(&ORANGE, None, |info| {
        info.srgb = Some(SrgbRenderingIntent::Perceptual)
    });
    assert_eq!(decode(&blurred(&plain, "b.jpg")).1, None);
}

#[test]
fn light_is_mixed_by_the_images_own_curve() {
    let neighbours = (-2f32).exp() / (1.0 + 2.0 * (-2f32).exp());
    let mixed = |gamma: f32| {
        [neighbours, 1.0 - neighbours].map(|light| [(255.0 * light.powf(gamma)).round() as u8; 3])
    };
    let (pixels, adobe) = (
        [0, 0, 0, 255, 255, 255],
        ColorProfile::new_adobe_rgb().encode().unwrap(),
    );
    for (input, expected) in [
        (
            png(&pixels, None, |info| info.source_gamma = gamma(1.0)),
            mixed(1.0),
        ),
        (
            png(&pixels, None, |info| info.source_gamma = gamma(0.25)),
            mixed(0.25),
        ),
        (
            png(&pixels, None, |info| info.icc_profile = Some(adobe.into())),
            mixed(1.0 / 2.2),
        ),
    ] {
        let (image, _) = decode(&blurred(&input, "b.png"));
        assert_near(image.as_bytes(), expected.as_flattened(), 1);
    }
}

#[test]
fn colours_that_cannot_be_kept_are_refused() {
    let mut inks = ColorProfile::new_srgb().encode().unwrap();
    inks[16..20].copy_from_slice(b"CMYK");
    for (input, message) in [
        (jpeg(&inks), "convert the image to RGB"),
        (png(&ORANGE, Some([1, 13, 0, 0]), |_| {}), "narrow range"),
        (png(&ORANGE, Some([2, 2, 0, 1]), |_| {}), "unknown colours"),
    ] {
        let (mut command, folder) = blur(&input, "b.png");
        fails(&mut command, message);
        assert!(!folder.path().join("b.png").exists());
    }
}
