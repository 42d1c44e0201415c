use ferroshade::prelude::*;

pub fn choose(a: Vec3f, b: Vec3f, mask: Vec2b) -> Vec3f {
    select(a, b, mask)
}

pub fn blend(a: Vec3f, b: Vec3f, weight: Vec2f) -> Vec3f {
    mix(a, b, weight)
}

fn main() {}
