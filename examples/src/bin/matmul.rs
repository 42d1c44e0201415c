//! A tiled matrix product, in `f32` and in `f16` from one generic function.

use anyhow::{Result, ensure};
use ferroshade::num::{Float, Scalar};
use ferroshade::{Data, Error, Gpu, StorageBuffer, prelude::*};
use ferroshade_examples::{Args, open_gpu, time};
use shader_noise::Rng;

const HELP: &str = "Multiplies two random square matrices, and checks the product on the CPU.

  --size N   The number of rows [default: 512]";

#[shader]
mod kernels {
    use ferroshade::num::{Float, Scalar};
    use ferroshade::prelude::*;

    const TILE: usize = 16;
    type Tile<T> = [[T; TILE]; TILE];

    /// One element of `a * b`. The workgroup loads a tile of each, which all its members then use.
    fn multiply<T: Float + Scalar>(
        id: Vec3u,
        tiles: &mut [Tile<T>; 2],
        n: usize,
        a: &[T],
        b: &[T],
        product: &mut [T],
    ) {
        let (row, column) = (id.y as usize, id.x as usize);
        let (y, x) = (row % TILE, column % TILE);
        let index = |row, column| (row < n && column < n).then(|| row * n + column);
        // A long sum in `f16` would lose most of its digits.
        let mut sum = 0.0;
        for start in (0..n).step_by(TILE) {
            tiles[0][y][x] = index(row, start + x).map_or(T::ZERO, |i| a[i]);
            tiles[1][y][x] = index(start + y, column).map_or(T::ZERO, |i| b[i]);
            workgroup_barrier();
            for (&left, right) in tiles[0][y].iter().zip(&tiles[1]) {
                sum += (left * right[x]).to_f32();
            }
            workgroup_barrier();
        }
        if let Some(i) = index(row, column) {
            product[i] = T::from_f32(sum);
        }
    }

    #[compute(workgroup_size(TILE, TILE))]
    pub fn single(
        #[builtin(global_invocation_id)] id: Vec3u,
        #[workgroup] tiles: &mut [Tile<f32>; 2],
        #[uniform] n: &usize,
        #[storage] a: &[f32],
        #[storage] b: &[f32],
        #[storage] product: &mut [f32],
    ) {
        multiply(id, tiles, *n, a, b, product);
    }

    #[compute(workgroup_size(TILE, TILE))]
    pub fn half(
        #[builtin(global_invocation_id)] id: Vec3u,
        #[workgroup] tiles: &mut [Tile<f16>; 2],
        #[uniform] n: &usize,
        #[storage] a: &[f16],
        #[storage] b: &[f16],
        #[storage] product: &mut [f16],
    ) {
        multiply(id, tiles, *n, a, b, product);
    }
}

use kernels::{half, single};

type Matrix<T> = StorageBuffer<[T]>;

/// Runs `multiply` on random matrices, and compares the product with one that is summed in `f64`.
fn check<T: Float + Scalar + Data>(
    gpu: &Gpu,
    name: &str,
    n: usize,
    multiply: impl FnOnce(&Matrix<T>, &Matrix<T>, &mut Matrix<T>) -> Result<(), Error>,
) -> Result<()> {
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
    let elapsed = time(gpu, || multiply(&left, &right, &mut product))?;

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
    let n = &gpu.uniform(&size)?;
    let pipeline = single::pipeline(&gpu)?;
    check(&gpu, "f32", size, |a, b, product| {
        pipeline.run(single::Bindings { n, a, b, product }, [size, size])
    })?;
    match half::pipeline(&gpu) {
        Err(error @ Error::MissingFeature { .. }) => println!("f16: {error}"),
        pipeline => check(&gpu, "f16", size, |a, b, product| {
            pipeline?.run(half::Bindings { n, a, b, product }, [size, size])
        })?,
    }
    Ok(())
}
