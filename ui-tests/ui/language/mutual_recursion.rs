use ferroshade::prelude::*;

#[shader]
mod kernel {
    fn even(n: u32) -> bool {
        n == 0 || odd(n - 1)
    }

    fn odd(n: u32) -> bool {
        n != 0 && even(n - 1)
    }

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        out[0] = u32::from(even(out[0]));
    }
}

fn main() {}
