use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn copy(texture: &Texture2d<f32>, sampler: &Sampler, #[storage] out: &mut [f32]) {
    out[0] = texture.sample(sampler, Vec2f::ZERO).x;
}

fn main() {}
