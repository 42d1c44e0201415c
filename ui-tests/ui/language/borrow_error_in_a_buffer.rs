use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn exchange(#[builtin(local_invocation_index)] i: usize, #[workgroup] tile: &mut [u32; 65]) {
    let first = &mut tile[i];
    let second = &mut tile[i + 1];
    workgroup_barrier();
    *first = *second;
}

fn main() {}
