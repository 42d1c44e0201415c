use ferroshade::prelude::*;

#[shader]
#[vertex]
fn place(#[storage] count: &Atomic<u32>) -> Vec4f {
    atomic_add(count, 1);
    Vec4f::ONE
}

fn main() {}
