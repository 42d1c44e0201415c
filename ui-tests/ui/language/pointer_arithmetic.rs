use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = unsafe { *out.as_ptr().add(1) };
}

fn main() {}
