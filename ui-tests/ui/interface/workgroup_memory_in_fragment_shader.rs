use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(#[workgroup] tile: &mut [f32; 4]) -> Vec4f {
    Vec4f::splat(tile[0])
}

fn main() {}
