use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn add(#[immediate] a: &u32, #[immediate] b: &u32, #[storage] out: &mut [u32]) {
    out[0] = a + b;
}

fn main() {}
