//! Sorts millions of keys, and particles by their depth, by `ferroshade-algorithms`.

use anyhow::{Result, ensure};
use ferroshade::prelude::*;
use ferroshade_algorithms::{sort, sort_by_key};
use ferroshade_examples::{Args, open_gpu, time};
use shader_noise::hash;

const HELP: &str = "Sorts random 32-bit keys and some particles, and checks the order on the CPU.

  --count N   How many keys [default: 4000000]";

#[shader]
#[derive(Clone, Copy, PartialEq)]
struct Particle {
    position: Vec3f,
    colour: u32,
}

fn main() -> Result<()> {
    let mut args = Args::new(HELP);
    let len = args.number("--count", 0..=1 << 28)?.unwrap_or(4_000_000);
    args.finish()?;

    let gpu = open_gpu()?;
    let mut numbers: Vec<u32> = (1..=len).map(hash).collect();
    // Whole coordinates give depths that no GPU rounds.
    let particle = |&colour: &u32| Particle {
        position: vec3(colour % 101, colour % 103, colour % 107).as_vec3(),
        colour,
    };
    let mut cloud: Vec<Particle> = numbers.iter().take(10_000).map(particle).collect();
    let (mut keys, mut particles) = (gpu.storage(&numbers)?, gpu.storage(&cloud)?);
    let ahead = vec3(1.0, -2.0, 4.0);
    let elapsed = time(&gpu, || {
        gpu.submit(|commands| {
            sort(commands, &mut keys)?;
            sort_by_key!(commands, &mut particles, |p: Particle| p.position.dot(ahead), ahead: Vec3f)
        })
    })?;

    numbers.sort_unstable();
    cloud.sort_by_key(|p| p.position.dot(ahead) as i32);
    ensure!(
        keys.read()? == numbers && particles.read()? == cloud,
        "the order differs from the CPU's"
    );
    let few = cloud.len();
    println!(
        "Sorted {len} keys and {few} particles in {elapsed:.1?}, compiling included. The CPU agrees."
    );
    Ok(())
}
