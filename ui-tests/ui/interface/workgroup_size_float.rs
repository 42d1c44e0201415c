use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64.0))]
fn clear(#[storage] out: &mut [u32]) {
    out[0] = 0;
}

fn main() {}
