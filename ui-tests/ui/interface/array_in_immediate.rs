use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn first(#[immediate] values: &[u32; 4], #[storage] out: &mut [u32]) {
    out[0] = values[0];
}

fn main() {}
