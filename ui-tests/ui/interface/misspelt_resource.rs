use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn clear(#[storge] out: &mut [u32]) {
    out[0] = 0;
}

fn main() {}
