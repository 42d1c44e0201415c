use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn scan(#[builtin(local_invocation_index)] id: usize) {
    (0..8).filter(|&k| k < id).for_each(|_| workgroup_barrier());
}

fn main() {}
