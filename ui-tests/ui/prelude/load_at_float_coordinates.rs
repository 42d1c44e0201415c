use ferroshade::prelude::*;

pub fn texel(image: &Texture2d<f32>, uv: Vec2f) -> Vec4f {
    image.load(uv, 0)
}

pub fn blurred(image: &Texture2d<f32>, at: Vec2u) -> Vec4f {
    image.load(at, 1.5f32)
}

fn main() {}
