use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let mut counts = std::collections::HashMap::new();
    counts.insert(out[0], 1);
}

fn main() {}
