use ferroshade::prelude::*;

#[shader]
mod kernel {
    #[bind_group]
    pub struct Input<'a> {
        pub value: &'a u32,
    }

    #[compute(workgroup_size(64))]
    fn copy(#[group(1)] input: &Input, #[storage] out: &mut [u32]) {
        out[0] = *input.value;
    }
}

fn main() {}
