//! What panics on the CPU does so on the GPU, with the same message and on the same line.

#![allow(
    clippy::op_ref,
    clippy::int_plus_one,
    clippy::unnecessary_min_or_max,
    reason = "each spelling is a case"
)]

use std::cell::RefCell;
use std::panic;

use ferroshade::Error;
use ferroshade::prelude::*;

use super::checked;

fn generic<T: std::ops::Sub<Output = T>>(a: T, b: T) -> T {
    a - b
}

fn parse(a: u32) -> Result<u32, &'static str> {
    match a {
        0..2 => Ok(a),
        2..9 => Err("large"),
        _ => Err("huge"),
    }
}

fn arithmetic(case: u32, a: u32, b: u32) -> u32 {
    let (x, y) = (a as i32, b as i32);
    match case {
        0 => a + b,
        1 => a - b,
        2 => a * b,
        3 => a / b,
        4 => a % b,
        5 => a << b,
        6 => a >> x,
        7 => (x + y) as u32,
        8 => (x - y) as u32,
        9 => (x * y) as u32,
        10 => (x / y) as u32,
        11 => (x % y) as u32,
        12 => (-x) as u32,
        13 => u32::from(a as u8 + b as u8),
        14 => (a as i8 * b as i8) as u32,
        15 => (u64::from(a) * (u64::from(b) << 20)) as u32,
        16 => (i64::from(x) - i64::MAX) as u32,
        17 => {
            let mut sum = a;
            sum += b;
            sum -= &7;
            sum
        }
        18 => &a * &b,
        19 => generic(a, b),
        20 => [a, b].iter().sum(),
        21 => [a, b].into_iter().product(),
        22 => [x, y].map(i32::abs)[0] as u32,
        23 => a.pow(b & 7),
        24 => a.ilog2(),
        25 => a.ilog(b),
        26 => x.isqrt() as u32,
        27 => a.div_ceil(b),
        28 => x.rem_euclid(y) as u32,
        29 => a.wrapping_div(b),
        30 => a.next_power_of_two(),
        31 => a.next_multiple_of(b),
        32 => a.strict_add(b),
        33 => a.clamp(b, 5),
        34 => (a as f32).clamp((b & 7) as f32, 2.5) as u32,
        35 => char::from_digit(1, b).map_or(0, u32::from),
        36 => a
            .wrapping_mul(b)
            .saturating_add(a)
            .checked_pow(2)
            .unwrap_or(x.wrapping_abs() as u32),
        37 => ferroshade::wgsl::div(a, b) ^ ferroshade::wgsl::rem(x, y) as u32,
        _ => u32::MAX,
    }
}

fn slices(case: u32, a: u32, b: u32) -> u32 {
    let (i, j, mut list) = (a as usize & 7, b as usize & 7, [a, b, 3, 4]);
    match case {
        0 => list[i],
        1 => list[..3][i],
        2 => [list, list][i][j],
        3 => vec3(a, b, 1)[i],
        4 => {
            list[i] = 1;
            list[0]
        }
        5 => list[i..j].len() as u32,
        6 => list[i..].len() as u32,
        7 => list[..=j].len() as u32,
        8 => list[i..=j].len() as u32,
        9 => list.split_at(i).0.len() as u32,
        10 => list.chunks(i).count() as u32,
        11 => list.windows(i).count() as u32,
        12 => (0..9).step_by(i).count() as u32,
        13 => {
            list.swap(i, j);
            list[0]
        }
        14 => {
            list[..i & 3].copy_from_slice(&[1, 2]);
            list[0]
        }
        15 => {
            list.rotate_left(i);
            list[0]
        }
        16 => {
            list.copy_within(..2, i);
            list[1]
        }
        _ => u32::MAX,
    }
}

