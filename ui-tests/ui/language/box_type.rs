use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let boxed = Box::new(out[0]);
    out[1] = *boxed;
}

fn main() {}
