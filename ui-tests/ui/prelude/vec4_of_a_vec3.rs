use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(#[location(0)] colour: Vec3f) -> Vec4f {
    vec4(colour, 1.0)
}

fn main() {}
