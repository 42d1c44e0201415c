use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let name = String::new();
    out[0] = name.len() as u32;
}

fn main() {}
