use ferroshade::prelude::*;

#[shader]
mod kernel {
    struct Sum(u32);

    #[compute(workgroup_size(1))]
    fn add(#[storage] out: &mut u32) {
        let mut sum = Sum(*out);
        let finish = || {
            sum.0 += 1;
            sum
        };
        sum = Sum(5);
        *out = finish().0 + sum.0;
    }
}

fn main() {}
