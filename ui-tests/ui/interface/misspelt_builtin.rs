use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn clear(#[builtin(global_invocation_idx)] id: usize, #[storage] out: &mut [u32]) {
    out[id] = 0;
}

fn main() {}
