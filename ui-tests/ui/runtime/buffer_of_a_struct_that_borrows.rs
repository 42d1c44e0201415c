use ferroshade::prelude::*;

#[shader]
struct Node<'a> {
    value: &'a u32,
}

#[shader]
#[compute(workgroup_size(1))]
fn follow(#[storage] node: &Node, #[storage] out: &mut u32) {
    *out = *node.value;
}

fn main() {}
