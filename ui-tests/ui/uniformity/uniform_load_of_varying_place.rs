use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn share(
    #[builtin(local_invocation_index)] id: usize,
    #[workgroup] tile: &mut [u32; 64],
    #[storage] out: &mut [u32],
) {
    out[id] = workgroup_uniform_load(&tile[id]);
}

fn main() {}
