//! If it builds, it runs: our verdicts against Tint's, and the compiler on hostile input.
//!
//! The random tests are seeded. `FERROSHADE_SEEDS=FIRST..END` runs other seeds, or more.

mod back_ends;
mod guarantees;
mod limits;
mod long_code;
mod mutation;
mod round_trip;
mod rust_flow;
mod support;
mod wgsl_flow;
mod wgsl_rules;
