use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn share(#[builtin(local_invocation_index)] i: u32, #[storage] out: &mut [u32]) {
    out[i as usize] = quad_broadcast(i, 4);
}

fn main() {}
