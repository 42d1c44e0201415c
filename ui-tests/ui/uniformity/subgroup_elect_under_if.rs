use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn pick(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    if id < out.len() {
        out[id] = u32::from(subgroup_elect());
    }
}

fn main() {}
