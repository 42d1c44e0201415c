use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let mut stack = Vec::new();
    stack.push(out[0]);
    out[1] = stack[0];
}

fn main() {}
