use ferroshade::prelude::*;

fn double(x: u32) -> u32 {
    x * 2
}

#[shader]
fn quadruple(x: u32) -> u32 {
    double(double(x))
}

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = quadruple(out[0]);
}

fn main() {}
