use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(texture: &Texture2d<f32>, sampler: &Sampler, uv: Vec2f) -> Vec4f {
    texture.sample_offset(sampler, uv, vec2(8, 0))
}

fn main() {}
