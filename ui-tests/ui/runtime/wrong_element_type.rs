use ferroshade::prelude::*;
use ferroshade::{Error, Gpu};

#[shader]
#[compute(workgroup_size(1))]
fn copy(#[storage] from: &[f32], #[storage] to: &mut [f32]) {
    to[0] = from[0];
}

fn run(gpu: &Gpu) -> Result<(), Error> {
    let from = gpu.storage(&[1u32])?;
    let mut to = gpu.storage(&[0.0])?;
    copy::pipeline(gpu)?.run(copy::Bindings { from: &from, to: &mut to }, 1)
}

fn main() {}
