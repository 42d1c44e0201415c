//! Filtering and partitioning.
//!
//! The predicate is asked once for each item, and its answers are kept as bits. Two shaders could round
//! differently, and would then disagree on where the items go.

use ferroshade::__private::{check_length, invalid, words};
use ferroshade::prelude::*;
use ferroshade::{Commands, Element, Entry, Error, StorageBuffer};

use crate::closure::Map;
use crate::lanes::{LANES, RUN};
use crate::memory::{Slot, runs};
use crate::run;
use crate::scan::sum_few_counts;
use crate::sealed::Sealed;
use kernels::{MARKS, TILE, mark_tiles, move_marked, write_workgroups};

/// Copies the elements for which a closure is true to the start of another buffer, in their order.
///
/// That buffer is at least as long, and the rest of it stays as it is. The count goes into a
/// `StorageBuffer<u32>`, from which [`count_workgroups`] and [`count_instances`] pass it on.
///
/// ```
/// # use ferroshade_algorithms::filter;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (values, mut kept) = (gpu.storage(&[3, -1, 4, -5])?, gpu.storage_zeroed(4)?);
/// let mut count = gpu.storage(&0)?;
/// gpu.submit(|commands| filter!(commands, &values => &mut kept, &mut count, |x: i32| x > 0))?;
/// assert_eq!((kept.read()?, count.read()?), (vec![3, 4, 0, 0], 2));
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! filter {
    ($commands:expr, $items:expr => $output:expr, $count:expr, $($closure:tt)+) => {
        $crate::__parse!((bool) (filter false $commands, $items, $output, $count) [] [] $($closure)+)
    };
}

/// As [`filter!`], and the other elements follow those, in their order too.
#[macro_export]
macro_rules! partition {
    ($commands:expr, $items:expr => $output:expr, $count:expr, $($closure:tt)+) => {
        $crate::__parse!((bool) (filter true $commands, $items, $output, $count) [] [] $($closure)+)
    };
}

#[shader]
pub mod kernels {
    use ferroshade::prelude::*;

    use crate::closure::Map;
    use crate::fold::{Count, Sum};
    use crate::lanes::{LANES, RUN, SLOTS, scan_lanes, unrolled, walk};

    /// A mark has a bit for each of 32 items, and the count of the bits before it in its tile.
    pub(super) const MARKS: usize = 2 * LANES;
    pub(super) const TILE: usize = 32 * MARKS;

    /// Asks the predicate, and counts the items of each tile that it keeps.
    #[compute(workgroup_size(LANES))]
    pub fn mark_tiles<C: Map<Output = bool>>(
        #[builtin(global_invocation_index)] own: usize,
        #[workgroup] slots: &mut [u32; SLOTS],
        #[uniform] closure: &C,
        #[storage] runs: &[[C::Item; RUN]],
        #[storage] items: &[C::Item],
        #[storage] marks: &mut [Vec2u],
        #[storage] totals: &mut [u32],
    ) {
        let (lane, mut low, mut high) = (own % LANES, 0, 0);
        walk((runs, items), own * 64, RUN, (own + 1) * 64, |i, item| {
            let bit = u32::from(C::map(closure, item)) << (i % 32);
            low |= if i % 64 < 32 { bit } else { 0 };
            high |= if i % 64 < 32 { 0 } else { bit };
        });
        let count = low.count_ones() + high.count_ones();
        let (before, total) = scan_lanes(&Sum(Count), slots, lane, count);
        marks[2 * own] = vec2(low, before);
        marks[2 * own + 1] = vec2(high, before + low.count_ones());
        if lane == 0 {
            totals[own / LANES] = total;
        }
    }

    /// `starts` has where the items of each tile go, and then their count.
    #[compute(workgroup_size(LANES))]
    pub fn move_marked<T: Copy, const KEEPS_ALL: bool>(
        #[builtin(global_invocation_index)] run: usize,
        #[storage] items: &[T],
        #[storage] marks: &[Vec2u],
        #[storage] starts: &[u32],
        #[storage] output: &mut [T],
        #[storage] count: &mut u32,
    ) {
        let (first, total) = (run * RUN, starts[starts.len() - 1]);
        if run == 0 {
            *count = total;
        }
        let mark = marks[first / 32];
        let earlier = (mark.x & ((1 << (first % 32)) - 1)).count_ones();
        let mut kept = (starts[first / TILE] + mark.y + earlier) as usize;
        unrolled::<RUN>(|k| {
            let i = first + k;
            let is_kept = mark.x >> (i % 32) & 1 == 1;
            if KEEPS_ALL && i < items.len() {
                let place = if is_kept {
                    kept
                } else {
                    total as usize + i - kept
                };
                output[place] = items[i];
            } else if !KEEPS_ALL && is_kept {
                output[kept] = items[i];
            }
            kept += usize::from(is_kept);
        });
    }

