use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn measure(#[storage] texture: &Texture2d<f32>, #[storage] out: &mut [u32]) {
    out[0] = texture.dimensions().x;
}

fn main() {}
