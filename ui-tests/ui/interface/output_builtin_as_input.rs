use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(#[builtin(frag_depth)] depth: f32) -> Vec4f {
    Vec4f::splat(depth)
}

fn main() {}
