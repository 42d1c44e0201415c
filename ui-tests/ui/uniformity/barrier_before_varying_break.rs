use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn reduce(#[builtin(local_invocation_index)] id: usize) {
    for step in 0..6 {
        workgroup_barrier();
        if id >> step == 0 {
            break;
        }
    }
}

fn main() {}
