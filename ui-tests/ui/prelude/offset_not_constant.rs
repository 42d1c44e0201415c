use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn read(image: &Texture2d<f32>, sampler: &Sampler, #[storage] out: &mut Vec4f, #[uniform] step: &Vec2i) {
    *out = image.sample_level_offset(sampler, out.xy(), 0.0, *step);
}

fn main() {}
