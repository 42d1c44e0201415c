//! `y += a * x`: so little work that the cost of an index shows.

use ferroshade::prelude::*;

use super::{Kernel, Output, floats, storage, uniform};

const LEN: u32 = 1 << 18;

#[shader]
#[compute(workgroup_size(64))]
fn saxpy(
    #[builtin(global_invocation_index)] i: usize,
    #[uniform] a: &f32,
    #[storage] x: &[f32],
    #[storage] y: &mut [f32],
) {
    if i < y.len() {
        y[i] += a * x[i];
    }
}

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "saxpy",
        ours: saxpy::WGSL,
        by_hand: include_str!("saxpy.wgsl"),
        inputs: vec![uniform(&[0.5f32; 4]), storage(&floats(LEN))],
        output: Output::Floats(floats(LEN)),
        workgroups: [LEN / 64, 1],
    }
}
