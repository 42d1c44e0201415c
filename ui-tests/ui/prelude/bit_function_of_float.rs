use ferroshade::prelude::*;

pub fn ones(v: Vec2f) -> Vec2f {
    count_one_bits(v)
}

fn main() {}
