use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn sieve(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    let mut marks = [0; 100_000];
    marks[id] = 1;
    out[id] = marks[out[id] as usize];
}

fn main() {}