fn assertions(case: u32, a: u32, b: u32) -> u32 {
    let (x, list) = (a as i32, [a; 3]);
    match case {
        0 => a.checked_sub(b).unwrap(),
        1 => a.checked_div(b).expect("a divisor"),
        2 => u8::try_from(a).unwrap().into(),
        3 => parse(a).expect("small"),
        4 => parse(a).unwrap_err().len() as u32,
        5 => {
            assert!(a < b + 1 && list.len() > 2);
            1
        }
        6 => {
            assert!(a as f32 > 0.5);
            1
        }
        7 => {
            assert!(a != 1, "{a} is {:?}", Some(x));
            1
        }
        8 => {
            assert_eq!([a, 1], [b, 1]);
            1
        }
        9 => {
            assert_ne!(a, b, "both are {a:#x}");
            1
        }
        10 => {
            debug_assert!(a <= b, "{} > {}", a, b);
            1
        }
        11 => {
            if a == b {
                panic!()
            } else {
                1
            }
        }
        12 => {
            if a == 1 {
                unreachable!()
            } else {
                1
            }
        }
        13 => {
            if a > b {
                todo!("{x}")
            } else {
                1
            }
        }
        14 => {
            if a < b {
                unimplemented!("text")
            } else {
                1
            }
        }
        _ => u32::MAX,
    }
}

const PAIRS: [[u32; 2]; 9] = [
    [0, 0],
    [1, 0],
    [1, 3],
    [3, 2],
    [6, 5],
    [2, 4],
    [200, 100],
    [1 << 31, u32::MAX],
    [u32::MAX >> 1, 40],
];

/// The value of `case`, or its message and the line of this file that it names.
fn on_cpu(case: impl Fn() -> u32 + panic::UnwindSafe) -> Result<u32, (String, Option<u32>)> {
    thread_local!(static LINE: RefCell<Option<Option<u32>>> = const { RefCell::new(None) });
    static HOOK: std::sync::Once = std::sync::Once::new();
    HOOK.call_once(|| {
        let others = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let own = info.location().filter(|it| it.file() == file!());
            let is_awaited = LINE
                .with_borrow_mut(|line| line.as_mut().map(|line| *line = own.map(|it| it.line())));
            is_awaited.unwrap_or_else(|| others(info));
        }));
    });
    LINE.set(Some(None));
    let (outcome, line) = (panic::catch_unwind(case), LINE.take().flatten());
    outcome.map_err(|panic| match panic.downcast::<String>() {
        Ok(message) => (*message, line),
        Err(panic) => (panic.downcast_ref::<&str>().unwrap().to_string(), line),
    })
}

macro_rules! suites {
    ($($name:ident $count:literal)*) => {$(
        mod $name {
            use super::*;

            #[shader]
            #[compute(workgroup_size(1))]
            fn entry(#[storage] words: &mut [u32]) {
                words[0] = $name(words[0], words[1], words[2]);
            }

            #[test]
            fn agrees() -> Result<(), Error> {
                assert_eq!($name($count, 0, 0), u32::MAX, "a case is left out");
                let (gpu, mut faults) = (checked()?, Vec::new());
                for (case, [a, b]) in (0..$count).flat_map(|case| PAIRS.map(|pair| (case, pair))) {
                    let words = &mut gpu.storage(&[case, a, b])?;
                    entry::pipeline(&gpu)?.run(entry::Bindings { words }, 1)?;
                    let (got, expected) = (words.read(), on_cpu(move || $name(case, a, b)));
                    if !is_same(&got, &expected) {
                        faults.push(format!("{case} of {a}, {b}: {got:?}, and not {expected:?}"));
                    }
                }
                assert!(faults.is_empty(), "{}", faults.join("\n"));
                Ok(())
            }
        }
    )*};
}

fn is_same(got: &Result<Vec<u32>, Error>, expected: &Result<u32, (String, Option<u32>)>) -> bool {
    match (got, expected) {
        (Ok(words), Ok(value)) => words[0] == *value,
        (
            Err(Error::Panic {
                message, location, ..
            }),
            Err((expected, line)),
        ) => {
            let start = line.map_or(file!().to_owned(), |line| format!("{}:{line}:", file!()));
            message == expected && location.starts_with(&start)
        }
        _ => false,
    }
}

suites!(arithmetic 38 slices 17 assertions 15);
