use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn relax(#[storage] out: &mut [u32]) {
    if out[0] > 0 {
        storage_barrier();
    }
}

fn main() {}
