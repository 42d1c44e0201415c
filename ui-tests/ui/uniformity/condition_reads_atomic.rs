use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn drain(#[storage] next: &Atomic<u32>) {
    while atomic_add(next, 1) < 100 {
        workgroup_barrier();
    }
}

fn main() {}
