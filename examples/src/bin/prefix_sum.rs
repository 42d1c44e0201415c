//! A prefix sum of millions of values, by `ferroshade-algorithms`.

use anyhow::{Result, ensure};
use ferroshade::wgpu::Features;
use ferroshade_algorithms::exclusive_sum;
use ferroshade_examples::{Args, open_gpu, open_gpu_without, time};
use shader_noise::hash;

const HELP: &str = "Computes a prefix sum of random numbers, and checks it on the CPU.

  --count N        How many numbers [default: 10000000]
  --no-subgroups   Open the device without subgroups, which the scan does not need";

fn main() -> Result<()> {
    let mut args = Args::new(HELP);
    let count = args.number("--count", 0..=1 << 28)?.unwrap_or(10_000_000);
    let portable = args.flag("--no-subgroups");
    args.finish()?;

    let (gpu, device) = match portable {
        true => (open_gpu_without(Features::SUBGROUP)?, " without subgroups"),
        false => (open_gpu()?, ""),
    };
    let numbers: Vec<u32> = (1..=count).map(hash).collect();
    let mut values = gpu.storage(&numbers)?;
    let elapsed = time(&gpu, || {
        gpu.submit(|commands| exclusive_sum!(commands, &mut values, u32))
    })?;

    let expected = numbers.iter().scan(0_u32, |sum, &n| {
        Some(std::mem::replace(sum, sum.wrapping_add(n)))
    });
    ensure!(
        values.read()?.into_iter().eq(expected),
        "the sums differ from the CPU's"
    );
    println!(
        "Scanned {count} numbers{device} in {elapsed:.1?}, compiling included. The CPU agrees."
    );
    Ok(())
}
