use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn reduce(#[builtin(local_invocation_index)] id: usize) {
    for step in 0..6 {
        if id % (2 << step) != 0 {
            continue;
        }
        workgroup_barrier();
    }
}

fn main() {}
