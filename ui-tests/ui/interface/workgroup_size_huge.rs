use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(1_000_000))]
fn clear(#[storage] out: &mut [u32]) {
    out[0] = 0;
}

fn main() {}
