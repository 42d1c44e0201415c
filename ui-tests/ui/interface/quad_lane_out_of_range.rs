use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn share(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    out[id] = quad_broadcast(out[id], 4u32);
}

fn main() {}
