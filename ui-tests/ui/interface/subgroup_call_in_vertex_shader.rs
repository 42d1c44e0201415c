use ferroshade::prelude::*;

#[shader]
#[vertex]
fn place(#[builtin(vertex_index)] index: u32) -> Vec4f {
    Vec4f::splat(subgroup_add(index) as f32)
}

fn main() {}
