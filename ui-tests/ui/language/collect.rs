use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let squares = (0..4).map(|k| k * k).collect::<Vec<u32>>();
    out[0] = squares[3];
}

fn main() {}
