use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn share(
    #[builtin(local_invocation_index)] id: usize,
    #[uniform] lane: &u32,
    #[storage] out: &mut [u32],
) {
    out[id] = subgroup_broadcast(out[id], *lane);
}

fn main() {}
