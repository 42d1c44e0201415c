use ferroshade::prelude::*;
use ferroshade::{Error, Gpu, texture::SamplerOptions};

#[shader]
#[bind_group]
struct Shadow<'a> {
    sampler: &'a SamplerComparison,
}

fn run(gpu: &Gpu) -> Result<(), Error> {
    let sampler = &gpu.sampler(SamplerOptions::LINEAR)?;
    gpu.bind_group(ShadowBindings { sampler })?;
    Ok(())
}

fn main() {}
