//! What the tests of Ferroshade share.
//!
//! Most tests are a module marked [`differential`]: its public functions run on the GPU and under
//! rustc, and must agree. [`gpu`] and [`tint`] run and check WGSL without the runtime under test.

mod compare;
pub mod gpu;
mod inputs;
mod stand_in;
pub mod tint;

pub use compare::{Output, TOLERANCE, assert_agrees, compare, run_on_pairs};
pub use ferroshade_test_macros::{differential, verbatim};
pub use inputs::Input;

#[cfg(doctest)]
ferroshade_test_macros::manual_pages!();

/// Gives each of these plain functions a shader that calls it, and a test that compares that with
/// rustc, as [`differential`] does for marked ones.
#[macro_export]
macro_rules! agree {
    ($($case:ident($Input:ty) -> $Output:ty $(, within $tolerance:expr)?;)*) => {$(
        mod $case {
            #[::ferroshade::shader]
            #[compute(workgroup_size(1))]
            fn entry(
                #[builtin(global_invocation_index)] pair: usize,
                #[storage] inputs: &[$Input],
                #[storage] outputs: &mut [$Output],
            ) {
                outputs[pair] = super::$case(inputs[2 * pair], inputs[2 * pair + 1]);
            }

            #[test]
            fn agrees() {
                let tolerance = [$($tolerance,)? $crate::TOLERANCE][0];
                $crate::assert_agrees(entry::WGSL, super::$case, tolerance);
                $crate::tint::assert_accepts(entry::WGSL_WEB);
            }
        }
    )*};
}
