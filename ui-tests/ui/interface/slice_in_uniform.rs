use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn copy(#[uniform] input: &[u32], #[storage] out: &mut [u32]) {
    out[0] = input[0];
}

fn main() {}
