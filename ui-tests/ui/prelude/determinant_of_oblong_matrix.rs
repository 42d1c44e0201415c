use ferroshade::prelude::*;

pub fn volume(m: Mat2x3f) -> f32 {
    determinant(m)
}

fn main() {}
