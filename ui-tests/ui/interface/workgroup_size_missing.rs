use ferroshade::prelude::*;

#[shader]
#[compute]
fn clear(#[storage] out: &mut [u32]) {
    out[0] = 0;
}

fn main() {}
