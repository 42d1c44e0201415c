use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn multiply(#[storage] out: &mut [u32]) {
    out[0] = ((out[0] as u64 * 3) >> 32) as u32;
}

fn main() {}
