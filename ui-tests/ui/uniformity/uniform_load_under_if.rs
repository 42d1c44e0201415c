use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn share(
    #[builtin(local_invocation_index)] id: usize,
    #[workgroup] total: &mut u32,
    #[storage] out: &mut [u32],
) {
    if id > 0 {
        out[id] = workgroup_uniform_load(total);
    }
}

fn main() {}
