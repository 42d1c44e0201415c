use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn limit(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [f32]) {
    out[id] = clamp(out[id], 1.0, 0.0);
}

fn main() {}
