use ferroshade::prelude::*;

#[shader]
mod kernel {
    pub struct Clear;

    impl Clear {
        #[compute(workgroup_size(64))]
        pub fn run(#[storage] out: &mut [u32]) {
            out[0] = 0;
        }
    }
}

fn main() {}
