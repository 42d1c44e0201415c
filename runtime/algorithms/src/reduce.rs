//! Reductions: each workgroup reduces one tile, and then one workgroup reduces the totals.

use ferroshade::{Commands, Contents, Element, Entry, Error, StorageBuffer, shader};

use crate::fold::Fold;
use crate::lanes::LANES;
use crate::memory::{Slot, runs};
use crate::run;
use kernels::{TILE, reduce_tiles, reduce_totals};

/// Combines all elements with an associative closure, which need not be commutative.
///
/// It takes the identity of that closure first, which is shader code too, and is the result for no
/// elements. A closure before that maps each element. The result goes into the buffer after `=>`, or else
/// into a new one, which is returned.
///
/// ```
/// # use ferroshade::prelude::*;
/// # use ferroshade_algorithms::reduce;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (digits, mut product) = (gpu.storage(&[4u32, 0, 7])?, gpu.storage(&0)?);
/// let number = gpu.submit(|commands| {
///     reduce!(commands, &digits => &mut product, 1, |a: u32, b: u32| a * b.max(1))?;
///     reduce!(commands, &digits, |digit: u32| -> Vec2u { vec2(digit, 10) },
///         vec2(0, 1), |a: Vec2u, b: Vec2u| vec2(a.x * b.y + b.x, a.y * b.y))
/// })?;
/// assert_eq!((product.read()?, number.read()?.x), (28, 407));
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! reduce {
    ($commands:expr, $items:expr $(=> $result:expr)?, $($closures:tt)+) => {
        $crate::__parse!(fold (reduce Custom $commands, $items $(, $result)?) [] [] $($closures)+)
    };
}

/// Adds up the elements, given their type, or what a closure makes of them.
///
/// Any type with `Add`, `Sub` and `Sum` will do. The order of the additions is not that of the elements,
/// but is the same each time. Integers wrap, but for a checked device. The result goes where that of [`reduce!`] does.
///
/// ```
/// # use ferroshade_algorithms::sum;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (values, mut total) = (gpu.storage(&[1.0, 2.0, 3.0])?, gpu.storage(&0.0)?);
/// gpu.submit(|commands| sum!(commands, &values => &mut total, f32))?;
/// let squares = gpu.submit(|commands| sum!(commands, &values, |x: f32| x * x))?;
/// assert_eq!((total.read()?, squares.read()?), (6.0, 14.0));
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! sum {
    ($commands:expr, $items:expr $(=> $result:expr)?, $($closure:tt)+) => {
        $crate::__parse!(map (reduce Sum $commands, $items $(, $result)?) [] [] $($closure)+)
    };
}

/// The least of some numbers, or of each component of the prelude's vectors. It is called as [`sum!`] is.
///
/// A NaN is passed over, as by `f32::min`. For no elements it is the type's `MAX`, or infinity.
///
/// ```
/// # use ferroshade::prelude::*;
/// # use ferroshade_algorithms::min;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let points = gpu.storage(&[vec2(1.0, 5.0), vec2(3.0, -2.0)])?;
/// let corner = gpu.submit(|commands| min!(commands, &points, Vec2f))?;
/// assert_eq!(corner.read()?, vec2(1.0, -2.0));
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! min {
    ($commands:expr, $items:expr $(=> $result:expr)?, $($closure:tt)+) => {
        $crate::__parse!(map (reduce Min $commands, $items $(, $result)?) [] [] $($closure)+)
    };
}

/// As [`min!`], for the greatest. For no elements it is the type's `MIN`, or negative infinity.
#[macro_export]
macro_rules! max {
    ($commands:expr, $items:expr $(=> $result:expr)?, $($closure:tt)+) => {
        $crate::__parse!(map (reduce Max $commands, $items $(, $result)?) [] [] $($closure)+)
    };
}

/// The index of the first element with the least key, as an `Option<usize>`.
///
/// It takes the type of the elements, or a closure that gives a [key](crate::sort_by_key). The result
/// goes where that of [`reduce!`] does.
///
/// ```
/// # use ferroshade_algorithms::arg_min;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let values = gpu.storage(&[5.0, 2.5, -1.0])?;
/// let nearest = gpu.submit(|commands| arg_min!(commands, &values, |x: f32| (x - 3.0).abs()))?;
/// assert_eq!(nearest.read()?, Some(1));
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! arg_min {
    ($commands:expr, $items:expr $(=> $result:expr)?, $($closure:tt)+) => {
        $crate::__parse!(key (reduce ArgMin $commands, $items $(, $result)?) [] [] $($closure)+)
    };
}

