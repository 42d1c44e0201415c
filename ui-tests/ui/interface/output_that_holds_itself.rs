use ferroshade::prelude::*;

#[shader]
pub struct Varyings {
    #[builtin(position)]
    position: Vec4f,
    inner: Varyings,
}

#[shader]
#[vertex]
fn corner(#[builtin(vertex_index)] index: u32) -> Varyings {
    unreachable!("{index}")
}

fn main() {}
