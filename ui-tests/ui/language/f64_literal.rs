use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [f32]) {
    out[0] = 0.5f64.sqrt() as f32;
}

fn main() {}
