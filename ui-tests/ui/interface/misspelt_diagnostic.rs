use ferroshade::prelude::*;

#[shader]
#[fragment]
#[diagnostic_off(derivative_uniformty)]
fn shade(x: f32) -> Vec4f {
    Vec4f::splat(if x > 0.0 { dpdx(x) } else { x })
}

fn main() {}
