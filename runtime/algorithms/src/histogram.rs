//! Histograms.

use ferroshade::prelude::*;
use ferroshade::{Commands, Element, Entry, Error, StorageBuffer};

use crate::closure::Map;
use crate::lanes::{LANES, RUN, walk};
use crate::memory::{Slot, runs};
use crate::run;

/// Counts the elements in each bin, whose index a closure gives as a `usize`.
///
/// The bins start from zero. An element whose index is past the last one is not counted.
///
/// ```
/// # use ferroshade_algorithms::histogram;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (shades, mut bins) = (gpu.storage(&[0.1, 0.6, 0.7, 1.5])?, gpu.storage_zeroed(4)?);
/// gpu.submit(|commands| histogram!(commands, &shades => &mut bins, |x: f32| (x * 4.0) as usize))?;
/// assert_eq!(bins.read()?, [1, 0, 2, 0]);
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! histogram {
    ($commands:expr, $items:expr => $bins:expr, $($closure:tt)+) => {
        $crate::__parse!((usize) (histogram $commands, $items, $bins) [] [] $($closure)+)
    };
}

/// Up to so many bins are counted in workgroup memory first. Among more, lanes seldom meet at one.
const NEAR_BINS: usize = 1024;
const TILE: usize = LANES * 32 * RUN;

/// Adds the items of each tile to the bins.
#[shader]
#[compute(workgroup_size(LANES))]
pub fn count_bins<C: Map<Output = usize>>(
    #[builtin(workgroup_index)] tile: usize,
    #[builtin(local_invocation_index)] lane: usize,
    #[workgroup] near: &[Atomic<u32>; NEAR_BINS],
    #[uniform] closure: &C,
    #[storage] runs: &[[C::Item; RUN]],
    #[storage] items: &[C::Item],
    #[storage] bins: &[Atomic<u32>],
) {
    let (start, end) = (tile * TILE + lane * RUN, (tile + 1) * TILE);
    let count_in = |counts: &[Atomic<u32>]| {
        walk((runs, items), start, LANES * RUN, end, |_, item| {
            if let Some(count) = counts.get(C::map(closure, item)) {
                atomic_add(count, 1);
            }
        });
    };
    if bins.len() > NEAR_BINS {
        return count_in(bins);
    }
    count_in(near);
    workgroup_barrier();
    for bin in (lane..bins.len()).step_by(LANES) {
        let count = atomic_load(&near[bin]);
        if count > 0 {
            atomic_add(&bins[bin], count);
        }
    }
}

/// Records `histogram!`.
pub fn record<C, I>(
    commands: &mut Commands<'_>,
    closure: &C,
    entry: &Entry<count_bins::Shader<I, C>>,
    items: &StorageBuffer<[C::Item]>,
    bins: &mut StorageBuffer<[u32]>,
) -> Result<(), Error>
where
    C: Map<Item: Element, Output = usize> + Element,
    I: count_bins::Instance<C>,
{
    commands.zero(bins)?;
    let bindings = count_bins::Bindings {
        closure: &Slot::Closure.uniform(commands, closure)?,
        runs: &runs(commands.gpu(), items)?,
        items,
        bins,
    };
    run(
        commands,
        entry,
        bindings,
        items.len().div_ceil(TILE) * LANES,
    )
}
