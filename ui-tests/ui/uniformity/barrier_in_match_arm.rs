use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn split(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    match id % 3 {
        0 => out[id] = 1,
        1 => workgroup_barrier(),
        _ => {}
    }
}

fn main() {}
