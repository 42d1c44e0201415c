//! A sum for each workgroup: a run of elements for each invocation, then a tree in shared memory.

use ferroshade::prelude::*;

use super::{Kernel, Output, storage, words};

const GROUPS: u32 = 64;

#[shader]
mod shader {
    use ferroshade::prelude::*;

    pub const LANES: usize = 128;
    pub const RUN: usize = 8;

    #[compute(workgroup_size(LANES))]
    pub fn reduce(
        #[builtin(global_invocation_id)] id: Vec3u,
        #[builtin(local_invocation_index)] lane: usize,
        #[builtin(workgroup_id)] group: Vec3u,
        #[storage] input: &[u32],
        #[storage] sums: &mut [u32],
        #[workgroup] tile: &mut [u32; LANES],
    ) {
        let start = id.x as usize * RUN;
        tile[lane] = input[start..start + RUN].iter().sum();
        workgroup_barrier();
        let mut stride = LANES / 2;
        while stride > 0 {
            if lane < stride {
                tile[lane] += tile[lane + stride];
            }
            workgroup_barrier();
            stride /= 2;
        }
        if lane == 0 {
            sums[group.x as usize] = tile[0];
        }
    }
}

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "reduction",
        ours: shader::reduce::WGSL,
        by_hand: include_str!("reduce.wgsl"),
        inputs: vec![storage(&words(
            GROUPS * (shader::LANES * shader::RUN) as u32,
        ))],
        output: Output::Words(vec![0; GROUPS as usize]),
        workgroups: [GROUPS, 1],
    }
}
