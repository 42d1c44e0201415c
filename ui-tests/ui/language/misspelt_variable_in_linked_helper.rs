use ferroshade::prelude::*;

#[shader]
fn double(value: u32) -> u32 {
    valu * 2
}

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = double(out[0]);
}

fn main() {}
