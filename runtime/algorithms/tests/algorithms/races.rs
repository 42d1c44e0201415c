//! Every kernel on the CPU, with the race detector and Rust's checks of indices and overflow.

use ferroshade::cpu::Options;
use ferroshade::prelude::*;
use ferroshade::{Error, instantiate};
use ferroshade_algorithms::__private::*;

use crate::properties::{Affine, scans};

const LANES: usize = 128;

struct Compose;

impl Map for Compose {
    type Item = Affine;
    type Output = Affine;

    fn map(_: &Self, item: &Affine) -> Affine {
        *item
    }
}

impl Combine<Affine> for Compose {
    fn identity(_: &Self) -> Affine {
        Affine::IDENTITY
    }

    fn combine(_: &Self, left: Affine, right: Affine) -> Affine {
        left.then(right)
    }
}

/// Gives the top bits of a word, or of a word and an index, as a `T`.
#[shader]
struct Top<T>(std::marker::PhantomData<T>);

const fn top<T>() -> Top<T> {
    Top(std::marker::PhantomData)
}

macro_rules! tops {
    ($($T:ty, |$x:ident: $Item:ty| $value:expr;)*) => {$(
        impl Map for Top<$T> {
            type Item = $Item;
            type Output = $T;

            fn map(_: &Self, &$x: &$Item) -> $T {
                $value
            }
        }
    )*};
}

tops! {
    bool, |x: u32| x >> 31 == 1;
    u32, |x: u32| x >> 21;
    usize, |x: u32| x as usize >> 21;
    i32, |i: usize| i as i32 / 2;
}

impl Zip for Top<u32> {
    type Left = u32;
    type Right = u32;
    type Output = u32;

    fn zip(_: &Self, left: &u32, right: &u32) -> u32 {
        left ^ right
    }
}

impl Keyed for Top<u64> {
    type Item = u32;

    fn key(_: &Self, item: &u32) -> impl Key {
        u64::from(*item) << 8
    }
}

fn words(len: usize) -> Vec<u32> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    Vec::from_iter((0..len).map(|_| rng.u32(..)))
}

/// The runs of `items`.
fn runs<T>(items: &[T]) -> &[[T; RUN]] {
    items.as_chunks().0
}

#[test]
fn maps() -> Result<(), Error> {
    instantiate! {
        mapped = map_items::<Top<u32>, RUN>;
        rest = map_items::<Top<u32>, 1>;
        updated = update_items::<u32, Top<u32>, RUN>;
        filled = fill_items::<Top<i32>, RUN>;
        zipped = zip_items::<Top<u32>, RUN>;
        merged = update_zipped::<u32, Top<u32>, RUN>;
        keyed = write_keys::<Top<u64>>;
    }
    let (all, closure, last) = (words(2 * LANES * RUN), &top(), RUN - 1);
    let items = runs(&all);
    let [output, other] = &mut [items.to_vec(), items.to_vec()];
    mapped::cpu_checked(
        mapped::CpuBindings {
            closure,
            items,
            output,
        },
        2 * LANES,
    )?;
    updated::cpu_checked(
        updated::CpuBindings {
            closure,
            items: other,
        },
        2 * LANES,
    )?;
    assert!(output == other && output[128][last] == items[128][last] >> 21);
    zipped::cpu_checked(
        zipped::CpuBindings {
            closure,
            left: other,
            right: items,
            output,
        },
        2 * LANES,
    )?;
    merged::cpu_checked(
        merged::CpuBindings {
            closure,
            left: other,
            right: items,
        },
        2 * LANES,
    )?;
    assert!(output == other && output[128][last] == items[128][last] >> 21 ^ items[128][last]);
    let (low, high) = (output.as_flattened_mut(), other.as_flattened_mut());
    keyed::cpu_checked(
        keyed::CpuBindings {
            closure: &top(),
            items: &all,
            low,
            high,
        },
        all.len(),
    )?;
    assert_eq!((low[1029], high[1029]), (all[1029] << 8, all[1029] >> 24));
    let output = &mut [[0; RUN]; 2 * LANES];
    filled::cpu_checked(
        filled::CpuBindings {
            closure: &top(),
            output,
        },
        2 * LANES,
    )?;
    assert_eq!(output[128][5], 514);
    let (items, output) = (&[[u32::MAX]; 1026], &mut [[0]; 1026]);
    rest::cpu_checked(
        rest::CpuBindings {
            closure,
            items,
            output,
        },
        2,
    )?;
    assert_eq!(output[1023..], [[0], [2047], [2047]]);
    Ok(())
}

