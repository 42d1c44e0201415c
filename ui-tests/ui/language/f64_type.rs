use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn halve(#[storage] out: &mut [f32]) {
    let wide = out[0] as f64;
    out[0] = (wide / 2.0 + wide) as f32;
}

fn main() {}
