use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn share(#[builtin(local_invocation_index)] i: u32, #[storage] out: &mut [u32]) {
    out[i as usize] = subgroup_broadcast(i, i / 2);
}

fn main() {}
