use ferroshade::prelude::*;

#[shader]
fn clear(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    out[id] = 0;
}

fn main() {}
