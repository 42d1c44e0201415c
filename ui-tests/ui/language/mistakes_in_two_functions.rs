use ferroshade::prelude::*;

#[shader]
mod kernel {
    fn root(x: f32) -> f32 {
        Box::new(x).sqrt()
    }

    fn count(x: f32) -> f32 {
        vec![x].len() as f32
    }

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [f32]) {
        out[0] = root(out[0]) + count(out[1]);
    }
}

fn main() {}
