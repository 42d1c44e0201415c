use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &[u32]) {
    out[0] = 1;
}

fn main() {}
