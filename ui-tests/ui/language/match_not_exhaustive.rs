use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = match out[1] {
        0 => 1,
        1 => 0,
    };
}

fn main() {}
