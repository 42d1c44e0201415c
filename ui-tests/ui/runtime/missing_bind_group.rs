use ferroshade::prelude::*;
use ferroshade::{Error, Gpu};

#[shader]
#[bind_group]
struct Clock<'a> {
    #[uniform]
    seconds: &'a f32,
}

#[shader]
#[compute(workgroup_size(1))]
fn stamp(#[group(1)] clock: &Clock, #[storage] out: &mut f32) {
    *out = *clock.seconds;
}

fn run(gpu: &Gpu) -> Result<(), Error> {
    stamp::pipeline(gpu)?.run(stamp::Bindings { out: &mut gpu.storage(&0.0)? }, 1)
}

fn main() {}
