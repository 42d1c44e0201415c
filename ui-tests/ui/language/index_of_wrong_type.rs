use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[builtin(global_invocation_id)] id: Vec3u, #[storage] out: &mut [u32]) {
    out[id.x] = 1;
}

fn main() {}
