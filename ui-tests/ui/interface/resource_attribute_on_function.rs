use ferroshade::prelude::*;

#[shader]
#[uniform]
fn scale() -> f32 {
    2.0
}

fn main() {}
