use ferroshade::prelude::*;

pub fn slope(x: Vec2h) -> Vec2h {
    dpdx(x)
}

fn main() {}
