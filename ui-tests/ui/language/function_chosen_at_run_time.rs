use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn count(#[storage] out: &mut [u32]) {
    let count = if out[0] > 0 {
        u32::count_ones
    } else {
        u32::count_zeros
    };
    out[0] = count(out[1]);
}

fn main() {}
