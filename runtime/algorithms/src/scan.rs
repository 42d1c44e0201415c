//! Scans, in three dispatches, so that no workgroup waits for another.
//!
//! The first finds what comes before each lane's items within its tile, and the total of each tile. The
//! second scans those totals. In the third each lane goes through its items again, on its own.

use ferroshade::__private::check_length;
use ferroshade::{
    Commands, Element, Entry, Error, StorageBuffer, UniformBuffer, instantiate, shader,
};

use crate::fold::{Count, Fold, Sum};
use crate::lanes::{LANES, RUN};
use crate::memory::{Slot, runs};
use crate::{run, run_in_two_parts};
use kernels::{EACH, scan_in_place, scan_items, scan_tiles, scan_totals};

/// Makes each element the combination of itself and all before it, in place or in another buffer.
///
/// Its closures and their identity are those of [`reduce!`](crate::reduce). With `heads =` and a buffer of
/// `bool`s before them, the scan is segmented: it starts again at each element whose head is `true`.
///
/// ```
/// # use ferroshade_algorithms::inclusive_scan;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (mut values, heads) = (gpu.storage(&[3, 1, 2, 5])?, gpu.storage(&[true, false, true, false])?);
/// gpu.submit(|commands| inclusive_scan!(commands, &mut values, heads = &heads, 0, |a: u32, b: u32| a.max(b)))?;
/// assert_eq!(values.read()?, [3, 3, 2, 5]);
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! inclusive_scan {
    ($commands:expr, $items:expr $(=> $output:expr)?, $($closures:tt)+) => {
        $crate::__parse!(fold (scan Custom true $commands, $items $(, $output)?) [] [] $($closures)+)
    };
}

/// As [`inclusive_scan!`], but each element leaves itself out. The first, and each head, gets the identity.
#[macro_export]
macro_rules! exclusive_scan {
    ($commands:expr, $items:expr $(=> $output:expr)?, $($closures:tt)+) => {
        $crate::__parse!(fold (scan Custom false $commands, $items $(, $output)?) [] [] $($closures)+)
    };
}

/// [`inclusive_scan!`] with addition. It takes a type or a closure, as [`sum!`](crate::sum) does.
#[macro_export]
macro_rules! inclusive_sum {
    ($commands:expr, $items:expr $(=> $output:expr)?, $($closure:tt)+) => {
        $crate::__parse!(map (scan Sum true $commands, $items $(, $output)?) [] [] $($closure)+)
    };
}

/// [`exclusive_scan!`] with addition. It takes a type or a closure, as [`sum!`](crate::sum) does.
///
/// ```
/// # use ferroshade_algorithms::exclusive_sum;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (sizes, mut offsets) = (gpu.storage(&[3, 1, 2])?, gpu.storage_zeroed(3)?);
/// gpu.submit(|commands| exclusive_sum!(commands, &sizes => &mut offsets, u32))?;
/// assert_eq!(offsets.read()?, [0, 3, 4]);
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! exclusive_sum {
    ($commands:expr, $items:expr $(=> $output:expr)?, $($closure:tt)+) => {
        $crate::__parse!(map (scan Sum false $commands, $items $(, $output)?) [] [] $($closure)+)
    };
}

#[shader]
pub mod kernels {
    use std::ops::Range;

    use crate::fold::Fold;
    use crate::lanes::{LANES, RUN, SLOTS, scan_lanes, share, unrolled, walk};

    /// How many consecutive items a lane takes.
    pub(super) const EACH: usize = 8 * RUN;

    /// The value before the item `i`, given the one that the items before it make.
    fn at<F: Fold>(fold: &F, heads: &[bool], i: usize, value: F::Value) -> F::Value {
        if F::HAS_HEADS && heads[i] {
            fold.restart()
        } else {
            value
        }
    }

    /// Finds the `starts` of the lanes within their tile, and the total of each tile.
    #[compute(workgroup_size(LANES))]
    pub fn scan_tiles<F: Fold>(
        #[builtin(global_invocation_index)] own: usize,
        #[workgroup] slots: &mut [F::Value; SLOTS],
        #[uniform] fold: &F,
        #[storage] runs: &[[F::Item; RUN]],
        #[storage] items: &[F::Item],
        #[storage] heads: &[bool],
        #[storage] starts: &mut [F::Value],
        #[storage] totals: &mut [F::Value],
    ) {
        let (lane, mut value) = (own % LANES, fold.identity());
        walk(
            (runs, items),
            own * EACH,
            RUN,
            (own + 1) * EACH,
            |i, item| {
                value = fold.combine(at(fold, heads, i, value), fold.lift(item, i));
            },
        );
        let (before, total) = scan_lanes(fold, slots, lane, value);
        starts[own] = before;
        if lane == 0 {
            totals[own / LANES] = total;
        }
    }

