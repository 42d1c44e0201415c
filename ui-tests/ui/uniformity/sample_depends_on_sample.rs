use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(texture: &Texture2d<f32>, sampler: &Sampler) -> Vec4f {
    let top = texture.sample(sampler, Vec2f::ZERO);
    if top.w == 1.0 {
        return top;
    }
    texture.sample(sampler, Vec2f::ONE)
}

fn main() {}
