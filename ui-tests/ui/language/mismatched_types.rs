use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [f32]) {
    out[id] = id;
}

fn main() {
    println!("{}", fill::WGSL);
}
