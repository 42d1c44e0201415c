use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[uniform] v: &Vec3ff, #[storage] out: &mut [f32]) {
    out[0] = v.x;
}

fn main() {}
