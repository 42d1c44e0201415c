use ferroshade::prelude::*;

pub fn unit(x: f32) -> f32 {
    normalize(x)
}

fn main() {}
