use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn scan(#[builtin(local_invocation_index)] id: usize) {
    let mut rounds = 4;
    if id == 0 {
        rounds = 5;
    }
    for _ in 0..rounds {
        workgroup_barrier();
    }
}

fn main() {}
