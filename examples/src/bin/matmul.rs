//! A tiled matrix product, in `f32` and in `f16` by `ferroshade-algorithms`.

use anyhow::{Result, ensure};
use ferroshade::wgpu::Features;
use ferroshade::{Gpu, prelude::*};
use ferroshade_algorithms::{MatrixElement, matmul};
use ferroshade_examples::{Args, open_gpu, time};
use shader_noise::Rng;

const HELP: &str = "Multiplies two random square matrices, and checks the product on the CPU.

  --size N   The number of rows [default: 512]";

/// Multiplies random matrices, and compares the product with one that is summed in `f64`.
fn check<T: MatrixElement>(gpu: &Gpu, name: &str, n: usize) -> Result<()> {
    let mut rng = Rng::new(1);
    let [a, b]: [Vec<T>; 2] = [(); 2].map(|()| {
        (0..n * n)
            .map(|_| T::from_f32(rng.between(-1.0, 1.0)))
            .collect()
    });
    let (left, right, mut product) = (
        gpu.storage(&a)?,
        gpu.storage(&b)?,
        gpu.storage_zeroed(n * n)?,
    );
    let elapsed = time(gpu, || {
        gpu.submit(|commands| matmul(commands, &left, &right, &mut product, [n; 3]))
    })?;

    let (product, wide) = (product.read()?, |x: T| f64::from(x.to_f32()));
    let tolerance = wide(T::EPSILON) * (n as f64 + 1.0).sqrt() * 16.0;
    // All the elements of a small product, and a spread of those of a large one.
    for i in (0..n * n).rev().step_by((n * n / 10_000) | 1) {
        let (row, column) = (i / n, i % n);
        let exact: f64 = (0..n)
            .map(|k| wide(a[row * n + k]) * wide(b[k * n + column]))
            .sum();
        let found = wide(product[i]);
        ensure!(
            (found - exact).abs() <= tolerance,
            "{name}: ({row}, {column}) is {found}, not {exact}"
        );
    }
    println!("{name}: {n} x {n} in {elapsed:.1?}. The CPU agrees.");
    Ok(())
}

fn main() -> Result<()> {
    let mut args = Args::new(HELP);
    let size = args.number("--size", 1..=4096)?.unwrap_or(512);
    args.finish()?;

    let gpu = open_gpu()?;
    check::<f32>(&gpu, "f32", size)?;
    if !gpu.features().contains(Features::SHADER_F16) {
        println!("f16: this device lacks it.");
        return Ok(());
    }
    check::<f16>(&gpu, "f16", size)
}
