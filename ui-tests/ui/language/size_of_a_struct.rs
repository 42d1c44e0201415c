use ferroshade::prelude::*;

#[shader]
pub struct Cell(u32, bool);

#[shader]
#[compute(workgroup_size(1))]
fn measure(#[storage] bytes: &mut u32) {
    *bytes = size_of::<Cell>() as u32;
}

fn main() {}
