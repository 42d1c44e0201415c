use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn blur(
    #[builtin(global_invocation_index)] i: usize,
    #[workgroup] tile: &mut [u32; 64],
    #[storage] out: &mut [u32],
) {
    if i >= out.len() {
        return;
    }
    tile[i % 64] = out[i];
    workgroup_barrier();
    out[i] = tile[63 - i % 64];
    workgroup_barrier();
}

fn main() {}
