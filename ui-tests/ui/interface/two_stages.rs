use ferroshade::prelude::*;

#[shader]
#[vertex]
#[fragment]
fn both() -> Vec4f {
    Vec4f::ONE
}

fn main() {}
