//! A stable radix sort, eight bits at a time from the lowest.
//!
//! Each pass counts the digits of every workgroup's keys. The exclusive sums of the counts say where each
//! workgroup's keys with each digit go, and a last dispatch moves them there in order.

#[doc(hidden)]
pub mod kernels;

use ferroshade::__private::{check_length, words};
use ferroshade::wgpu::Features;
use ferroshade::{Commands, Data, Element, Entry, Error, StorageBuffer, instantiate};

use crate::closure::Keyed;
use crate::key::bits;
use crate::lanes::LANES;
use crate::memory::{Slot, stride};
use crate::run;
use crate::scan::sum_counts;
use crate::sealed::Sealed;
use kernels::{DIGITS, Pass, TILE, count_digits, gather, scatter_digits, write_keys};

/// Sorts elements of any type by the key that a closure gives. Equal ones keep their order.
///
/// A key is an integer of up to 64 bits, a float, a `bool` or a `char`. It may also be a pair of keys with at
/// most 64 bits in all, or a [`Reverse`](std::cmp::Reverse) of one. Floats order as by `total_cmp`. The
/// closure is called once for each element, and the time grows with the bits of the key.
///
/// ```
/// # use ferroshade::prelude::*;
/// # use ferroshade_algorithms::sort_by_key;
/// use std::cmp::Reverse;
///
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let mut points = gpu.storage(&[vec2(0.0, 1.0), vec2(9.0, 3.0), vec2(5.0, 2.0)])?;
/// gpu.submit(|commands| sort_by_key!(commands, &mut points, |p: Vec2f| Reverse(p.y)))?;
/// assert_eq!(points.read()?, [vec2(9.0, 3.0), vec2(5.0, 2.0), vec2(0.0, 1.0)]);
/// # Ok(())
/// # }
/// ```
#[macro_export]
macro_rules! sort_by_key {
    ($commands:expr, $items:expr, $($closure:tt)+) => {
        $crate::__parse!(key (sort $commands, $items) [] [] $($closure)+)
    };
}

/// What [`sort`] and [`sort_pairs`] sort by: `u32`, `i32`, `f32`, `u64`, `i64` or `f64`.
pub trait RadixKey: Data + Sealed {
    /// The bits of the top word to invert, and those of every word if the key is negative.
    #[doc(hidden)]
    const FLIPS: (u32, u32);
}

macro_rules! radix_keys {
    ($($($T:ty)* = $flips:expr;)*) => {$($(
        impl Sealed for $T {}
        impl RadixKey for $T {
            const FLIPS: (u32, u32) = $flips;
        }
    )*)*};
}

radix_keys! {
    u32 u64 = (0, 0);
    i32 i64 = (1 << 31, 0);
    f32 f64 = (1 << 31, u32::MAX);
}

/// Sorts `keys` from the least to the greatest. Floats order as by `total_cmp`, and keep all their bits.
///
/// ```
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let mut keys = gpu.storage(&[3, -1, 2])?;
/// gpu.submit(|commands| ferroshade_algorithms::sort(commands, &mut keys))?;
/// assert_eq!(keys.read()?, [-1, 2, 3]);
/// # Ok(())
/// # }
/// ```
///
/// # Errors
/// See [the crate's](crate#errors).
pub fn sort<K: RadixKey>(
    commands: &mut Commands<'_>,
    keys: &mut StorageBuffer<[K]>,
) -> Result<(), Error> {
    Order::of::<K>().sort(commands, &mut words(keys)?, Values::None)
}

/// As [`sort`], and each of the `values` moves with its key. Equal keys keep their order.
///
/// ```
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (mut keys, mut values) = (gpu.storage(&[0.5f32, -2.0, 0.5])?, gpu.storage(&['a', 'b', 'c'])?);
/// gpu.submit(|commands| ferroshade_algorithms::sort_pairs(commands, &mut keys, &mut values))?;
/// assert_eq!(values.read()?, ['b', 'a', 'c']);
/// # Ok(())
/// # }
/// ```
///
/// # Errors
/// See [the crate's](crate#errors).
pub fn sort_pairs<K: RadixKey, V: Data>(
    commands: &mut Commands<'_>,
    keys: &mut StorageBuffer<[K]>,
    values: &mut StorageBuffer<[V]>,
) -> Result<(), Error> {
    check_length("the buffer of values", keys.len(), values.len())?;
    let (order, keys) = (Order::of::<K>(), &mut words(keys)?);
    if stride::<V>() == 4 {
        return order.sort(commands, keys, Values::Words(&mut words(values)?));
    }
    let indices = &mut Slot::Indices.storage(commands.gpu(), values.len())?;
    order.sort(commands, keys, Values::Indices(indices))?;
    permute(commands, indices, values)
}

