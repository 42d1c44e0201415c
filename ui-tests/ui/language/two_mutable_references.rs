use ferroshade::prelude::*;

#[shader]
mod kernel {
    fn exchange(a: &mut u32, b: &mut u32) {
        (*a, *b) = (*b, *a);
    }

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        let mut x = out[0];
        exchange(&mut x, &mut x);
        out[0] = x;
    }
}

fn main() {}
