use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn clear(#[workgroup] tile: &mut [u32]) {
    tile[0] = 0;
}

fn main() {}
