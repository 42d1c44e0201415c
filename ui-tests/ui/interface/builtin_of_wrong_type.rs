use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[builtin(global_invocation_id)] id: u32, #[storage] out: &mut [u32]) {
    out[0] = id;
}

fn main() {}
