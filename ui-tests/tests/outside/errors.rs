//! Errors that lead through several files, and so cannot be among those under `ui/`.

use crate::package::{self, Package};

const KERNEL: &str = "
    #[ferroshade::shader]
    #[compute(workgroup_size(8))]
    fn kernel(#[builtin(local_invocation_index)] lane: u32, #[storage] out: &mut [u32]) {
        out[0] = helpers::work(lane);
    }

    fn main() {}
";

fn with_helpers(name: &str, dependencies: &str, helpers: &str) -> Package {
    let dependencies = format!("{}\n{dependencies}", package::without_gpu());
    let package = Package::new(name, &dependencies);
    package.write("src/main.rs", &format!("mod helpers;{KERNEL}"));
    package.write("src/helpers.rs", helpers);
    package
}

#[track_caller]
fn assert_says(errors: &str, parts: &[&str]) {
    let line = "helpers::work(lane)";
    for part in parts.iter().chain([&line]) {
        assert!(errors.contains(part), "no `{part}` in\n{errors}");
    }
    assert!(!errors.contains("__ferroshade"), "{errors}");
}

#[test]
fn a_refusal_in_a_dependency_names_each_step() {
    let library = Package::new("heap-library", "");
    let source = "pub fn total(n: u32) -> u32 {\n    vec![n; 3].iter().sum()\n}";
    library.write("src/lib.rs", source);
    let helpers = "pub fn work(n: u32) -> u32 {\n\n    heap_library::total(n)\n}";
    let app = with_helpers("heap-app", &library.dependency("heap-library"), helpers);
    let steps = ["heap", "in `total`", "lib.rs:2", "`work`", "helpers.rs:3"];
    assert_says(&app.errors("check"), &steps);
}

#[test]
fn a_barrier_of_another_file_under_a_condition() {
    let helpers = "pub fn work(lane: u32) -> u32 {
        if lane < 4 { ferroshade::prelude::workgroup_barrier() }
        lane
    }";
    let errors = with_helpers("barrier-app", "", helpers).errors("check");
    assert_says(
        &errors,
        &["must be reached by every invocation", "helpers.rs:2"],
    );
}

#[test]
fn a_check_reports_what_only_the_shader_lacks() {
    let helpers = "pub fn work(n: u32) -> u32 { n.to_string().len() as u32 }";
    let errors = with_helpers("text-app", "", helpers).errors("check");
    assert_says(&errors, &["`to_string`", "helpers.rs:1"]);
}
