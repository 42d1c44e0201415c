//! The algorithms that make each element on its own.

use ferroshade::__private::{check_length, words};
use ferroshade::prelude::Vec4u;
use ferroshade::{Commands, Data, Element, Entry, Error, StorageBuffer, reflect, shader};

use crate::closure::{Map, Zip};
use crate::lanes::RUN;
use crate::memory::{Slot, stride};
use crate::{run, run_in_two_parts};
use kernels::{
    fill_items, map_items, repeat, repeat_rest, repeat_runs, update_items, update_zipped, zip_items,
};

/// Applies a closure to each element, in place or into another buffer of the same length.
///
/// ```
/// # use ferroshade_algorithms::map;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (mut values, mut whole) = (gpu.storage(&[0.5, 1.5])?, gpu.storage_zeroed(2)?);
/// let scale = 3.0;
/// gpu.submit(|commands| {
///     map!(commands, &mut values, |x: f32| x * scale, scale: f32)?;
///     map!(commands, &values => &mut whole, |x: f32| -> u32 { x as u32 })
/// })?;
/// assert_eq!(whole.read()?, [1, 4]);
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! map {
    ($commands:expr, $items:expr $(=> $output:expr)?, $($closure:tt)+) => {
        $crate::__parse!(map (map $commands, $items $(, $output)?) [] [] $($closure)+)
    };
}

/// Applies a closure to the elements of two buffers of one length, into the first or into a third.
///
/// ```
/// # use ferroshade_algorithms::zip;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (x, mut y) = (gpu.storage(&[1.0, 9.0])?, gpu.storage(&[10.0, -20.0])?);
/// let mut is_less = gpu.storage_zeroed(2)?;
/// gpu.submit(|commands| {
///     zip!(commands, &mut y, &x, |y: f32, x: f32| a * x + y, a: f32 = 2.0)?;
///     zip!(commands, &x, &y => &mut is_less, |x: f32, y: f32| -> bool { x < y })
/// })?;
/// assert_eq!((y.read()?, is_less.read()?), (vec![12.0, -2.0], vec![true, false]));
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! zip {
    ($commands:expr, $left:expr, $right:expr $(=> $output:expr)?, $($closure:tt)+) => {
        $crate::__parse!(zip (zip $commands, $left, $right $(, $output)?) [] [] $($closure)+)
    };
}

/// Sets each element to what a closure makes of its index. [`fill`](fn@fill) sets all to one value.
///
/// ```
/// # use ferroshade_algorithms::fill;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let mut halves = gpu.storage_zeroed(3)?;
/// gpu.submit(|commands| fill!(commands, &mut halves, |i: usize| -> f32 { i as f32 / 2.0 }))?;
/// assert_eq!(halves.read()?, [0.0, 0.5, 1.0]);
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! fill {
    ($commands:expr, $output:expr, $($closure:tt)+) => {
        $crate::__parse!(map (fill $commands, $output) [] [] $($closure)+)
    };
}

/// Each has the items in arrays of `N`; see `run_in_two_parts!`.
#[shader]
#[doc(hidden)]
pub mod kernels {
    use ferroshade::prelude::*;

    use crate::closure::{Map, Zip};
    use crate::lanes::{LANES, RUN, unrolled};

    /// Visits each place in the array that an invocation has among `len`, if it has one.
    #[inline(always)]
    fn each<const N: usize>(own: usize, len: usize, mut visit: impl FnMut(usize, usize)) {
        let array = if N == 1 { len - len % RUN + own } else { own };
        if array < len {
            unrolled::<N>(|k| visit(array, k));
        }
    }

    #[compute(workgroup_size(LANES))]
    pub fn map_items<C: Map, const N: usize>(
        #[builtin(global_invocation_index)] own: usize,
        #[uniform] closure: &C,
        #[storage] items: &[[C::Item; N]],
        #[storage] output: &mut [[C::Output; N]],
    ) {
        each::<N>(own, items.len(), |i, k| {
            output[i][k] = C::map(closure, &items[i][k])
        });
    }

    #[compute(workgroup_size(LANES))]
    pub fn update_items<T: Copy, C: Map<Item = T, Output = T>, const N: usize>(
        #[builtin(global_invocation_index)] own: usize,
        #[uniform] closure: &C,
        #[storage] items: &mut [[T; N]],
    ) {
        each::<N>(own, items.len(), |i, k| {
            items[i][k] = C::map(closure, &items[i][k])
        });
    }

