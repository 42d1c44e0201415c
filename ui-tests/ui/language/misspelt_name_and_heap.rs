use ferroshade::prelude::*;

#[shader]
const SCALE: u32 = 3;

#[shader]
mod kernels {
    use super::*;

    #[compute(workgroup_size(64))]
    pub fn fill(#[storage] out: &mut [u32]) {
        out[0] = SCALE * SCAL;
        out[1] = *Box::new(out[1]);
    }
}

fn main() {}
