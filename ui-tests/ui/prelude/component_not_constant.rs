use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn read(image: &Texture2d<f32>, sampler: &Sampler, #[storage] out: &mut Vec4f, #[uniform] channel: &u32) {
    *out = image.gather(*channel, sampler, out.xy());
}

fn main() {}
