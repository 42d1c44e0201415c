use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let weights = vec![1, 2, 1];
    out[0] = weights[1];
}

fn main() {}
