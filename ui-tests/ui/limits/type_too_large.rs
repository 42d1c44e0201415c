use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn clear(#[storage] volume: &mut [[[f32; 2048]; 2048]; 2048]) {
    volume[0][0][0] = 0.0;
}

fn main() {}
