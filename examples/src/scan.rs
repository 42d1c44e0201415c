//! An exclusive prefix sum of any length: each value becomes the sum of all before it, wrapping.
//!
//! Each workgroup scans one block and leaves the block's total. The totals are scanned in the same
//! way, and then added to their blocks.

use ferroshade::prelude::*;
use ferroshade::{Commands, Error, Gpu, StorageBuffer};

#[shader]
mod kernels {
    use core::ops::Range;
    use ferroshade::prelude::*;

    const LANES: usize = 128;
    /// How many consecutive values one invocation takes.
    pub const RUN: usize = 16;
    pub const BLOCK: usize = LANES * RUN;

    /// The values of one invocation, which are fewer or none at the end of the buffer.
    fn run_of(block: usize, lane: usize, len: usize) -> Range<usize> {
        let start = block * BLOCK + lane * RUN;
        start.min(len)..(start + RUN).min(len)
    }

    fn total(run: &[u32]) -> u32 {
        run.iter().fold(0, |sum, &value| sum.wrapping_add(value))
    }

    /// Scans a run that has `sum` before it, and returns the sum at its end.
    fn scan_run(run: &mut [u32], mut sum: u32) -> u32 {
        for value in run {
            (*value, sum) = (sum, sum.wrapping_add(*value));
        }
        sum
    }

    /// Works on any device, in log2(`LANES`) rounds through workgroup memory.
    #[compute(workgroup_size(LANES))]
    pub fn scan_blocks(
        #[builtin(workgroup_index)] block: usize,
        #[builtin(local_invocation_index)] lane: usize,
        #[workgroup] sums: &mut [u32; LANES],
        #[storage] values: &mut [u32],
        #[storage] totals: &mut [u32],
    ) {
        let run = run_of(block, lane, values.len());
        let own = total(&values[run.clone()]);
        let mut sum = own;
        for round in 0..LANES.ilog2() {
            sums[lane] = sum;
            workgroup_barrier();
            if let Some(left) = lane.checked_sub(1 << round) {
                sum = sum.wrapping_add(sums[left]);
            }
            workgroup_barrier();
        }
        let end = scan_run(&mut values[run], sum.wrapping_sub(own));
        if lane == LANES - 1 {
            totals[block] = end;
        }
    }

    /// Needs one barrier, since a subgroup adds up its lanes without memory.
    #[compute(workgroup_size(LANES))]
    pub fn scan_blocks_by_subgroup(
        #[builtin(workgroup_index)] block: usize,
        #[builtin(subgroup_id)] subgroup: usize,
        #[builtin(subgroup_size)] width: usize,
        #[builtin(subgroup_invocation_id)] member: usize,
        #[workgroup] sums: &mut [u32; LANES / 4],
        #[storage] values: &mut [u32],
        #[storage] totals: &mut [u32],
    ) {
        // Nothing says that subgroups follow the order of `local_invocation_index`.
        let lane = subgroup * width + member;
        let run = run_of(block, lane, values.len());
        let own = total(&values[run.clone()]);
        let before = subgroup_exclusive_add(own);
        if member == width - 1 {
            sums[subgroup] = before.wrapping_add(own);
        }
        workgroup_barrier();
        let end = scan_run(
            &mut values[run],
            before.wrapping_add(total(&sums[..subgroup])),
        );
        if lane == LANES - 1 {
            totals[block] = end;
        }
    }

    #[compute(workgroup_size(256))]
    pub fn add_totals(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] values: &mut [u32],
        #[storage] totals: &[u32],
    ) {
        if let Some(value) = values.get_mut(i) {
            *value = value.wrapping_add(totals[i / BLOCK]);
        }
    }
}

use kernels::{BLOCK, RUN, add_totals, scan_blocks, scan_blocks_by_subgroup};

/// Records prefix sums.
pub struct Scan {
    gpu: Gpu,
    /// Whether subgroup operations are used. At first they are, if the device has them.
    pub subgroups: bool,
}

impl Scan {
    /// Chooses the kernel that suits the device.
    pub fn new(gpu: &Gpu) -> Self {
        let subgroups = gpu
            .features()
            .contains(scan_blocks_by_subgroup::ENTRY.required_features());
        Self {
            gpu: gpu.clone(),
            subgroups,
        }
    }

    /// Scans `values` in place.
    pub fn record(
        &self,
        commands: &mut Commands,
        values: &mut StorageBuffer<[u32]>,
    ) -> Result<(), Error> {
        let (gpu, len) = (&self.gpu, values.len());
        let totals = &mut gpu.storage_zeroed(len.div_ceil(BLOCK))?;
        let runs = len.div_ceil(RUN);
        // A pipeline is compiled the first time that it is asked for.
        if self.subgroups {
            let bindings = scan_blocks_by_subgroup::Bindings { values, totals };
            commands.run(&scan_blocks_by_subgroup::pipeline(gpu)?, bindings, runs)?;
        } else {
            commands.run(
                &scan_blocks::pipeline(gpu)?,
                scan_blocks::Bindings { values, totals },
                runs,
            )?;
        }
        if totals.len() > 1 {
            self.record(commands, totals)?;
            commands.run(
                &add_totals::pipeline(gpu)?,
                add_totals::Bindings { values, totals },
                len,
            )?;
        }
        Ok(())
    }
}
