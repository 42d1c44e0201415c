use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [f32]) {
    out[0] = inverse_sqr(out[0]);
}

fn main() {}
