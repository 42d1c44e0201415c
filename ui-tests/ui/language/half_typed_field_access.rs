use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[uniform] v: &Vec2f, #[storage] out: &mut [f32]) {
    out[0] = v.;
}

fn main() {
    println!("{}", fill::WGSL);
}
