use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn double(#[builtin(local_invocation_index)] id: usize) -> usize {
    id * 2
}

fn main() {}
