use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(texture: &Texture2d<f32>, sampler: &Sampler, uv: Vec2f) -> Vec4f {
    let solid = uv.x < 0.5 && texture.sample(sampler, uv).w > 0.5;
    Vec4f::splat(f32::from(solid))
}

fn main() {}
