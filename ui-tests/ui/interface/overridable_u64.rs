use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[overridable] seed: u64, #[storage] out: &mut [u32]) {
    out[0] = seed as u32;
}

fn main() {}