/// As [`arg_min!`], for the first element with the greatest key.
#[macro_export]
macro_rules! arg_max {
    ($commands:expr, $items:expr $(=> $result:expr)?, $($closure:tt)+) => {
        $crate::__parse!(key (reduce ArgMax $commands, $items $(, $result)?) [] [] $($closure)+)
    };
}

#[shader]
pub mod kernels {
    use crate::fold::Fold;
    use crate::lanes::{LANES, RUN, reduce_lanes, share, walk};

    const EACH: usize = 16 * RUN;
    pub(super) const TILE: usize = LANES * EACH;

    /// Combines the items of each tile.
    #[compute(workgroup_size(LANES))]
    pub fn reduce_tiles<F: Fold>(
        #[builtin(workgroup_index)] tile: usize,
        #[builtin(local_invocation_index)] lane: usize,
        #[workgroup] slots: &mut [F::Value; LANES],
        #[uniform] fold: &F,
        #[storage] runs: &[[F::Item; RUN]],
        #[storage] items: &[F::Item],
        #[storage] totals: &mut [F::Value],
    ) {
        // Where the order is free, neighbouring lanes read neighbouring runs.
        let (start, stride, end) = match F::COMMUTES {
            true => (lane * RUN, LANES * RUN, TILE),
            false => (lane * EACH, RUN, (lane + 1) * EACH),
        };
        let (first, mut own) = (tile * TILE, fold.identity());
        walk(
            (runs, items),
            first + start,
            stride,
            first + end,
            |i, item| {
                own = fold.combine(own, fold.lift(item, i));
            },
        );
        let total = reduce_lanes(fold, slots, lane, own);
        if lane == 0 {
            totals[tile] = total;
        }
    }

    /// Combines the totals of the tiles, in one workgroup.
    #[compute(workgroup_size(LANES))]
    pub fn reduce_totals<F: Fold>(
        #[builtin(local_invocation_index)] lane: usize,
        #[workgroup] slots: &mut [F::Value; LANES],
        #[uniform] fold: &F,
        #[storage] totals: &[F::Value],
        #[storage] result: &mut F::Output,
    ) {
        let mut own = fold.identity();
        for i in share(lane, totals.len()) {
            own = fold.combine(own, totals[i]);
        }
        let total = reduce_lanes(fold, slots, lane, own);
        if lane == 0 {
            *result = fold.finish(total);
        }
    }
}

type Entries<F, I, J> = (
    Entry<reduce_tiles::Shader<I, F>>,
    Entry<reduce_totals::Shader<J, F>>,
);

/// Records a reduction into `result`.
pub fn record<F, I, J>(
    commands: &mut Commands<'_>,
    fold: &F,
    entries: &Entries<F, I, J>,
    items: &StorageBuffer<[F::Item]>,
    result: &mut StorageBuffer<<F::Output as Contents>::Stored>,
) -> Result<(), Error>
where
    F: Fold<Item: Element, Value: Element, Output: Element> + Element,
    I: reduce_tiles::Instance<F>,
    J: reduce_totals::Instance<F>,
{
    let (fold, tiles) = (
        &Slot::Closure.uniform(commands, fold)?,
        items.len().div_ceil(TILE).max(1),
    );
    let totals = &mut Slot::Tiles.storage::<F::Value>(commands.gpu(), tiles)?;
    let bindings = reduce_tiles::Bindings {
        fold,
        runs: &runs(commands.gpu(), items)?,
        items,
        totals,
    };
    run(commands, &entries.0, bindings, tiles * LANES)?;
    let bindings = reduce_totals::Bindings {
        fold,
        totals,
        result,
    };
    run(commands, &entries.1, bindings, LANES)
}

/// Records a reduction into a buffer that it makes.
pub fn to_new_buffer<F, I, J>(
    commands: &mut Commands<'_>,
    fold: &F,
    entries: &Entries<F, I, J>,
    items: &StorageBuffer<[F::Item]>,
) -> Result<StorageBuffer<<F::Output as Contents>::Stored>, Error>
where
    F: Fold<Item: Element, Value: Element, Output: Element> + Element,
    <F::Output as Contents>::Stored: Contents,
    I: reduce_tiles::Instance<F>,
    J: reduce_totals::Instance<F>,
{
    // A shader's array is a slice on the host.
    let whole = StorageBuffer::<F::Output>::zeroed(commands.gpu(), 1)?;
    let mut result = whole.cast()?;
    record(commands, fold, entries, items, &mut result)?;
    Ok(result)
}
