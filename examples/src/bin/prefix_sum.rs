//! A prefix sum of millions of values. The kernels are in `src/scan.rs`, since the sort uses them.

use anyhow::{Result, ensure};
use ferroshade_examples::scan::Scan;
use ferroshade_examples::{Args, open_gpu, time};
use shader_noise::hash;

const HELP: &str = "Computes a prefix sum of random numbers, and checks it on the CPU.

  --count N        How many numbers [default: 10000000]
  --no-subgroups   Use workgroup memory alone, even if the device has subgroups";

fn main() -> Result<()> {
    let mut args = Args::new(HELP);
    let count = args.number("--count", 0..=1 << 28)?.unwrap_or(10_000_000);
    let portable = args.flag("--no-subgroups");
    args.finish()?;

    let gpu = open_gpu()?;
    let mut scan = Scan::new(&gpu);
    scan.subgroups &= !portable;
    let numbers: Vec<u32> = (1..=count).map(hash).collect();
    let mut values = gpu.storage(&numbers)?;
    let elapsed = time(&gpu, || {
        gpu.submit(|commands| scan.record(commands, &mut values))
    })?;

    let expected = numbers.iter().scan(0_u32, |sum, &n| {
        Some(std::mem::replace(sum, sum.wrapping_add(n)))
    });
    ensure!(
        values.read()?.into_iter().eq(expected),
        "the sums differ from the CPU's"
    );
    let way = if scan.subgroups { "with" } else { "without" };
    println!(
        "Scanned {count} numbers {way} subgroups in {elapsed:.1?}, compiling included. The CPU agrees."
    );
    Ok(())
}
