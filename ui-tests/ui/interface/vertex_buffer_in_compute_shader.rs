use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn copy(#[vertex_buffer] x: f32, #[storage] out: &mut [f32]) {
    out[0] = x;
}

fn main() {}
