//! Runs the properties on each device and driver.
//!
//! `FERROSHADE_LENGTHS=16777216,16777217` puts those lengths in the place of the usual ones, and
//! `FERROSHADE_CASES=sorts` leaves out the cases that do not have that in their names.

use ferroshade::Gpu;
use pollster::block_on;

use crate::properties::{CASES, Case};
use crate::{AXIS, full, narrow, plain};

fn check(gpu: &Gpu, lengths: impl Fn(&Case) -> Vec<usize>) {
    let names = std::env::var("FERROSHADE_CASES").unwrap_or_default();
    let given = std::env::var("FERROSHADE_LENGTHS").ok();
    let given = given.map(|list| Vec::from_iter(list.split(',').map(|it| it.parse().unwrap())));
    let is_wanted = |case: &&Case| names.split(',').any(|name| case.name.contains(name));
    for case in CASES.iter().filter(is_wanted) {
        for len in given.clone().unwrap_or_else(|| lengths(case)) {
            block_on(case.run(gpu, len));
        }
    }
}

#[test]
fn with_default_limits_and_no_features() {
    check(plain(), |case| case.lengths(usize::MAX));
}

/// Subgroups, `f16` and 64-bit integers change these.
#[test]
fn with_all_features() {
    check(full(), |case| match case.name {
        "products" | "narrow_elements" => case.lengths(10_000),
        name if name.starts_with("sorts") => case.lengths(100_000),
        _ => Vec::new(),
    });
}

/// A prime number of workgroups fills no whole rows.
#[test]
fn with_more_workgroups_than_an_axis_has() {
    check(narrow(), |case| match case.name {
        "maps" => vec![AXIS * 1024, AXIS * 1024 + 1, 103 * 1024],
        "ordered_reductions" => vec![103 * 16384],
        "prefix_sums" | "filters" => vec![103 * 8192],
        "histograms" => vec![103 * 32768],
        "sorts_of_words" => vec![103 * 1920 - 1],
        "products" => vec![103 * 64],
        _ => Vec::new(),
    });
}

/// Vulkan's loader reads its drivers from the environment, so this takes another process.
#[test]
#[cfg(target_os = "linux")]
fn on_swiftshader() {
    let usual = "/usr/lib/chromium/vk_swiftshader_icd.json";
    let manifest = std::env::var_os("SWIFTSHADER_ICD").unwrap_or(usual.into());
    let output = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["drivers::with_default_limits", "drivers::with_all_features"])
        .env("VK_DRIVER_FILES", &manifest)
        .env("VK_ICD_FILENAMES", &manifest)
        .env("WGPU_BACKEND", "vulkan")
        .env("WGPU_ADAPTER_NAME", "SwiftShader")
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(said.contains("ok. 2 passed"), "{said}");
}
