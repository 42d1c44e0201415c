use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn clear(#[storage] bytes: &mut [u8]) {
    bytes[0] = 0;
}

fn main() {}
