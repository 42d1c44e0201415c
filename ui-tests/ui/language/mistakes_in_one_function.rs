use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = (out[0] as u64).pow(2) as u32;
    out[1] = Box::new(out[1]).count_ones();
    out[2] = "two".len() as u32;
}

fn main() {}
