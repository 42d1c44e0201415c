use ferroshade::prelude::*;

#[shader]
mod kernel {
    #[cpu_only]
    fn seed() -> u32 {
        std::process::id()
    }

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        out[0] = seed();
    }
}

fn main() {}
