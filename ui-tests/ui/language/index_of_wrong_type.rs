use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[builtin(global_invocation_id)] id: Vec3u, #[storage] out: &mut [u32]) {
    out[0] = id[id.x];
}

fn main() {}
