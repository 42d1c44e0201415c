use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] text: &[char], #[storage] out: &mut [u32]) {
    out[0] = u32::from(text[0].is_alphabetic());
}

fn main() {}
