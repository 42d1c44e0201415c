use ferroshade::prelude::*;

#[inline]
fn double(x: u32) -> u32 {
    x * 2
}

#[shader]
mod kernels {
    use super::double as twice;

    #[compute(workgroup_size(64))]
    pub fn fill(#[storage] out: &mut [u32]) {
        out[0] = twice(out[0]);
    }
}

fn main() {}
