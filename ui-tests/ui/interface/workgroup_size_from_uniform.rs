use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(n))]
fn clear(#[uniform] n: &u32, #[storage] out: &mut [u32]) {
    out[0] = *n;
}

fn main() {}
