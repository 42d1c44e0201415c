use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn read(image: &Texture2d<f32>, sampler: &Sampler, #[storage] out: &mut Vec4f) {
    *out = image.gather_offset(0, sampler, out.xy(), vec2(0, 8));
}

fn main() {}
