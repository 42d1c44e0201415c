use ferroshade::prelude::*;

#[shader]
#[vertex]
fn displace(texture: &Texture2d<f32>, sampler: &Sampler) -> Vec4f {
    texture.sample(sampler, Vec2f::ZERO)
}

fn main() {}
