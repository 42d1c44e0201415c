use ferroshade::prelude::*;

#[shader]
#[vertex]
fn place(#[storage] out: &mut [u32]) -> Vec4f {
    out[0] = 1;
    Vec4f::ONE
}

fn main() {}
