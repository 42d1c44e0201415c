//! The smallest program: `y += a * x` on the GPU.

use ferroshade::{Gpu, prelude::*};

/// Adds `a` times each element of `x` to that of `y`.
#[shader]
#[compute(workgroup_size(64))]
pub fn saxpy(
    #[builtin(global_invocation_index)] i: usize,
    #[uniform] a: &f32,
    #[storage] x: &[f32],
    #[storage] y: &mut [f32],
) {
    if i < y.len() {
        y[i] += a * x[i];
    }
}

fn main() -> Result<(), ferroshade::Error> {
    let gpu = Gpu::new()?;
    let a = &gpu.uniform(&2.0)?;
    let x = &gpu.storage(&[1.0, 2.0, 3.0])?;
    let y = &mut gpu.storage(&[10.0, 20.0, 30.0])?;
    saxpy::pipeline(&gpu)?.run(saxpy::Bindings { a, x, y }, 3)?;
    println!("{:?}", y.read()?);
    Ok(())
}
