//! `filter`, `map` and `fold` into an `Option`, over a buffer.

use ferroshade::prelude::*;

use super::{Kernel, Output, storage, words};

const LEN: u32 = 1024;

/// The least distance from each key to a value that shares its low byte.
#[shader]
#[compute(workgroup_size(64))]
fn closest(
    #[builtin(global_invocation_index)] i: usize,
    #[storage] values: &[u32],
    #[storage] distances: &mut [u32],
) {
    let key = i as u32;
    let least = values
        .iter()
        .filter(|&value| (value ^ key) & 255 == 0)
        .map(|value| value.abs_diff(key))
        .fold(None, |least: Option<u32>, distance| match least {
            Some(least) => Some(least.min(distance)),
            None => Some(distance),
        });
    distances[i] = least.map_or(0, |distance| distance + 1);
}

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "filter, map, fold",
        ours: closest::WGSL,
        by_hand: include_str!("chain.wgsl"),
        inputs: vec![storage(&words(LEN))],
        output: Output::Words(vec![0; LEN as usize]),
        workgroups: [LEN / 64, 1],
    }
}
