//! A radix sort of millions of keys, four bits at a time from the lowest.
//!
//! Each pass counts the digits of every block of keys, takes a prefix sum of the counts, which says
//! where each block's keys with each digit go, and moves the keys there in order.

use anyhow::{Result, ensure};
use ferroshade::{Error, Gpu, StorageBuffer, prelude::*};
use ferroshade_examples::scan::Scan;
use ferroshade_examples::{Args, open_gpu, time};
use shader_noise::hash;

const HELP: &str = "Sorts random 32-bit keys, and checks the order on the CPU.

  --count N   How many keys [default: 4000000]";

#[shader]
mod kernels {
    use ferroshade::prelude::*;

    pub const BITS: u32 = 4;
    pub const DIGITS: usize = 1 << BITS;
    pub const LANES: usize = 64;
    /// How many consecutive keys one invocation takes.
    pub const RUN: usize = 32;

    fn run_of(keys: &[u32], i: usize) -> impl Iterator<Item = u32> {
        (i * RUN..keys.len().min((i + 1) * RUN)).map(|k| keys[k])
    }

    fn digit(key: u32, shift: u32) -> usize {
        (key >> shift) as usize % DIGITS
    }

    /// Where a block's count of a digit is kept. All the zeros come first, then all the ones.
    fn slot(counts: &[u32], digit: usize, block: usize) -> usize {
        digit * (counts.len() / DIGITS) + block
    }

    #[compute(workgroup_size(LANES))]
    pub fn count(
        #[builtin(global_invocation_index)] i: usize,
        #[workgroup] histogram: &[Atomic<u32>; DIGITS],
        #[uniform] shift: &u32,
        #[storage] keys: &[u32],
        #[storage] counts: &mut [u32],
    ) {
        let (block, lane) = (i / LANES, i % LANES);
        for key in run_of(keys, i) {
            atomic_add(&histogram[digit(key, *shift)], 1);
        }
        workgroup_barrier();
        if lane < DIGITS {
            counts[slot(counts, lane, block)] = atomic_load(&histogram[lane]);
        }
    }

    #[compute(workgroup_size(LANES))]
    pub fn scatter(
        #[builtin(global_invocation_index)] i: usize,
        #[workgroup] places: &mut [[u32; LANES]; DIGITS],
        #[uniform] shift: &u32,
        #[storage] keys: &[u32],
        #[storage] starts: &[u32],
        #[storage] sorted: &mut [u32],
    ) {
        let (block, lane) = (i / LANES, i % LANES);
        for key in run_of(keys, i) {
            places[digit(key, *shift)][lane] += 1;
        }
        workgroup_barrier();
        // One lane for each digit turns its row of counts into places in `sorted`.
        if let Some(row) = places.get_mut(lane) {
            let mut next = starts[slot(starts, lane, block)];
            for place in row {
                next += core::mem::replace(place, next);
            }
        }
        workgroup_barrier();
        for key in run_of(keys, i) {
            let place = &mut places[digit(key, *shift)][lane];
            sorted[*place as usize] = key;
            *place += 1;
        }
    }
}

use kernels::{BITS, DIGITS, LANES, RUN, count, scatter};

fn sort(gpu: &Gpu, keys: &mut StorageBuffer<[u32]>) -> Result<(), Error> {
    let (counter, scan, scatterer) = (
        count::pipeline(gpu)?,
        Scan::new(gpu),
        scatter::pipeline(gpu)?,
    );
    let runs = keys.len().div_ceil(RUN);
    let counts = &mut gpu.storage_zeroed(runs.div_ceil(LANES) * DIGITS)?;
    let sorted = &mut gpu.storage_zeroed(keys.len())?;
    let shift = &gpu.uniform(&0)?;
    gpu.submit(|commands| {
        for pass in 0..u32::BITS / BITS {
            commands.write(shift, &(pass * BITS))?;
            commands.run(
                &counter,
                count::Bindings {
                    shift,
                    keys,
                    counts,
                },
                runs,
            )?;
            scan.record(commands, counts)?;
            commands.run(
                &scatterer,
                scatter::Bindings {
                    shift,
                    keys,
                    starts: counts,
                    sorted,
                },
                runs,
            )?;
            std::mem::swap(keys, sorted);
        }
        Ok(())
    })
}

fn main() -> Result<()> {
    let mut args = Args::new(HELP);
    let len = args.number("--count", 0..=1 << 28)?.unwrap_or(4_000_000);
    args.finish()?;

    let gpu = open_gpu()?;
    let mut numbers: Vec<u32> = (1..=len).map(hash).collect();
    let mut keys = gpu.storage(&numbers)?;
    let elapsed = time(&gpu, || sort(&gpu, &mut keys))?;

    numbers.sort_unstable();
    ensure!(keys.read()? == numbers, "the order differs from the CPU's");
    println!("Sorted {len} keys in {elapsed:.1?}, compiling included. The CPU agrees.");
    Ok(())
}
