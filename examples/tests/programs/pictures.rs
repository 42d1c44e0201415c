//! The graphical examples, against the gallery and against independent computations.

use std::process::Command;

use ferroshade_test_browser::picture::{assert_alike, gallery, open};
use image::RgbImage;

use crate::run::{example, on_each_driver, succeeds};

/// Runs a program with `--output`, and returns the picture.
fn render(command: &mut Command) -> RgbImage {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture.png");
    let said = succeeds(command.arg("--output").arg(&path));
    assert!(
        said.contains("Adapter: ") && said.contains(path.to_str().unwrap()),
        "{said}"
    );
    open(path)
}

#[test]
fn the_triangle_blends_its_corners() {
    let srgb = |linear: f32| 255.0 * (1.055 * linear.powf(1.0 / 2.4) - 0.055);
    for mut command in on_each_driver("triangle", "--size 151x100") {
        let image = render(&mut command);
        for (column, row) in [(75, 50), (75, 20), (55, 65), (97, 66)] {
            let (x, y) = ((column as f32 - 75.0) / 50.0, (49.5 - row as f32) / 50.0);
            let red = (y + 0.45) / 1.35;
            let blue = (1.0 - red + x / 0.78) / 2.0;
            let expected = [red, 1.0 - red - blue, blue].map(srgb);
            let found = image[(column, row)].0.map(f32::from);
            let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 2.0);
            assert!(close, "{found:?} is not {expected:?}");
        }
        assert!(image[(20, 20)].0.iter().all(|&level| level < 45));
    }
}

#[test]
fn the_scene_is_the_gallerys() {
    for mut command in on_each_driver("scene", "--size 640x360") {
        assert_alike(&render(&mut command), &gallery("scene"), 80, 12.0);
    }
}

/// A flock is chaotic, so drivers agree only about its first steps.
#[test]
fn the_boids_begin_to_flock() {
    let expected = open(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/programs/boids.png"
    ));
    for mut command in on_each_driver("boids", "--size 320x180 --frames 12") {
        assert_alike(&render(&mut command), &expected, 80, 40.0);
    }
}

#[test]
fn the_path_tracer_renders_the_gallerys_picture() {
    for mut command in on_each_driver("path_tracer", "--size 128x72 --frames 16") {
        assert_alike(&render(&mut command), &gallery("path_tracer"), 16, 16.0);
    }
}

/// Both draw the same random numbers, so they agree pixel by pixel, but for a few grazing rays.
#[test]
fn the_path_tracer_gives_the_same_on_the_cpu() {
    let arguments = "--size 61x35 --frames 2";
    let cpu = render(example("path_tracer", arguments).arg("--cpu"));
    for mut command in on_each_driver("path_tracer", arguments) {
        let gpu = render(&mut command);
        let different = gpu
            .iter()
            .zip(cpu.iter())
            .filter(|(a, b)| a.abs_diff(**b) > 2)
            .count();
        assert!(different < cpu.len() / 100, "{different} channels differ");
    }
}

#[test]
fn with_no_adapter_the_path_tracer_says_so_and_uses_the_cpu() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = example("path_tracer", "--size 64x36 --frames 16");
    let said = succeeds(
        command
            .env("WGPU_ADAPTER_NAME", "no such adapter")
            .current_dir(&folder),
    );
    assert!(
        said.contains("no GPU adapter was found") && said.contains("runs on the CPU"),
        "{said}"
    );
    assert_alike(
        &open(folder.path().join("path_tracer.png")),
        &gallery("path_tracer"),
        16,
        32.0,
    );
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_an_example_writes_a_png() {
    let folder = tempfile::tempdir().unwrap();
    let said = succeeds(example("triangle", "--size 33x17").current_dir(&folder));
    assert!(said.contains("no display"), "{said}");
    assert_eq!(
        open(folder.path().join("triangle.png")).dimensions(),
        (33, 17)
    );
}
