use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn cull(#[builtin(local_invocation_index)] id: usize) {
    if id > 9 {
        discard();
    }
}

fn main() {}
