use ferroshade::prelude::*;

#[shader]
const SIZE: u32 = 64;

#[shader]
#[compute(workgroup_size(SIZ))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = SIZE;
}

fn main() {}
