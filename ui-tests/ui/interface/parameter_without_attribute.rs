use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn scale(factor: &f32, #[storage] out: &mut [f32]) {
    out[0] *= factor;
}

fn main() {}
