use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn look_up(#[uniform] table: &[Vec4u; 70_000], #[storage] out: &mut [u32]) {
    out[0] = table[out[0] as usize].x;
}

fn main() {}