    #[compute(workgroup_size(LANES))]
    pub fn fill_items<C: Map<Item = usize>, const N: usize>(
        #[builtin(global_invocation_index)] own: usize,
        #[uniform] closure: &C,
        #[storage] output: &mut [[C::Output; N]],
    ) {
        each::<N>(own, output.len(), |i, k| {
            output[i][k] = C::map(closure, &(i * N + k))
        });
    }

    #[compute(workgroup_size(LANES))]
    pub fn zip_items<C: Zip, const N: usize>(
        #[builtin(global_invocation_index)] own: usize,
        #[uniform] closure: &C,
        #[storage] left: &[[C::Left; N]],
        #[storage] right: &[[C::Right; N]],
        #[storage] output: &mut [[C::Output; N]],
    ) {
        each::<N>(own, left.len(), |i, k| {
            output[i][k] = C::zip(closure, &left[i][k], &right[i][k])
        });
    }

    #[compute(workgroup_size(LANES))]
    pub fn update_zipped<T, C: Zip<Left = T, Output = T>, const N: usize>(
        #[builtin(global_invocation_index)] own: usize,
        #[uniform] closure: &C,
        #[storage] left: &mut [[T; N]],
        #[storage] right: &[[C::Right; N]],
    ) {
        each::<N>(own, left.len(), |i, k| {
            left[i][k] = C::zip(closure, &left[i][k], &right[i][k])
        });
    }

    #[compute(workgroup_size(LANES))]
    pub(super) fn repeat_runs(
        #[builtin(global_invocation_index)] own: usize,
        #[uniform] pattern: &Vec4u,
        #[storage] output: &mut [[Vec4u; RUN / 4]],
    ) {
        let pattern = *pattern;
        each::<{ RUN / 4 }>(own, output.len(), |i, k| output[i][k] = pattern);
    }

    #[compute(workgroup_size(LANES))]
    pub(super) fn repeat_rest(
        #[builtin(global_invocation_index)] own: usize,
        #[uniform] pattern: &Vec4u,
        #[storage] output: &mut [u32],
    ) {
        each::<1>(own, output.len(), |i, _| output[i] = pattern[i % 4]);
    }

    #[compute(workgroup_size(LANES))]
    pub(super) fn repeat(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] pattern: &[u32],
        #[storage] output: &mut [u32],
    ) {
        if i < output.len() {
            output[i] = pattern[i % pattern.len()];
        }
    }
}

/// Sets every element of `output` to `value`. [`fill!`](macro@crate::fill) makes each from its index.
///
/// ```
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let mut pairs = gpu.storage_zeroed(2)?;
/// gpu.submit(|commands| ferroshade_algorithms::fill(commands, &mut pairs, (7, 0.5)))?;
/// assert_eq!(pairs.read()?, [(7, 0.5); 2]);
/// # Ok(())
/// # }
/// ```
///
/// # Errors
/// See [the crate's](crate#errors).
pub fn fill<T: Data + Clone>(
    commands: &mut Commands<'_>,
    output: &mut StorageBuffer<[T]>,
    value: T,
) -> Result<(), Error> {
    let output = &mut words(output)?;
    if let stride @ (1 | 2 | 4 | 8 | 16) = stride::<T>() {
        let bytes = reflect::to_bytes::<[T]>(&vec![value; 16 / stride])?;
        let pattern = &Slot::Settings.uniform(commands, &reflect::from_bytes::<Vec4u>(&bytes)?)?;
        let (runs, rest) = (output.len() / RUN, output.len() % RUN);
        if runs > 0 {
            let output = &mut output.__joined(RUN)?;
            run(
                commands,
                &repeat_runs::ENTRY,
                repeat_runs::Bindings { pattern, output },
                runs,
            )?;
        }
        return run(
            commands,
            &repeat_rest::ENTRY,
            repeat_rest::Bindings { pattern, output },
            rest,
        );
    }
    // Four of anything make whole words.
    let values = Slot::Settings.storage::<T>(commands.gpu(), 4)?;
    commands.write_at(&values, 0, &[(); 4].map(|()| value.clone()))?;
    let (pattern, len) = (&words(&values)?, output.len());
    run(
        commands,
        &repeat::ENTRY,
        repeat::Bindings { pattern, output },
        len,
    )
}

