use ferroshade::prelude::*;

#[shader]
mod kernel {
    pub struct Body {
        pub mass: f64,
    }

    #[compute(workgroup_size(64))]
    fn weigh(#[storage] body: &Body, #[storage] out: &mut [f32]) {
        out[0] = body.mass as f32;
    }
}

fn main() {}
