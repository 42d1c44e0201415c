use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(
    texture: &Texture2d<f32>,
    sampler: &Sampler,
    #[uniform] channel: &u32,
    uv: Vec2f,
) -> Vec4f {
    texture.gather(*channel, sampler, uv)
}

fn main() {}
