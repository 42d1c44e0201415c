use ferroshade::prelude::*;

#[shader]
mod kernel {
    #[allow(long_running_const_eval)]
    const SUM: u32 = {
        let (mut sum, mut k) = (0, 0);
        while k < 300_000 {
            sum ^= k;
            k += 1;
        }
        sum
    };

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        out[0] = SUM;
    }
}

fn main() {}
