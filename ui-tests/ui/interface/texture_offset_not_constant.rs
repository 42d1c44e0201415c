use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(
    texture: &Texture2d<f32>,
    sampler: &Sampler,
    #[uniform] shift: &Vec2i,
    uv: Vec2f,
) -> Vec4f {
    texture.sample_offset(sampler, uv, *shift)
}

fn main() {}