    /// `sizes` has that of a workgroup, and the most workgroups along one axis.
    #[compute(workgroup_size(1))]
    pub(super) fn write_workgroups(
        #[uniform] sizes: &Vec2u,
        #[storage] count: &u32,
        #[storage] args: &mut DispatchArgs,
    ) {
        let workgroups = count.div_ceil(sizes.x);
        let y = workgroups.div_ceil(sizes.y).max(1);
        let x = workgroups.div_ceil(y);
        *args = DispatchArgs { x, y, z: 1 };
    }
}

type Entries<T, C, I, J, const KEEPS_ALL: bool> = (
    Entry<mark_tiles::Shader<I, C>>,
    Entry<move_marked::Shader<J, T, KEEPS_ALL>>,
);

/// Records `filter!`, or with `KEEPS_ALL` `partition!`.
pub fn record<T, C, I, J, const KEEPS_ALL: bool>(
    commands: &mut Commands<'_>,
    closure: &C,
    entries: &Entries<T, C, I, J, KEEPS_ALL>,
    items: &StorageBuffer<[T]>,
    output: &mut StorageBuffer<[T]>,
    count: &mut StorageBuffer<u32>,
) -> Result<(), Error>
where
    T: Element + Copy,
    C: Map<Item = T, Output = bool> + Element,
    I: mark_tiles::Instance<C>,
    J: move_marked::Instance<T, KEEPS_ALL>,
{
    let (gpu, len) = (commands.gpu(), items.len());
    let what = "the output of `filter!` or `partition!`";
    check_length(what, len, output.len().min(len))?;
    let tiles = len.div_ceil(TILE).max(1);
    let marks = &mut Slot::Lanes.storage(gpu, tiles * MARKS)?;
    // Whatever the last one holds, the exclusive sums leave the count there.
    let totals = &mut Slot::Tiles.storage(gpu, tiles + 1)?;
    let bindings = mark_tiles::Bindings {
        closure: &Slot::Closure.uniform(commands, closure)?,
        runs: &runs(gpu, items)?,
        items,
        marks,
        totals,
    };
    run(commands, &entries.0, bindings, tiles * LANES)?;
    sum_few_counts(commands, totals)?;
    let bindings = move_marked::Bindings {
        items,
        marks,
        starts: totals,
        output,
        count,
    };
    run(commands, &entries.1, bindings, len.div_ceil(RUN).max(1))
}

/// Sets `args` to a dispatch of at least `count` invocations, in workgroups of `workgroup_size`.
///
/// More workgroups than one axis allows are laid out in rows. So the shader has to use
/// `global_invocation_index`, and to compare that with the count.
///
/// # Errors
/// If `workgroup_size` is 0; see also [the crate's](crate#errors).
pub fn count_workgroups(
    commands: &mut Commands<'_>,
    count: &StorageBuffer<u32>,
    workgroup_size: u32,
    args: &mut StorageBuffer<DispatchArgs>,
) -> Result<(), Error> {
    if workgroup_size == 0 {
        return Err(invalid(
            "the workgroup size for `count_workgroups` is 0; give that of the shader",
        ));
    }
    let most = commands.gpu().limits().max_compute_workgroups_per_dimension;
    let sizes = &Slot::Settings.uniform(commands, &vec2(workgroup_size, most))?;
    let bindings = write_workgroups::Bindings { sizes, count, args };
    run(commands, &write_workgroups::ENTRY, bindings, 1)
}

/// The arguments of an indirect draw: `DrawArgs` or `DrawIndexedArgs`.
pub trait Instanced: Sealed {}

impl Sealed for DrawArgs {}
impl Instanced for DrawArgs {}
impl Sealed for DrawIndexedArgs {}
impl Instanced for DrawIndexedArgs {}

/// Sets the `instance_count` of `args` to `count`, and leaves its other fields.
///
/// # Errors
/// As for [`Commands::copy`].
pub fn count_instances<A: Instanced>(
    commands: &mut Commands<'_>,
    count: &StorageBuffer<u32>,
    args: &mut StorageBuffer<A>,
) -> Result<(), Error> {
    commands.copy_range(&words(count)?, .., &mut words(args)?, 1)
}
