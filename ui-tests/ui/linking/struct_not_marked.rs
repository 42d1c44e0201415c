use ferroshade::prelude::*;

pub struct Settings {
    pub seed: u32,
}

#[shader]
#[compute(workgroup_size(64))]
fn fill(#[uniform] settings: &Settings, #[storage] out: &mut [u32]) {
    out[0] = settings.seed;
}

fn main() {
    let _ = ferroshade::Gpu::new().unwrap().uniform(&Settings { seed: 1 });
}
