use ferroshade::prelude::*;

#[shader]
mod kernel {
    const GAPS: u32 = 0;
    const STEP: u32 = 64 / GAPS;

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        out[0] = STEP;
    }
}

fn main() {}
