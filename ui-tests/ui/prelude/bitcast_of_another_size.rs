use ferroshade::prelude::*;

pub fn bits(v: Vec3f) -> Vec2u {
    bitcast(v)
}

pub fn truth(x: u32) -> bool {
    bitcast(x)
}

fn main() {}
