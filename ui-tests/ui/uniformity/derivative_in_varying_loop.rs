use ferroshade::prelude::*;

#[shader]
#[fragment]
fn shade(#[builtin(position)] at: Vec4f) -> Vec4f {
    let mut x = at.x;
    while x > 1.0 {
        x -= fwidth(x);
    }
    Vec4f::splat(x)
}

fn main() {}
