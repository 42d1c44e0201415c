use ferroshade::prelude::*;

#[shader]
pub struct Cell(u32);

#[shader]
#[compute(workgroup_size(64))]
fn spread(#[storage] cells: &mut [Cell]) {
    cells[1] = cells[0];
}

fn main() {}
