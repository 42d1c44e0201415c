use ferroshade::prelude::*;
use ferroshade::{Error, Gpu};

#[shader]
#[compute(workgroup_size(1))]
fn measure(image: &Texture2d<f32>, #[storage] out: &mut u32) {
    *out = image.dimensions().x;
}

fn run(gpu: &Gpu) -> Result<(), Error> {
    let image = &gpu.texture::<Rgba8Uint>([4, 4])?;
    let out = &mut gpu.storage(&0)?;
    measure::pipeline(gpu)?.run(measure::Bindings { image, out }, 1)
}

fn main() {}
