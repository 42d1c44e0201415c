use ferroshade::prelude::*;

#[compute(workgroup_size(1))]
#[shader]
fn kernel(#[storage] out: &mut u32) {
    *out += 1;
}

fn main() {}
