//! The image filter, against the same sums in `f64`.

use std::fs;
use std::process::Command;

use image::{DynamicImage, GrayImage, ImageBuffer, Luma, Rgb, RgbImage, Rgba};
use tempfile::{TempDir, tempdir};

use crate::run::{example, fails, on_each_driver, succeeds};

fn filtered(
    command: &mut Command,
    image: &DynamicImage,
    input: &str,
    output: &str,
) -> DynamicImage {
    let folder = tempdir().unwrap();
    image.save(folder.path().join(input)).unwrap();
    succeeds(
        command
            .args(["--input", input, "--output", output])
            .current_dir(&folder),
    );
    image::open(folder.path().join(output)).unwrap()
}

fn speckles() -> DynamicImage {
    let mut rng = shader_noise::Rng::new(3);
    let pixel = |_, _| Rgba([(); 4].map(|()| rng.between(4000.0, 65_535.0) as u16));
    ImageBuffer::from_fn(13, 7, pixel).into()
}

/// `own` parts of each pixel and the rest of a blur with radius 2, as fractions of full strength.
fn mix_with_blur(image: &DynamicImage, own: f64) -> Vec<f64> {
    let image = image.to_rgba16();
    let linear = |x: i64, y: i64| {
        let pixel = image[(x.clamp(0, 12) as u32, y.clamp(0, 6) as u32)];
        let [r, g, b, alpha] = pixel.0.map(|level| f64::from(level) / 65_535.0);
        let [r, g, b] = [r, g, b].map(|c| ((c + 0.055) / 1.055).powf(2.4) * alpha);
        [r, g, b, alpha]
    };
    let bell = |step: i64| (-(step * step) as f64 / 2.0).exp();
    let weight = |step| bell(step) / (-2..=2).map(bell).sum::<f64>();
    let encode = |c: f64| {
        if c <= 0.003_130_8 {
            12.92 * c
        } else {
            1.055 * c.powf(1.0 / 2.4) - 0.055
        }
    };
    let pixel = |i: i64| {
        let (x, y) = (i % 13, i / 13);
        let [r, g, b, alpha] = [0, 1, 2, 3].map(|channel| {
            let steps = (0..25).map(|k| (k % 5 - 2, k / 5 - 2));
            let blur: f64 = steps
                .map(|(u, v)| weight(u) * weight(v) * linear(x + u, y + v)[channel])
                .sum();
            own * linear(x, y)[channel] + (1.0 - own) * blur
        });
        [
            encode(r / alpha),
            encode(g / alpha),
            encode(b / alpha),
            alpha,
        ]
        .map(|c| c.clamp(0.0, 1.0))
    };
    (0..13 * 7).flat_map(pixel).collect()
}

fn assert_matches(result: &DynamicImage, input: &DynamicImage, own: f64) {
    let colour = input.color();
    assert_eq!(
        (result.color(), result.width(), result.height()),
        (colour, 13, 7)
    );
    // Closer than 8 bits could be, if the image has 16.
    let tolerance = if colour.bytes_per_pixel() == colour.channel_count() {
        0.0025
    } else {
        0.0005
    };
    for (found, expected) in result.to_rgba16().iter().zip(mix_with_blur(input, own)) {
        let found = f64::from(*found) / 65_535.0;
        assert!(
            (found - expected).abs() < tolerance,
            "{colour:?}: {found} is not {expected}"
        );
    }
}

#[test]
fn a_blur_keeps_every_kind_of_png() {
    let image = speckles();
    let kinds: [DynamicImage; 7] = [
        image.to_luma8().into(),
        image.to_luma_alpha8().into(),
        image.to_rgb8().into(),
        image.to_rgba8().into(),
        image.to_luma16().into(),
        image.to_luma_alpha16().into(),
        image.to_rgb16().into(),
    ];
    let arguments = "--effect blur --radius 2";
    for input in kinds {
        assert_matches(
            &filtered(&mut example("filter", arguments), &input, "a.png", "b.png"),
            &input,
            0.0,
        );
    }
    for mut command in on_each_driver("filter", arguments) {
        assert_matches(
            &filtered(&mut command, &image, "a.png", "b.png"),
            &image,
            0.0,
        );
    }
}

