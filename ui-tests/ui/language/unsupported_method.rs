use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = out.to_vec().len() as u32;
}

fn main() {}
