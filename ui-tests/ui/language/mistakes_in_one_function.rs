use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = std::process::id();
    out[1] = Box::new(out[1]).count_ones();
    out[2] = "two".to_uppercase().len() as u32;
}

fn main() {}