/// Records `sort_by_key!`.
pub fn by_key<C, I>(
    commands: &mut Commands<'_>,
    closure: &C,
    entry: &Entry<write_keys::Shader<I, C>>,
    items: &mut StorageBuffer<[C::Item]>,
) -> Result<(), Error>
where
    C: Keyed<Item: Element> + Element,
    I: write_keys::Instance<C>,
{
    let (gpu, len) = (commands.gpu(), items.len());
    let bits = bits(None.map(|item| C::key(closure, item)));
    let low = &mut Slot::Keys.storage(gpu, len)?;
    let high = &mut Slot::HighKeys.storage(gpu, if bits > 32 { len } else { 1 })?;
    let bindings = write_keys::Bindings {
        closure: &Slot::Closure.uniform(commands, closure)?,
        items,
        low,
        high,
    };
    run(commands, entry, bindings, len)?;
    let indices = &mut Slot::Indices.storage(gpu, len)?;
    Order::unsigned(bits.min(32)).sort(commands, low, Values::Indices(indices))?;
    // In halves, the keys need no buffer that is longer than one of words.
    if bits > 32 {
        permute(commands, indices, high)?;
        Order::unsigned(bits - 32).sort(commands, high, Values::Words(indices))?;
    }
    permute(commands, indices, items)
}

type Words = StorageBuffer<[u32]>;