/// Records `map!` into another buffer.
pub fn map<C, I, J>(
    commands: &mut Commands<'_>,
    closure: &C,
    entries: &(
        Entry<map_items::Shader<I, C, RUN>>,
        Entry<map_items::Shader<J, C, 1>>,
    ),
    items: &StorageBuffer<[C::Item]>,
    output: &mut StorageBuffer<[C::Output]>,
) -> Result<(), Error>
where
    C: Map<Item: Element, Output: Element> + Element,
    I: map_items::Instance<C, RUN>,
    J: map_items::Instance<C, 1>,
{
    check_length("the output of `map!`", items.len(), output.len())?;
    let closure = &Slot::Closure.uniform(commands, closure)?;
    run_in_two_parts!(commands, entries, items.len(), RUN, map_items { closure; items, output })
}

/// Records `map!` in place.
pub fn update<T, C, I, J>(
    commands: &mut Commands<'_>,
    closure: &C,
    entries: &(
        Entry<update_items::Shader<I, T, C, RUN>>,
        Entry<update_items::Shader<J, T, C, 1>>,
    ),
    items: &mut StorageBuffer<[T]>,
) -> Result<(), Error>
where
    T: Element + Copy,
    C: Map<Item = T, Output = T> + Element,
    I: update_items::Instance<T, C, RUN>,
    J: update_items::Instance<T, C, 1>,
{
    let closure = &Slot::Closure.uniform(commands, closure)?;
    run_in_two_parts!(commands, entries, items.len(), RUN, update_items { closure; items })
}

/// Records `fill!`.
pub fn tabulate<C, I, J>(
    commands: &mut Commands<'_>,
    closure: &C,
    entries: &(
        Entry<fill_items::Shader<I, C, RUN>>,
        Entry<fill_items::Shader<J, C, 1>>,
    ),
    output: &mut StorageBuffer<[C::Output]>,
) -> Result<(), Error>
where
    C: Map<Item = usize, Output: Element> + Element,
    I: fill_items::Instance<C, RUN>,
    J: fill_items::Instance<C, 1>,
{
    let closure = &Slot::Closure.uniform(commands, closure)?;
    run_in_two_parts!(commands, entries, output.len(), RUN, fill_items { closure; output })
}

/// Records `zip!` into a third buffer.
pub fn zip<C, I, J>(
    commands: &mut Commands<'_>,
    closure: &C,
    entries: &(
        Entry<zip_items::Shader<I, C, RUN>>,
        Entry<zip_items::Shader<J, C, 1>>,
    ),
    left: &StorageBuffer<[C::Left]>,
    right: &StorageBuffer<[C::Right]>,
    output: &mut StorageBuffer<[C::Output]>,
) -> Result<(), Error>
where
    C: Zip<Left: Element, Right: Element, Output: Element> + Element,
    I: zip_items::Instance<C, RUN>,
    J: zip_items::Instance<C, 1>,
{
    check_length("the second buffer of `zip!`", left.len(), right.len())?;
    check_length("the output of `zip!`", left.len(), output.len())?;
    let closure = &Slot::Closure.uniform(commands, closure)?;
    run_in_two_parts!(commands, entries, left.len(), RUN, zip_items { closure; left, right, output })
}

/// Records `zip!` in place.
pub fn update_with<T, C, I, J>(
    commands: &mut Commands<'_>,
    closure: &C,
    entries: &(
        Entry<update_zipped::Shader<I, T, C, RUN>>,
        Entry<update_zipped::Shader<J, T, C, 1>>,
    ),
    left: &mut StorageBuffer<[T]>,
    right: &StorageBuffer<[C::Right]>,
) -> Result<(), Error>
where
    T: Element,
    C: Zip<Left = T, Right: Element, Output = T> + Element,
    I: update_zipped::Instance<T, C, RUN>,
    J: update_zipped::Instance<T, C, 1>,
{
    check_length("the second buffer of `zip!`", left.len(), right.len())?;
    let closure = &Slot::Closure.uniform(commands, closure)?;
    run_in_two_parts!(commands, entries, left.len(), RUN, update_zipped { closure; left, right })
}
