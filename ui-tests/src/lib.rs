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
pub use ferroshade_test_macros::differential;
pub use inputs::Input;

#[cfg(doctest)]
ferroshade_test_macros::manual_pages!();
