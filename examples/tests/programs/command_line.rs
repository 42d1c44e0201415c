//! Help, and wrong arguments.

use crate::run::{example, fails, succeeds};

#[test]
fn every_example_with_options_explains_them_and_refuses_others() {
    for name in [
        "boids",
        "filter",
        "matmul",
        "path_tracer",
        "prefix_sum",
        "radix_sort",
        "scene",
        "triangle",
        "playground",
        "viewer",
        "web",
    ] {
        assert!(
            succeeds(&mut example(name, "--help")).contains("\n  --"),
            "{name}"
        );
        fails(&mut example(name, "--colour"), "try --help");
    }
}

#[test]
fn a_wrong_value_is_named() {
    for size in ["0x10", "800", "10x-1", "9000x10", "axb"] {
        fails(
            &mut example("scene", &format!("--size {size}")),
            "write a size as 800x450",
        );
    }
    fails(
        &mut example("path_tracer", "--frames 0"),
        "--frames must be from 1",
    );
    fails(&mut example("path_tracer", "--output"), "--output");
    fails(
        &mut example("path_tracer", "--cpu --window"),
        "either --cpu or --window",
    );
    fails(&mut example("radix_sort", "--count many"), "--count");
    fails(
        &mut example("matmul", "--size 5000"),
        "--size must be from 1 to 4096",
    );
}

#[test]
fn an_output_that_cannot_be_written_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = example("triangle", "--size 8x8 --output missing/a.png");
    fails(command.current_dir(&folder), "cannot write missing/a.png");
}
