use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[storage] out: &mut [u32]) {
    let x = out[0]
    out[1] = x;
}

fn main() {
    println!("{}", fill::WGSL);
}
