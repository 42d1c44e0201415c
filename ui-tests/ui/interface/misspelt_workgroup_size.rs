use ferroshade::prelude::*;

#[shader]
#[compute(workgroupsize(64))]
fn clear(#[storage] out: &mut [u32]) {
    out[0] = 0;
}

fn main() {}
