use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[builtin()] id: usize, #[storage] out: &mut [u32]) {
    out[id] = 1;
}

fn main() {
    println!("{}", fill::WGSL);
}
