use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let count = std::cell::Cell::new(out[0]);
    out[1] = count.get();
}

fn main() {}