#[test]
fn reductions() -> Result<(), Error> {
    instantiate! {
        in_order = reduce_tiles::<Custom<Compose>>;
        in_any_order = reduce_tiles::<Sum<Top<u32>>>;
        last = reduce_totals::<Custom<Compose>>;
    }
    let words = words(16384 + 1001);
    let (items, fold) = (
        &Vec::from_iter(words.iter().map(|&x| Affine::of(x))),
        &Custom(Compose),
    );
    let (totals, result) = (&mut [Affine::IDENTITY; 2], &mut { Affine::IDENTITY });
    in_order::cpu_checked(
        in_order::CpuBindings {
            fold,
            runs: runs(items),
            items,
            totals,
        },
        2 * LANES,
    )?;
    last::cpu_checked(
        last::CpuBindings {
            fold,
            totals,
            result,
        },
        LANES,
    )?;
    assert_eq!(
        *result,
        items.iter().copied().fold(Affine::IDENTITY, Affine::then)
    );
    let (fold, items, totals) = (&Sum(top()), &words, &mut [0; 2]);
    in_any_order::cpu_checked(
        in_any_order::CpuBindings {
            fold,
            runs: runs(items),
            items,
            totals,
        },
        2 * LANES,
    )?;
    assert_eq!(totals[0] + totals[1], words.iter().map(|x| x >> 21).sum());
    Ok(())
}

#[test]
fn segmented_scans() -> Result<(), Error> {
    type Fold = Segmented<Custom<Compose>>;
    instantiate! {
        first = scan_tiles::<Fold>;
        second = scan_totals::<Fold>;
        exclusive = scan_items::<Fold, false, RUN>;
        inclusive = scan_in_place::<Affine, Fold, true, RUN>;
    }
    let (words, fold, lanes) = (words(8192 + 128), &Segmented(Custom(Compose)), 2 * LANES);
    let items = &mut Vec::from_iter(words.iter().map(|&x| Affine::of(x)))[..];
    let heads = &Vec::from_iter(words.iter().map(|x| x % 700 == 0))[..];
    let expected = scans(
        items.iter().copied(),
        |i| heads[i],
        Affine::IDENTITY,
        Affine::then,
    );
    let [starts, totals] = &mut [lanes, 2].map(|len| vec![(false, Affine::IDENTITY); len]);
    let output = &mut items.to_vec()[..];
    first::cpu_checked(
        first::CpuBindings {
            fold,
            runs: runs(items),
            items,
            heads,
            starts,
            totals,
        },
        lanes,
    )?;
    second::cpu_checked(second::CpuBindings { fold, totals }, LANES)?;
    let (items, output) = (items.as_chunks_mut().0, output.as_chunks_mut().0);
    exclusive::cpu_checked(
        exclusive::CpuBindings {
            fold,
            items,
            heads,
            starts,
            totals,
            output,
        },
        lanes,
    )?;
    inclusive::cpu_checked(
        inclusive::CpuBindings {
            fold,
            items,
            heads,
            starts,
            totals,
        },
        lanes,
    )?;
    assert!((items.concat(), output.concat()) == expected);
    Ok(())
}

#[test]
fn filters() -> Result<(), Error> {
    instantiate! {
        mark = mark_tiles::<Top<bool>>;
        keep = move_marked::<u32, false>;
        part = move_marked::<u32, true>;
    }
    let (items, marks, totals) = (
        &words(8192 + 77)[..],
        &mut [Vec2u::ZERO; 4 * LANES],
        &mut [0; 2],
    );
    mark::cpu_checked(
        mark::CpuBindings {
            closure: &top(),
            runs: runs(items),
            items,
            marks,
            totals,
        },
        2 * LANES,
    )?;
    let (starts, runs) = (
        &[0, totals[0], totals[0] + totals[1]],
        items.len().div_ceil(8),
    );
    let (output, count) = (&mut items.to_vec()[..], &mut 0);
    let (yes, no): (Vec<u32>, Vec<u32>) = items.iter().partition(|&&x| x >> 31 == 1);
    keep::cpu_checked(
        keep::CpuBindings {
            items,
            marks,
            starts,
            output,
            count,
        },
        runs,
    )?;
    assert!(output[..*count as usize] == yes);
    part::cpu_checked(
        part::CpuBindings {
            items,
            marks,
            starts,
            output,
            count,
        },
        runs,
    )?;
    assert!(*output == [yes, no].concat());
    Ok(())
}

