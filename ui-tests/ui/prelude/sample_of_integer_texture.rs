use ferroshade::prelude::*;

pub fn label(ids: &Texture2d<u32>, sampler: &SamplerNonFiltering, uv: Vec2f) -> Vec4f {
    ids.sample_level(sampler, uv, 0.0)
}

fn main() {}
