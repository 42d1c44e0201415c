use ferroshade::prelude::*;

#[shader]
fn wait() {
    workgroup_barrier();
}

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[builtin(local_invocation_index)] id: usize) {
    if id < 32 {
        wait();
    }
}

fn main() {}
