use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[overridable] size: Vec2u, #[storage] out: &mut [u32]) {
    out[0] = size.x;
}

fn main() {}
