use ferroshade::prelude::*;

pub fn height(map: &Texture2d<Unfilterable>, sampler: &Sampler, uv: Vec2f) -> f32 {
    map.sample_level(sampler, uv, 0.0).x
}

pub fn colour(map: &Texture2d<f32>, sampler: &SamplerComparison, uv: Vec2f) -> Vec4f {
    map.sample_level(sampler, uv, 0.0)
}

fn main() {}
