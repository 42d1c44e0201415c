use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn scan(#[builtin(local_invocation_index)] id: usize) {
    for _ in 0..id {
        workgroup_barrier();
    }
}

fn main() {}
