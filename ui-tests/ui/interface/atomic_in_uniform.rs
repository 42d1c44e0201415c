use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn count(#[uniform] total: &Atomic<u32>) {
    atomic_add(total, 1);
}

fn main() {}
