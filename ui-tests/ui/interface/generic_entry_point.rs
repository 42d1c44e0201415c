use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill<const N: u32>(#[storage] out: &mut [u32]) {
    out[0] = N;
}

fn main() {}
