use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[builtin(vertex_index)] index: u32, #[storage] out: &mut [u32]) {
    out[0] = index;
}

fn main() {}
