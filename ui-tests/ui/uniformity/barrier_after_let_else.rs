use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn copy(
    #[builtin(local_invocation_index)] id: usize,
    #[storage] input: &[u32],
    #[storage] out: &mut [u32],
) {
    let Some(&value) = input.get(id) else {
        return;
    };
    workgroup_barrier();
    out[id] = value;
}

fn main() {}
