use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn clear(index: u32, #[storage] out: &mut [u32]) {
    out[index as usize] = 0;
}

fn main() {}
