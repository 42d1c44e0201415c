use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn sum(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    if id < out.len() {
        out[id] = subgroup_add(out[id]);
    }
}

fn main() {}
