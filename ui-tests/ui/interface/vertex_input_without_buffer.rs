use ferroshade::prelude::*;

#[shader]
#[vertex]
fn place(position: Vec3f) -> Vec4f {
    position.extend(1.0)
}

fn main() {}
