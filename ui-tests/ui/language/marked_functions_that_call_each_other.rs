use ferroshade::prelude::*;

#[shader]
fn is_even(n: u32) -> bool {
    n == 0 || is_odd(n - 1)
}

#[shader]
fn is_odd(n: u32) -> bool {
    n != 0 && is_even(n - 1)
}

#[shader]
#[compute(workgroup_size(1))]
fn parity(#[storage] number: &mut u32) {
    *number = is_odd(*number) as u32;
}

fn main() {}
