use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(texture: &Texture2d<f32>, sampler: &Sampler, uv: Vec2f) -> Vec4f {
    if uv.x < 0.5 {
        texture.sample(sampler, uv)
    } else {
        Vec4f::ZERO
    }
}

fn main() {}
