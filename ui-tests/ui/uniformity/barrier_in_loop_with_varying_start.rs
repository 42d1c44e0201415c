use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn scan(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    let mut k = id;
    while k < out.len() {
        out[k] = 0;
        storage_barrier();
        k += 64;
    }
}

fn main() {}
