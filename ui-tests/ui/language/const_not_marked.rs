use ferroshade::prelude::*;

const SEED: u32 = 7;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = SEED;
}

fn main() {}
