//! Ferroshade as a dependency of packages outside this workspace, built by cargo itself.

mod errors;
mod package;
mod scale;
mod source;

use ferroshade_ui_tests::tint;
use package::Package;

#[test]
fn the_first_program_needs_one_dependency_line() {
    let app = Package::new("first-program", &package::with_gpu());
    app.write("src/main.rs", include_str!("saxpy.txt"));
    app.cargo("run");
}

#[test]
fn a_library_without_the_gpu_feature_works_alone_and_in_an_app() {
    let library = Package::new("noise-library", &package::without_gpu());
    library.write(
        "src/lib.rs",
        "use ferroshade::prelude::*;

        #[shader]
        pub fn noise(x: u32) -> u32 { x * x + 1 }

        #[shader]
        #[compute(workgroup_size(8))]
        pub fn fill(#[builtin(global_invocation_index)] i: usize, #[storage] out: &mut [u32]) {
            if i < out.len() { out[i] = noise(i as u32); }
        }",
    );
    library.write(
        "src/main.rs",
        r#"fn main() { print!("{}", noise_library::fill::WGSL_WEB) }"#,
    );
    tint::assert_accepts(&library.cargo("run"));
    let tree = library.cargo("tree");
    assert!(!tree.contains("wgpu v"), "{tree}");

    let renamed = format!(
        "lib = {{ package = 'noise-library', path = {:?} }}",
        library.path()
    );
    let app = Package::new("noise-app", &format!("{}\n{renamed}", package::with_gpu()));
    app.write(
        "src/main.rs",
        r#"use ferroshade::{Gpu, prelude::*};

        #[shader]
        #[compute(workgroup_size(1))]
        fn again(#[builtin(global_invocation_index)] i: usize, #[storage] out: &mut [u32]) {
            out[i] = lib::noise(out[i]);
        }

        fn main() -> Result<(), ferroshade::Error> {
            let gpu = Gpu::new()?;
            let mut out = gpu.storage(&[0; 3])?;
            lib::fill::pipeline(&gpu)?.run(lib::fill::Bindings { out: &mut out }, 3)?;
            again::pipeline(&gpu)?.run(again::Bindings { out: &mut out }, 3)?;
            print!("{:?}", out.read()?);
            Ok(())
        }"#,
    );
    assert_eq!(app.cargo("run"), "[2, 5, 26]");
}
