use ferroshade::prelude::*;

#[shader]
mod kernel {
    fn widen(x: f32) -> f32 {
        (x as f64).sqrt() as f32
    }

    fn count(x: f32) -> f32 {
        vec![x].len() as f32
    }

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [f32]) {
        out[0] = widen(out[0]) + count(out[1]);
    }
}

fn main() {}
