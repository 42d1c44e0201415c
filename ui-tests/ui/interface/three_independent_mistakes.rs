use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn copy(#[builtin(position)] at: Vec4f, #[uniform] input: &mut f32, #[storage] out: f32) {
    *input = at.x + out;
}

fn main() {}