    /// Turns the totals into their exclusive scan, in one workgroup.
    #[compute(workgroup_size(LANES))]
    pub fn scan_totals<F: Fold>(
        #[builtin(local_invocation_index)] lane: usize,
        #[workgroup] slots: &mut [F::Value; SLOTS],
        #[uniform] fold: &F,
        #[storage] totals: &mut [F::Value],
    ) {
        let mut own = fold.identity();
        for i in share(lane, totals.len()) {
            own = fold.combine(own, totals[i]);
        }
        let (mut before, _) = scan_lanes(fold, slots, lane, own);
        for i in share(lane, totals.len()) {
            let total = totals[i];
            totals[i] = before;
            before = fold.combine(before, total);
        }
    }

    /// The arrays of `N` items that an invocation takes among `len`; see `run_in_two_parts!`.
    fn arrays_of<const N: usize>(own: usize, len: usize) -> Option<Range<usize>> {
        let each = EACH / N;
        match N {
            1 => (own == 0).then_some(len - len % EACH..len),
            _ => ((own + 1) * each <= len).then_some(own * each..(own + 1) * each),
        }
    }

    /// Takes the item `i` into `value`, and gives what the scan has for it.
    fn step<F: Fold, const IS_INCLUSIVE: bool>(
        fold: &F,
        heads: &[bool],
        value: &mut F::Value,
        i: usize,
        lifted: F::Value,
    ) -> F::Output {
        let before = at(fold, heads, i, *value);
        *value = fold.combine(before, lifted);
        fold.finish(if IS_INCLUSIVE { *value } else { before })
    }

    /// Scans each lane's items from what is before them.
    #[compute(workgroup_size(LANES))]
    pub fn scan_items<F: Fold, const IS_INCLUSIVE: bool, const N: usize>(
        #[builtin(global_invocation_index)] own: usize,
        #[uniform] fold: &F,
        #[storage] heads: &[bool],
        #[storage] starts: &[F::Value],
        #[storage] totals: &[F::Value],
        #[storage] items: &[[F::Item; N]],
        #[storage] output: &mut [[F::Output; N]],
    ) {
        let Some(Range { mut start, end }) = arrays_of::<N>(own, items.len()) else {
            return;
        };
        let lane = start / (EACH / N);
        let value = &mut fold.combine(totals[lane / LANES], starts[lane]);
        loop {
            unrolled::<N>(|k| {
                let lifted = fold.lift(&items[start][k], start * N + k);
                output[start][k] =
                    step::<F, IS_INCLUSIVE>(fold, heads, value, start * N + k, lifted);
            });
            start += 1;
            if start >= end {
                break;
            }
        }
    }

    /// The same in place.
    #[compute(workgroup_size(LANES))]
    pub fn scan_in_place<
        T,
        F: Fold<Item = T, Output = T>,
        const IS_INCLUSIVE: bool,
        const N: usize,
    >(
        #[builtin(global_invocation_index)] own: usize,
        #[uniform] fold: &F,
        #[storage] heads: &[bool],
        #[storage] starts: &[F::Value],
        #[storage] totals: &[F::Value],
        #[storage] items: &mut [[T; N]],
    ) {
        let Some(Range { mut start, end }) = arrays_of::<N>(own, items.len()) else {
            return;
        };
        let lane = start / (EACH / N);
        let value = &mut fold.combine(totals[lane / LANES], starts[lane]);
        loop {
            unrolled::<N>(|k| {
                let lifted = fold.lift(&items[start][k], start * N + k);
                items[start][k] =
                    step::<F, IS_INCLUSIVE>(fold, heads, value, start * N + k, lifted);
            });
            start += 1;
            if start >= end {
                break;
            }
        }
    }
}

type Entries<F, I, J, Whole, Rest> = (
    Entry<scan_tiles::Shader<I, F>>,
    Entry<scan_totals::Shader<J, F>>,
    Entry<Whole>,
    Entry<Rest>,
);

/// What the first two dispatches leave for the third.
struct Prepared<F: Fold> {
    fold: UniformBuffer<F>,
    no_heads: StorageBuffer<[bool]>,
    starts: StorageBuffer<[F::Value]>,
    totals: StorageBuffer<[F::Value]>,
}

