use ferroshade::prelude::*;

#[shader]
mod kernel {
    fn nest<T: Copy>(value: T, depth: u32) -> u32 {
        if depth == 0 {
            0
        } else {
            nest((value, value), depth - 1) + 1
        }
    }

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        out[0] = nest(1u32, out[0]);
    }
}

fn main() {}
