use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let total = out[0] + out[1];
    out[2] = total * totl;
}

fn main() {}
