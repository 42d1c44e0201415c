//! Errors of linking. They quote names that hold a hash of the file's path, so they cannot be
//! compared with a fixed text as those under `ui/` are.

use crate::package::{self, Package};

#[track_caller]
fn assert_refused(name: &str, source: &str, message: &str, line: &str) {
    let package = Package::new(name, &package::without_gpu());
    package.write("src/main.rs", source);
    let errors = package.errors();
    assert!(
        errors.contains(message) && errors.contains(line),
        "{errors}"
    );
}

#[test]
fn function_not_marked() {
    let source = "
        use ferroshade::prelude::*;

        mod library {
            pub fn plain(x: u32) -> u32 {
                x + 1
            }
        }
        use library::plain;

        #[shader]
        #[compute(workgroup_size(1))]
        fn kernel(#[storage] out: &mut u32) {
            *out = plain(*out);
        }

        fn main() {}
    ";
    assert_refused(
        "function-error",
        source,
        "plain_is_not_marked_shader",
        "plain(*out)",
    );
}

#[test]
fn prelude_name_hidden_by_unmarked_function() {
    let source = "
        use ferroshade::prelude::*;

        fn step(edge: f32, x: f32) -> f32 {
            edge + x
        }

        #[shader]
        #[compute(workgroup_size(1))]
        fn kernel(#[storage] out: &mut f32) {
            *out = step(0.5, *out);
        }

        fn main() {}
    ";
    assert_refused(
        "prelude-error",
        source,
        "`step` is not marked `#[shader]`",
        "step(0.5, *out)",
    );
}

#[test]
fn barrier_of_another_item_under_a_condition() {
    let source = "
        use ferroshade::prelude::*;

        mod library {
            use ferroshade::prelude::*;

            #[shader]
            pub fn wait() {
                workgroup_barrier();
            }
        }

        #[shader]
        #[compute(workgroup_size(8))]
        fn kernel(#[builtin(local_invocation_index)] lane: u32) {
            if lane < 4 {
                library::wait();
            }
        }

        fn main() {}
    ";
    assert_refused(
        "barrier-error",
        source,
        "must be reached by every invocation",
        "lane < 4",
    );
}
