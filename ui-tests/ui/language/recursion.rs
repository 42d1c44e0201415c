use ferroshade::prelude::*;

#[shader]
mod kernel {
    fn factorial(n: u32) -> u32 {
        if n == 0 { 1 } else { n * factorial(n - 1) }
    }

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        out[0] = factorial(out[0]);
    }
}

fn main() {}
