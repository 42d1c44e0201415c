use ferroshade::prelude::*;

pub fn accumulate(total: &Atomic<f32>) {
    atomic_add(total, 1.0);
}

fn main() {}
