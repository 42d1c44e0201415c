use ferroshade::prelude::*;

#[shader]
const SCALE: u32 = 3;

#[shader]
mod kernels {
    use super::*;

    #[compute(workgroup_size(64))]
    pub fn fill(#[storage] out: &mut [u32]) {
        out[0] = SCALE * SCAL;
        out[1] = (out[1] as f64).sqrt() as u32;
    }
}

fn main() {}
