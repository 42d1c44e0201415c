use ferroshade::prelude::*;

#[shader]
#[vertex]
fn place() -> Vec3f {
    Vec3f::ONE
}

fn main() {}
