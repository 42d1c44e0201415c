use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn sieve(#[builtin(local_invocation_index)] id: usize, #[workgroup] marks: &mut [u32; 1 << 20]) {
    marks[id] = 1;
}

fn main() {}
