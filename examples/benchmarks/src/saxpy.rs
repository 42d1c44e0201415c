//! The kernel that both programs measure.

use ferroshade::prelude::*;

/// `y += a * x`: so little work that the cost of an index shows.
#[shader]
#[compute(workgroup_size(64))]
pub fn saxpy(
    #[builtin(global_invocation_index)] i: usize,
    #[uniform] a: &f32,
    #[storage] x: &[f32],
    #[storage] y: &mut [f32],
) {
    if i < y.len() {
        y[i] += a * x[i];
    }
}
