use ferroshade::prelude::*;

#[shader]
#[compte(workgroup_size(64))]
fn clear(#[storage] out: &mut [u32]) {
    out[0] = 0;
}

fn main() {
    println!("{}", clear::WGSL);
}
