use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[uniform] v: &Vec3f, #[storage] out: &mut [f32]) {
    out[0] = v.lenght();
}

fn main() {}
