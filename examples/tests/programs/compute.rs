//! The compute examples. Those with large inputs check their own results on the CPU.

use crate::run::{example, on_each_driver, succeeds};

fn prints(name: &str, arguments: &str, expected: &str) {
    for mut command in on_each_driver(name, arguments) {
        let said = succeeds(&mut command);
        assert!(said.contains(expected), "{command:?}: {said}");
    }
}

#[test]
fn saxpy() {
    prints("saxpy", "", "[12.0, 24.0, 36.0]");
}

#[test]
fn plain_wgpu() {
    prints(
        "plain_wgpu",
        "",
        "[1, 6, 7, 27, 97] reach 1 in [0, 8, 16, 111, 118] steps",
    );
}

#[test]
fn prefix_sums() {
    for count in [0, 1, 100_003] {
        prints("prefix_sum", &format!("--count {count}"), "The CPU agrees");
    }
    prints(
        "prefix_sum",
        "--count 2049 --no-subgroups",
        "without subgroups",
    );
}

#[test]
fn a_prefix_sum_of_millions() {
    prints("prefix_sum", "--count 4200001", "The CPU agrees");
}

#[test]
fn radix_sorts() {
    for count in [0, 300_001] {
        prints("radix_sort", &format!("--count {count}"), "The CPU agrees");
    }
}

#[test]
fn a_radix_sort_of_millions() {
    assert!(succeeds(&mut example("radix_sort", "--count 2000003")).contains("The CPU agrees"));
}

#[test]
fn matrix_products_of_whole_and_partial_tiles() {
    for size in [1, 32, 45] {
        prints(
            "matmul",
            &format!("--size {size}"),
            &format!("f32: {size} x {size}"),
        );
    }
}

#[test]
fn the_f16_product_runs_exactly_where_the_device_has_f16() {
    let features = ferroshade::Gpu::new().unwrap().features();
    let said = succeeds(&mut example("matmul", "--size 45"));
    assert_eq!(
        said.contains("f16: 45 x 45"),
        features.contains(ferroshade::wgpu::Features::SHADER_F16),
        "{said}"
    );
}

#[test]
fn files_are_hashed_block_by_block() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let hashes = |bytes: &[u8], options: &str, expected: &str| {
        std::fs::write(&file, bytes).unwrap();
        let arguments = format!("{options} {}", file.path().display());
        prints("hash_file", &arguments, expected);
    };
    // The XXH64 of "abc", as its specification's reference program gives it.
    hashes(b"abcabcab", "--block 3 --list", "3 44bc2cf5ad770999");
    hashes(b"", "", "0 bytes in 0 blocks");
    let long = Vec::from_iter((0..1_000_003_u32).map(|it| (it * 7 / 5) as u8));
    hashes(&long, "", "1000003 bytes in 245 blocks");
}
