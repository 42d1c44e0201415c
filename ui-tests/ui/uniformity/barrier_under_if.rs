use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn blur(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    if id < out.len() {
        out[id] += 1;
        workgroup_barrier();
    }
}

fn main() {}
