use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let first: *const u32 = &out[0];
    out[1] = unsafe { *(first as *const u8) } as u32;
}

fn main() {}
