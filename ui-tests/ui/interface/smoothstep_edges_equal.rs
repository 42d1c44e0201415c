use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn edge(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [f32]) {
    out[id] = smoothstep(0.5, 0.5, out[id]);
}

fn main() {}
