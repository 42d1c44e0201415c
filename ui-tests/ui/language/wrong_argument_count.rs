use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [f32]) {
    out[0] = mix(out[0], out[1]);
}

fn main() {}
