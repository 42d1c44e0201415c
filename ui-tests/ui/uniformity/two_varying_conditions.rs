use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn blur(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    if id == 0 {
        workgroup_barrier();
    }
    if out[id] == 0 {
        storage_barrier();
    }
}

fn main() {}
