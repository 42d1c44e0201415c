//! Shader functions with barriers, in a crate with strict lints and no `gpu` feature.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, clippy::pedantic)]

use ferroshade::prelude::*;

// The function has the name of its private module.
pub use scan::Queue;
pub use scan::scan;

#[shader]
mod scan {
    use ferroshade::prelude::*;

    /// Turns `tile` into its running sums. Every invocation of the workgroup calls it.
    pub fn scan<const N: usize>(tile: &mut [u32; N], lane: usize) {
        let mut stride = 1;
        while stride < N {
            step(tile, lane, stride);
            stride *= 2;
        }
    }

    fn step(tile: &mut [u32], lane: usize, stride: usize) {
        let earlier = if lane >= stride {
            tile[lane - stride]
        } else {
            0
        };
        workgroup_barrier();
        tile[lane] += earlier;
        workgroup_barrier();
    }

    /// A ring of values, one for each invocation.
    pub struct Queue<T> {
        slots: [T; 8],
    }

    impl<T: Copy> Queue<T> {
        /// Gives `value` to the next invocation, and returns that of the one before.
        pub fn pass(&mut self, lane: usize, value: T) -> T {
            self.slots[(lane + 1) % 8] = value;
            workgroup_barrier();
            let received = self.slots[lane];
            workgroup_barrier();
            received
        }
    }
}

/// The line on which [`shift`] writes.
pub const SHIFT_LINE: u32 = line!() + 5;

/// Moves each value to the next element, without the barrier that this needs.
#[shader]
pub fn shift(tile: &mut [u32], lane: usize) {
    tile[(lane + 1) % tile.len()] = tile[lane];
}

/// The running sums of each eight values.
#[shader]
#[compute(workgroup_size(8))]
pub fn running_sums(
    #[builtin(global_invocation_index)] i: usize,
    #[builtin(local_invocation_index)] lane: usize,
    #[workgroup] tile: &mut [u32; 8],
    #[storage] data: &mut [u32],
) {
    tile[lane] = data[i];
    workgroup_barrier();
    scan(tile, lane);
    data[i] = tile[lane];
}

#[shader]
fn change_seen(cell: &mut u32, writes: bool) -> u32 {
    let before = *cell;
    storage_barrier();
    if writes {
        *cell = before + 5;
    }
    storage_barrier();
    *cell - before
}

#[shader]
#[compute(workgroup_size(2))]
fn watch_changes(
    #[builtin(local_invocation_index)] lane: usize,
    #[storage] cell: &mut u32,
    #[storage] seen: &mut [u32; 2],
) {
    let first = *cell;
    let change = change_seen(cell, lane == 1);
    seen[lane] = change + *cell - first;
}

/// What two invocations see of a write by the second. The workspace builds this crate with
/// optimisations, which would keep the first one's old value if its `&mut` were live.
///
/// # Errors
/// If the dispatch fails.
pub fn changes_seen() -> Result<[u32; 2], ferroshade::Error> {
    let (cell, mut seen) = (&mut std::hint::black_box(1), [0; 2]);
    watch_changes::cpu(
        watch_changes::CpuBindings {
            cell,
            seen: &mut seen,
        },
        2,
    )?;
    Ok(seen)
}

/// Reverses the values of each workgroup.
#[shader]
#[compute(workgroup_size(N))]
pub fn mirror<T: Copy, const N: usize>(
    #[builtin(global_invocation_index)] i: usize,
    #[workgroup] tile: &mut [T; N],
    #[storage] values: &mut [T],
) {
    tile[i % N] = values[i];
    workgroup_barrier();
    values[i] = tile[N - 1 - i % N];
}

#[doc(hidden)]
pub use ferroshade as __ferroshade;

/// Makes the instance of [`mirror()`] that swaps neighbours.
#[macro_export]
macro_rules! swapper {
    ($name:ident, $T:ty) => {
        $crate::__ferroshade::instantiate!($name = $crate::mirror::<$T, 2>);
    };
}

ferroshade::instantiate!(pub mirror_floats = mirror::<f32, 4>);
