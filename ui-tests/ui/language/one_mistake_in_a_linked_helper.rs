use ferroshade::prelude::*;

#[shader]
fn root(x: f32) -> f32 {
    Box::new(x).sqrt()
}

#[shader]
#[compute(workgroup_size(64))]
fn first(#[storage] out: &mut [f32]) {
    out[0] = root(out[0]);
}

#[shader]
#[compute(workgroup_size(64))]
fn second(#[storage] out: &mut [f32]) {
    out[1] = root(out[1]);
}

fn main() {}
