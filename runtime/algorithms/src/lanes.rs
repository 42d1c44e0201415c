//! How the invocations of a workgroup, its lanes, share out items and put their results together.

use ferroshade::prelude::*;

use crate::fold::Fold;

/// The size of a workgroup. Every device has it, and it leaves a lane 119 bytes of workgroup memory.
pub const LANES: usize = 128;

/// How many consecutive items a lane takes at a time. Kernels see such a run as an array, so that a driver
/// can move it in vectors.
#[shader]
pub const RUN: usize = 8;

/// How many lanes' values one lane goes through. Two such steps take fewer barriers than a tree.
const RAKE: usize = 16;
const RAKES: usize = LANES / RAKE;

/// The values of workgroup memory that [`scan_lanes`] needs.
pub const SLOTS: usize = LANES + RAKES + 1;

/// Calls `step` with 0, 1 and so on, `N` times and at most 16. The checks that wgpu adds to a loop keep
/// drivers from unrolling it, and an array that is indexed in a loop does not stay in registers.
#[inline(always)]
pub fn unrolled<const N: usize>(mut step: impl FnMut(usize)) {
    macro_rules! steps {
        ($($index:literal)*) => { $(if $index < N { step($index) })* };
    }
    steps!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}

/// Visits the items before `end`, with their indices, in runs that start `stride` apart from `start` on.
/// `runs` has the same items, but for those that fill no run.
#[inline(always)]
pub fn walk<T>(
    (runs, items): (&[[T; RUN]], &[T]),
    mut start: usize,
    stride: usize,
    end: usize,
    mut visit: impl FnMut(usize, &T),
) {
    let end = end.min(items.len());
    // Here and elsewhere a long loop is tested at its end. lavapipe goes on to there in any case.
    if start + RUN <= end {
        loop {
            let run = &runs[start / RUN];
            unrolled::<RUN>(|k| visit(start + k, &run[k]));
            start += stride;
            if start + RUN > end {
                break;
            }
        }
    }
    #[expect(clippy::needless_range_loop, reason = "`start` may be past the end")]
    for i in start..end {
        visit(i, &items[i]);
    }
}

/// Combines the values of the lanes before this one, and those of all lanes. Every lane calls it.
#[shader]
pub fn scan_lanes<V: Copy, F: Fold<Value = V>>(
    fold: &F,
    slots: &mut [V; SLOTS],
    lane: usize,
    own: V,
) -> (V, V) {
    slots[lane] = own;
    workgroup_barrier();
    if lane < RAKES {
        let total = scan_slots(fold, slots, lane * RAKE, RAKE);
        slots[LANES + lane] = total;
    }
    workgroup_barrier();
    if lane == 0 {
        let total = scan_slots(fold, slots, LANES, RAKES);
        slots[LANES + RAKES] = total;
    }
    workgroup_barrier();
    let before = fold.combine(slots[LANES + lane / RAKE], slots[lane]);
    (before, slots[LANES + RAKES])
}

/// Turns `len` slots into their exclusive scan, and gives their total.
#[shader]
fn scan_slots<V: Copy, F: Fold<Value = V>>(
    fold: &F,
    slots: &mut [V; SLOTS],
    start: usize,
    len: usize,
) -> V {
    let mut total = fold.identity();
    for slot in &mut slots[start..start + len] {
        let value = *slot;
        *slot = total;
        total = fold.combine(total, value);
    }
    total
}

/// Combines the values of all lanes, each of which calls it. Only lane 0 gets the result.
#[shader]
pub fn reduce_lanes<V: Copy, F: Fold<Value = V>>(
    fold: &F,
    slots: &mut [V; LANES],
    lane: usize,
    own: V,
) -> V {
    slots[lane] = own;
    workgroup_barrier();
    let mut total = fold.identity();
    if lane < RAKES {
        for &value in &slots[lane * RAKE..(lane + 1) * RAKE] {
            total = fold.combine(total, value);
        }
        slots[lane * RAKE] = total;
    }
    workgroup_barrier();
    if lane == 0 {
        for rake in 1..RAKES {
            total = fold.combine(total, slots[rake * RAKE]);
        }
    }
    total
}

/// The indices that one lane takes if a workgroup shares out `len` items in order.
pub fn share(lane: usize, len: usize) -> std::ops::Range<usize> {
    let each = len.div_ceil(LANES);
    lane * each..len.min((lane + 1) * each)
}
