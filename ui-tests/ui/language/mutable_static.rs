use ferroshade::prelude::*;

#[shader]
mod kernel {
    static mut SEED: u32 = 7;

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        out[0] = unsafe { SEED };
    }
}

fn main() {}
