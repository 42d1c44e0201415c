use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn spin(#[storage] out: &mut [u32]) {
    loop {
        out[0] += 1;
    }
}

fn main() {}