/// What moves with the keys.
enum Values<'a> {
    None,
    Words(&'a mut Words),
    /// This buffer gets the index that each key had.
    Indices(&'a mut Words),
}

/// How keys are sorted.
struct Order {
    words: usize,
    passes: usize,
    flips: (u32, u32),
}

impl Order {
    fn of<K: RadixKey>() -> Self {
        Self {
            words: stride::<K>() / 4,
            passes: stride::<K>(),
            flips: K::FLIPS,
        }
    }

    fn unsigned(bits: u32) -> Self {
        Self {
            passes: bits.div_ceil(8) as usize,
            ..Self::of::<u32>()
        }
    }

    fn sort(
        &self,
        commands: &mut Commands<'_>,
        keys: &mut Words,
        values: Values<'_>,
    ) -> Result<(), Error> {
        let (gpu, len) = (commands.gpu(), keys.len() / self.words);
        if len == 0 {
            return Ok(());
        }
        // Several tiles to a workgroup keep the counts few, as long as there are enough workgroups.
        let tiles = len.div_ceil(256 * TILE).min(16);
        let counts = &mut Slot::Digits.storage(gpu, len.div_ceil(tiles * TILE) * DIGITS)?;
        let takes_indices = matches!(values, Values::Indices(_));
        let (has_values, values, other_values) = match values {
            Values::None => (
                false,
                &mut Slot::Unwritten.storage(gpu, 1)?,
                Slot::SortedValues.storage(gpu, 1)?,
            ),
            Values::Words(values) | Values::Indices(values) => {
                (true, values, Slot::SortedValues.storage(gpu, len)?)
            }
        };
        let record = self.recorder(has_values, gpu.features().contains(Features::SUBGROUP));
        let mut from = (keys, values);
        let mut to = (&mut Slot::SortedKeys.storage(gpu, from.0.len())?, &mut {
            other_values
        });
        for byte in 0..self.passes {
            let pass = Pass {
                tiles,
                word: byte / 4,
                turn: 24 - 8 * (byte as u32 % 4),
                flip: if byte / 4 + 1 == self.words {
                    self.flips.0
                } else {
                    0
                },
                flip_negative: self.flips.1,
                takes_indices: takes_indices && byte == 0,
            };
            record(commands, &pass, counts, (from.0, from.1), (to.0, to.1))?;
            std::mem::swap(&mut from, &mut to);
        }
        // Only the keys of `by_key` take an odd number of passes, and it needs just their values.
        match self.passes % 2 {
            0 => Ok(()),
            _ => commands.copy(from.1, to.1),
        }
    }

    fn recorder(&self, has_values: bool, subgroups: bool) -> Recorder {
        macro_rules! recorders {
            ($($case:pat => $count:ident $scatter:ident,)*) => {
                match (self.words, has_values, subgroups) {
                    $($case => |commands, pass, counts, from, to| {
                        record_pass(commands, (&$count::ENTRY, &$scatter::ENTRY), pass, counts, from, to)
                    },)*
                }
            };
        }
        recorders! {
            (1, false, false) => count_32 scatter_32,
            (1, false, true) => count_32 scatter_32_by_subgroups,
            (1, true, false) => count_32 scatter_pairs_32,
            (1, true, true) => count_32 scatter_pairs_32_by_subgroups,
            (_, false, false) => count_64 scatter_64,
            (_, false, true) => count_64 scatter_64_by_subgroups,
            (_, true, false) => count_64 scatter_pairs_64,
            (_, true, true) => count_64 scatter_pairs_64_by_subgroups,
        }
    }
}

instantiate! {
    count_32 = count_digits::<1>;
    count_64 = count_digits::<2>;
    scatter_32 = scatter_digits::<1, false, false>;
    scatter_32_by_subgroups = scatter_digits::<1, false, true>;
    scatter_pairs_32 = scatter_digits::<1, true, false>;
    scatter_pairs_32_by_subgroups = scatter_digits::<1, true, true>;
    scatter_64 = scatter_digits::<2, false, false>;
    scatter_64_by_subgroups = scatter_digits::<2, false, true>;
    scatter_pairs_64 = scatter_digits::<2, true, false>;
    scatter_pairs_64_by_subgroups = scatter_digits::<2, true, true>;
    gather_words = gather::<1>;
    gather_bytes = gather::<4>;
}

/// [`record_pass`] with its shaders chosen.
type Recorder = fn(
    &mut Commands<'_>,
    &Pass,
    &mut Words,
    (&Words, &Words),
    (&mut Words, &mut Words),
) -> Result<(), Error>;

fn record_pass<I, J, const WORDS: usize, const HAS_VALUES: bool, const SUBGROUPS: bool>(
    commands: &mut Commands<'_>,
    (count, scatter): (
        &Entry<count_digits::Shader<I, WORDS>>,
        &Entry<scatter_digits::Shader<J, WORDS, HAS_VALUES, SUBGROUPS>>,
    ),
    pass: &Pass,
    counts: &mut Words,
    (keys, values): (&Words, &Words),
    (sorted_keys, sorted_values): (&mut Words, &mut Words),
) -> Result<(), Error>
where
    I: count_digits::Instance<WORDS>,
    J: scatter_digits::Instance<WORDS, HAS_VALUES, SUBGROUPS>,
{
    let (pass, lanes) = (
        &Slot::Settings.uniform(commands, pass)?,
        counts.len() / DIGITS * LANES,
    );
    run(
        commands,
        count,
        count_digits::Bindings { pass, keys, counts },
        lanes,
    )?;
    sum_counts(commands, counts)?;
    let bindings = scatter_digits::Bindings {
        pass,
        starts: counts,
        keys,
        values,
        sorted_keys,
        sorted_values,
    };
    run(commands, scatter, bindings, lanes)
}

/// Makes each element of `buffer` the one that its index names.
fn permute<T: Data>(
    commands: &mut Commands<'_>,
    indices: &Words,
    buffer: &mut StorageBuffer<[T]>,
) -> Result<(), Error> {
    let output = &mut words(buffer)?;
    let (len, stride) = (output.len(), stride::<T>());
    if len == 0 {
        return Ok(());
    }
    let items = &mut Slot::SortedValues.storage(commands.gpu(), len)?;
    commands.copy(output, items)?;
    let is_words = stride.is_multiple_of(4);
    let size = &Slot::Settings.uniform(commands, &if is_words { stride / 4 } else { stride })?;
    macro_rules! gather_by {
        ($instance:ident) => {
            run(
                commands,
                &$instance::ENTRY,
                $instance::Bindings {
                    size,
                    indices,
                    items,
                    output,
                },
                len,
            )
        };
    }
    if is_words {
        gather_by!(gather_words)
    } else {
        gather_by!(gather_bytes)
    }
}
