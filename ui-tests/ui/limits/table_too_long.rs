use ferroshade::prelude::*;

#[shader]
mod kernel {
    const SQUARES: [u32; 4096] = {
        let mut table = [0; 4096];
        let mut k = 0;
        while k < 4096 {
            table[k] = (k * k) as u32;
            k += 1;
        }
        table
    };

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        out[0] = SQUARES[out[0] as usize];
    }
}

fn main() {}
