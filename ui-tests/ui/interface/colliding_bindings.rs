use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn copy(
    #[storage]
    #[binding(group = 0, index = 1)]
    input: &[u32],
    #[binding(group = 0, index = 1)]
    #[storage]
    out: &mut [u32],
) {
    out[0] = input[0];
}

fn main() {}
