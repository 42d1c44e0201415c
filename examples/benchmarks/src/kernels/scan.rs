//! An inclusive prefix sum within each workgroup, by doubling the distance.

use ferroshade::prelude::*;

use super::{Kernel, Output, storage, words};

const LEN: u32 = 1 << 13;

#[shader]
#[compute(workgroup_size(128))]
fn scan(
    #[builtin(global_invocation_index)] i: usize,
    #[builtin(local_invocation_index)] lane: usize,
    #[storage] input: &[u32],
    #[storage] output: &mut [u32],
    #[workgroup] tile: &mut [u32; 128],
) {
    let mut sum = input.get(i).copied().unwrap_or(0);
    for step in 0..tile.len().ilog2() {
        tile[lane] = sum;
        workgroup_barrier();
        if let Some(earlier) = lane.checked_sub(1 << step) {
            sum += tile[earlier];
        }
        workgroup_barrier();
    }
    if let Some(slot) = output.get_mut(i) {
        *slot = sum;
    }
}

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "scan",
        ours: scan::WGSL,
        by_hand: include_str!("scan.wgsl"),
        inputs: vec![storage(&words(LEN))],
        output: Output::Words(vec![0; LEN as usize]),
        workgroups: [LEN / 128, 1],
    }
}