fn prepare<F, I, J, Whole, Rest>(
    commands: &mut Commands<'_>,
    fold: &F,
    entries: &Entries<F, I, J, Whole, Rest>,
    heads: Option<&StorageBuffer<[bool]>>,
    items: &StorageBuffer<[F::Item]>,
) -> Result<Prepared<F>, Error>
where
    F: Fold<Item: Element, Value: Element> + Element,
    I: scan_tiles::Instance<F>,
    J: scan_totals::Instance<F>,
{
    if let Some(heads) = heads {
        check_length("`heads`", items.len(), heads.len())?;
    }
    let (gpu, tiles) = (commands.gpu(), items.len().div_ceil(LANES * EACH).max(1));
    let mut prepared = Prepared {
        fold: Slot::Closure.uniform(commands, fold)?,
        no_heads: Slot::Unread.storage(gpu, 1)?,
        starts: Slot::Lanes.storage(gpu, tiles * LANES)?,
        totals: Slot::Tiles.storage(gpu, tiles)?,
    };
    let (fold, totals) = (&prepared.fold, &mut prepared.totals);
    let bindings = scan_tiles::Bindings {
        fold,
        runs: &runs(gpu, items)?,
        items,
        heads: heads.unwrap_or(&prepared.no_heads),
        starts: &mut prepared.starts,
        totals,
    };
    run(commands, &entries.0, bindings, tiles * LANES)?;
    run(
        commands,
        &entries.1,
        scan_totals::Bindings { fold, totals },
        LANES,
    )?;
    Ok(prepared)
}

/// Records a scan into another buffer.
pub fn to_other<F, I, J, K, L, const IS_INCLUSIVE: bool>(
    commands: &mut Commands<'_>,
    fold: &F,
    entries: &Entries<
        F,
        I,
        J,
        scan_items::Shader<K, F, IS_INCLUSIVE, RUN>,
        scan_items::Shader<L, F, IS_INCLUSIVE, 1>,
    >,
    heads: Option<&StorageBuffer<[bool]>>,
    items: &StorageBuffer<[F::Item]>,
    output: &mut StorageBuffer<[F::Output]>,
) -> Result<(), Error>
where
    F: Fold<Item: Element, Value: Element, Output: Element> + Element,
    I: scan_tiles::Instance<F>,
    J: scan_totals::Instance<F>,
    K: scan_items::Instance<F, IS_INCLUSIVE, RUN>,
    L: scan_items::Instance<F, IS_INCLUSIVE, 1>,
{
    check_length("the output of a scan", items.len(), output.len())?;
    let prepared = prepare(commands, fold, entries, heads, items)?;
    let (fold, heads) = (&prepared.fold, heads.unwrap_or(&prepared.no_heads));
    let (starts, totals, last) = (&prepared.starts, &prepared.totals, (&entries.2, &entries.3));
    run_in_two_parts!(commands, last, items.len(), EACH, scan_items { fold, heads, starts, totals; items, output })
}

/// Records a scan in place.
pub fn in_place<T, F, I, J, K, L, const IS_INCLUSIVE: bool>(
    commands: &mut Commands<'_>,
    fold: &F,
    entries: &Entries<
        F,
        I,
        J,
        scan_in_place::Shader<K, T, F, IS_INCLUSIVE, RUN>,
        scan_in_place::Shader<L, T, F, IS_INCLUSIVE, 1>,
    >,
    heads: Option<&StorageBuffer<[bool]>>,
    items: &mut StorageBuffer<[T]>,
) -> Result<(), Error>
where
    T: Element,
    F: Fold<Item = T, Value: Element, Output = T> + Element,
    I: scan_tiles::Instance<F>,
    J: scan_totals::Instance<F>,
    K: scan_in_place::Instance<T, F, IS_INCLUSIVE, RUN>,
    L: scan_in_place::Instance<T, F, IS_INCLUSIVE, 1>,
{
    let prepared = prepare(commands, fold, entries, heads, items)?;
    let (fold, heads) = (&prepared.fold, heads.unwrap_or(&prepared.no_heads));
    let (starts, totals, last) = (&prepared.starts, &prepared.totals, (&entries.2, &entries.3));
    run_in_two_parts!(commands, last, items.len(), EACH, scan_in_place { fold, heads, starts, totals; items })
}

instantiate! {
    sum_tiles = scan_tiles::<Sum<Count>>;
    sum_totals = scan_totals::<Sum<Count>>;
    sum_in_place = scan_in_place::<u32, Sum<Count>, false, RUN>;
    sum_rest = scan_in_place::<u32, Sum<Count>, false, 1>;
}

/// Turns `counts` into their exclusive sums.
pub fn sum_counts(
    commands: &mut Commands<'_>,
    counts: &mut StorageBuffer<[u32]>,
) -> Result<(), Error> {
    let entries = (
        sum_tiles::ENTRY,
        sum_totals::ENTRY,
        sum_in_place::ENTRY,
        sum_rest::ENTRY,
    );
    in_place(commands, &Sum(Count), &entries, None, counts)
}

/// The same in one workgroup, for one count of each tile.
pub fn sum_few_counts(
    commands: &mut Commands<'_>,
    totals: &mut StorageBuffer<[u32]>,
) -> Result<(), Error> {
    let fold = &Slot::Settings.uniform(commands, &Sum(Count))?;
    let bindings = sum_totals::Bindings { fold, totals };
    run(commands, &sum_totals::ENTRY, bindings, LANES)
}
