use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(x: f32) -> Vec4f {
    Vec4f::splat(if x > 0.0 { quad_swap_x(x) } else { x })
}

fn main() {}
