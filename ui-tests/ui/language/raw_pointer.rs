use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let first: *const u32 = &out[0];
    out[1] = u32::from(first.is_null());
}

fn main() {}
