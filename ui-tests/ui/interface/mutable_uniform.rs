use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn count(#[uniform] total: &mut u32) {
    *total += 1;
}

fn main() {}
