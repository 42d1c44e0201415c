use ferroshade::prelude::*;

#[shader]
mod kernel {
    pub struct Settings {
        pub value: u32,
    }

    #[compute(workgroup_size(64))]
    fn copy(#[group(1)] settings: &Settings, #[storage] out: &mut [u32]) {
        out[0] = settings.value;
    }
}

fn main() {}
