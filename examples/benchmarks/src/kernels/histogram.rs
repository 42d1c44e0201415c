//! A histogram of floats, counted with atomics.

use ferroshade::prelude::*;

use super::{Kernel, Output, floats, storage};

const LEN: u32 = 1 << 18;

#[shader]
#[compute(workgroup_size(64))]
fn histogram(
    #[builtin(global_invocation_index)] i: usize,
    #[storage] values: &[f32],
    #[storage] bins: &[Atomic<u32>; 4096],
) {
    if let Some(value) = values.get(i) {
        let bin = (value * bins.len() as f32) as usize;
        atomic_add(&bins[bin.min(bins.len() - 1)], 1);
    }
}

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "histogram",
        ours: histogram::WGSL,
        by_hand: include_str!("histogram.wgsl"),
        inputs: vec![storage(&floats(LEN))],
        output: Output::Words(vec![0; 4096]),
        workgroups: [LEN / 64, 1],
    }
}