#[test]
fn sharpening_takes_the_blur_away() {
    let input = speckles().into_rgb8().into();
    let mut command = example("filter", "--effect sharpen --radius 2");
    assert_matches(
        &filtered(&mut command, &input, "a.png", "b.png"),
        &input,
        2.0,
    );
}

#[test]
fn painting_flattens_a_speck_and_keeps_an_edge() {
    let halves = GrayImage::from_fn(21, 9, |x, _| Luma([if x < 10 { 60 } else { 200 }]));
    let mut specked = halves.clone();
    specked[(16, 4)] = Luma([215]);
    for mut command in on_each_driver("filter", "--effect paint --radius 3") {
        let result = filtered(&mut command, &specked.clone().into(), "a.png", "b.png").into_luma8();
        assert!(
            result
                .iter()
                .zip(halves.iter())
                .all(|(a, b)| a.abs_diff(*b) <= 1),
            "{result:?}"
        );
    }
}

#[test]
fn a_jpeg_is_read_and_written_with_the_largest_radius() {
    let orange = RgbImage::from_pixel(9, 5, Rgb([220, 120, 30]));
    let mut command = example("filter", "--effect blur --radius 32");
    let result = filtered(&mut command, &orange.clone().into(), "a.jpg", "b.jpeg").into_rgb8();
    assert_eq!(result.dimensions(), (9, 5));
    assert!(
        result
            .iter()
            .zip(orange.iter())
            .all(|(a, b)| a.abs_diff(*b) <= 4),
        "{result:?}"
    );
}

#[test]
fn an_opaque_image_with_an_alpha_channel_can_become_a_jpeg() {
    let orange = DynamicImage::from(RgbImage::from_pixel(9, 5, Rgb([220, 120, 30])));
    let grey = DynamicImage::from(GrayImage::from_pixel(9, 5, Luma([90])));
    for (input, expected) in [
        (orange.to_rgba8().into(), &orange),
        (orange.to_rgba16().into(), &orange),
        (grey.to_luma_alpha8().into(), &grey),
    ] {
        let result = filtered(&mut example("filter", ""), &input, "a.png", "b.jpg");
        assert_eq!(result.color(), expected.color());
        let mut levels = result.as_bytes().iter().zip(expected.as_bytes());
        assert!(levels.all(|(a, b)| a.abs_diff(*b) <= 4), "{result:?}");
    }
}

fn bad_files() -> TempDir {
    let folder = tempdir().unwrap();
    let path = |name| folder.path().join(name);
    speckles().save(path("whole.png")).unwrap();
    fs::write(
        path("cut.png"),
        &fs::read(path("whole.png")).unwrap()[..200],
    )
    .unwrap();
    fs::write(path("text.png"), "not a picture").unwrap();
    fs::write(path("empty.jpg"), "").unwrap();
    GrayImage::new(70_000, 1).save(path("wide.png")).unwrap();
    folder
}

#[test]
fn bad_input_gets_a_message_and_no_output() {
    let folder = bad_files();
    for (arguments, message) in [
        ("", "name an image with --input"),
        ("--input missing.png", "cannot read missing.png"),
        ("--input cut.png", "cannot read cut.png"),
        ("--input text.png", "cannot read text.png"),
        ("--input empty.jpg", "cannot read empty.jpg"),
        ("--input wide.png", "70000x1 is too large"),
        (
            "--input whole.png --output a.gif",
            "must end in .png or .jpg",
        ),
        ("--input whole.png --output a.jpg", "would lose the alpha"),
        (
            "--input whole.png --effect melt",
            "choose blur, sharpen or paint",
        ),
        ("--input whole.png --radius 33", "from 1 to 32"),
    ] {
        fails(example("filter", arguments).current_dir(&folder), message);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 5);
}
