use ferroshade::prelude::*;

#[shader]
fn clear_first(data: &mut [u32]) -> u32 {
    let first = &mut data[0];
    let second = &mut data[1];
    *first = 0;
    *second
}

fn main() {}
