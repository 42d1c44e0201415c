use ferroshade::prelude::*;

#[shader]
mod kernel {
    pub struct Node<'a> {
        pub next: &'a u32,
    }

    #[compute(workgroup_size(64))]
    fn follow(#[storage] node: &Node<'static>, #[storage] out: &mut [u32]) {
        out[0] = *node.next;
    }
}

fn main() {}
