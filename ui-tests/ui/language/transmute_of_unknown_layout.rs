use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    out[0] = unsafe { std::mem::transmute::<(u16, u16), u32>((out[1] as u16, 1)) };
}

fn main() {}
