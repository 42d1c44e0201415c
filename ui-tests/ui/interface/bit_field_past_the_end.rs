use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn unpack(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
    out[id] = extract_bits(out[id], 24, 16);
}

fn main() {}