#[test]
fn histograms() -> Result<(), Error> {
    instantiate!(count = count_bins::<Top<usize>>);
    let (closure, items) = (&top(), &words(32768 + 99)[..]);
    for len in [1024, 2048] {
        let bins = Vec::from_iter((0..len).map(|_| Atomic::new(0)));
        count::cpu_checked(
            count::CpuBindings {
                closure,
                runs: runs(items),
                items,
                bins: &bins,
            },
            2 * LANES,
        )?;
        let counted: u32 = bins.into_iter().map(Atomic::into_inner).sum();
        assert_eq!(
            counted as usize,
            items.iter().filter(|&&x| x >> 21 < len).count()
        );
    }
    Ok(())
}

/// Two workgroups of two tiles, of which the last is not full.
#[test]
fn a_pass_of_the_sort_at_every_subgroup_size() -> Result<(), Error> {
    instantiate! {
        count = count_digits::<1>;
        keys_alone = scatter_digits::<1, false, false>;
        by_subgroups = scatter_digits::<1, true, true>;
    }
    let pass = &Pass {
        tiles: 2,
        word: 0,
        turn: 16,
        flip: 0,
        flip_negative: 0,
        takes_indices: true,
    };
    let (keys, counts) = (&words(3 * 1920 + 500)[..], &mut [0; 2 * 256]);
    count::cpu_checked(count::CpuBindings { pass, keys, counts }, 2 * LANES)?;
    let starts = &scans(counts.iter().copied(), |_| false, 0, |a, b| a + b).1[..];
    let mut indices = Vec::from_iter(0..keys.len() as u32);
    indices.sort_by_key(|&i| keys[i as usize] >> 8 & 255);
    let expected = Vec::from_iter(indices.iter().map(|&i| keys[i as usize]));
    for size in [
        None,
        Some(4),
        Some(8),
        Some(16),
        Some(32),
        Some(64),
        Some(128),
    ] {
        let [sorted_keys, sorted_values] = &mut [keys.to_vec(), keys.to_vec()];
        if let Some(size) = size {
            let bindings = by_subgroups::CpuBindings {
                pass,
                starts,
                keys,
                values: keys,
                sorted_keys,
                sorted_values,
            };
            by_subgroups::cpu_with(
                bindings,
                2 * LANES,
                Options::new().checked(true).subgroup_size(size),
            )?;
            assert!(*sorted_values == indices, "subgroups of {size}");
        } else {
            let bindings = keys_alone::CpuBindings {
                pass,
                starts,
                keys,
                values: &[],
                sorted_keys,
                sorted_values,
            };
            keys_alone::cpu_checked(bindings, 2 * LANES)?;
        }
        assert!(*sorted_keys == expected, "subgroups of {size:?}");
    }
    Ok(())
}

#[test]
fn gathering_bytes() -> Result<(), Error> {
    instantiate!(bytes = gather::<4>);
    let (items, output) = (&[0x0403_0201, 0x0605], &mut [0; 2]);
    bytes::cpu_checked(
        bytes::CpuBindings {
            size: &3,
            indices: &[1, 0],
            items,
            output,
        },
        2,
    )?;
    assert_eq!(*output, [0x0106_0504, 0x0302]);
    Ok(())
}

#[test]
fn a_product() -> Result<(), Error> {
    instantiate!(multiply = multiply_tiles::<f32>);
    let slab = &Slab {
        rows: 65,
        inner: 17,
        columns: 3,
        start: 0,
        end: 17,
    };
    let (left, right, product) = (&[2.0; 65 * 17], &[3.0; 17 * 3], &mut [0.0; 65 * 3]);
    multiply::cpu_checked(
        multiply::CpuBindings {
            slab,
            left,
            right,
            product,
        },
        2 * 256,
    )?;
    assert_eq!(*product, [102.0; 65 * 3]);
    Ok(())
}
