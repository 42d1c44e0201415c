use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn shift(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    out[id] = subgroup_shuffle_up(out[id], id as u32 % 4);
}

fn main() {}
