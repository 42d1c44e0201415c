use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade() -> Vec4f {
    workgroup_barrier();
    Vec4f::ONE
}

fn main() {}
