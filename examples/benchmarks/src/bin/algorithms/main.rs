//! Measures `ferroshade-algorithms` beside hand-written WGSL, a copy of the same bytes, and `lampshade`.
//!
//! `cargo run --release --manifest-path examples/benchmarks/Cargo.toml --features lampshade --bin algorithms -- [ROW..]`
//!
//! With `linear` among the rows, they are measured at several lengths and beside nothing.

mod by_hand;
#[allow(dead_code, reason = "it is shared with the other benchmarks")]
#[path = "../../measure.rs"]
mod measure;
#[cfg(feature = "lampshade")]
mod peer;
#[allow(dead_code, reason = "it is shared with the other benchmarks")]
#[path = "../../raw.rs"]
mod raw;

use std::time::Duration;

use anyhow::{Result, ensure};
use by_hand::{ByHand, MATMUL, Program, SORT, STREAMS};
use ferroshade::{Commands, Error, Gpu, StorageBuffer};
use ferroshade_algorithms::*;

const LEN: usize = 1 << 20;
const ROUNDS: usize = 15;

/// What a row works on. The first two have the inputs.
struct Buffers {
    words: [StorageBuffer<[u32]>; 4],
    heads: StorageBuffer<[bool]>,
    floats: [StorageBuffer<[f32]>; 3],
    one: StorageBuffer<u32>,
    index: StorageBuffer<Option<usize>>,
    bins: StorageBuffer<[u32]>,
}

struct Row {
    name: &'static str,
    ours: fn(&mut Commands<'_>, &mut Buffers) -> Result<(), Error>,
    /// What ours has made, which the hand-written program's output starts with.
    result: fn(&Buffers) -> Result<Vec<u32>, Error>,
    by_hand: fn(usize) -> Program,
}

fn output(buffers: &Buffers) -> Result<Vec<u32>, Error> {
    buffers.words[2].read()
}

fn streams(tiles: usize, steps: &[(&'static str, usize)]) -> Program {
    Program {
        text: STREAMS,
        tiles,
        steps: steps.to_vec(),
        passes: 1,
    }
}

fn three_steps(len: usize, [first, second, third]: [&'static str; 3]) -> Program {
    streams(
        len / 8192,
        &[(first, len / 8192), (second, 1), (third, len / 8192)],
    )
}

fn radix_sort(len: usize, scatter: &'static str) -> Program {
    let groups = len.div_ceil(len.div_ceil(256 * 1920).min(16) * 1920);
    let tiles = groups.div_ceil(32);
    let steps = vec![
        ("count", groups),
        ("sum_tiles", tiles),
        ("sum_totals", 1),
        (scatter, groups),
    ];
    Program {
        text: SORT,
        tiles,
        steps,
        passes: 4,
    }
}

/// The side of the matrices whose product takes 128 multiplications for each of `len` elements.
fn side(len: usize) -> usize {
    ((128 * len) as f64).cbrt().round() as usize / 64 * 64
}

const ROWS: [Row; 11] = [
    Row {
        name: "map",
        ours: |c,
               Buffers {
                   words: [a, _, out, _],
                   ..
               }| map!(c, a => out, |x: u32| x * 3 + 1),
        result: output,
        by_hand: |len| streams(0, &[("map", len / 1024)]),
    },
    Row {
        name: "zip",
        ours: |c,
               Buffers {
                   words: [a, b, out, _],
                   ..
               }| zip!(c, a, b => out, |x: u32, y: u32| x * 3 + y),
        result: output,
        by_hand: |len| streams(0, &[("zip", len / 1024)]),
    },
    Row {
        name: "fill",
        ours: |c, buffers| fill(c, &mut buffers.words[2], 7),
        result: output,
        by_hand: |len| streams(0, &[("fill", len / 1024)]),
    },
    Row {
        name: "sum",
        ours: |c, Buffers { words, one, .. }| sum!(c, &words[0] => one, u32),
        result: |buffers| Ok(vec![buffers.one.read()?]),
        by_hand: |len| streams(len / 16384, &[("sum", len / 16384), ("finish_sum", 1)]),
    },
    Row {
        name: "arg_min",
        ours: |c, Buffers { words, index, .. }| arg_min!(c, &words[0] => index, u32),
        result: |buffers| Ok(vec![buffers.index.read()?.map_or(u32::MAX, |it| it as u32)]),
        by_hand: |len| {
            streams(
                len / 16384,
                &[("arg_min", len / 16384), ("finish_arg_min", 1)],
            )
        },
    },
    Row {
        name: "scan",
        ours: |c,
               Buffers {
                   words: [a, _, out, _],
                   ..
               }| exclusive_sum!(c, a => out, u32),
        result: output,
        by_hand: |len| three_steps(len, ["scan_tiles", "sum_totals", "scan"]),
    },
    Row {
        name: "segmented_scan",
        ours: |c,
               Buffers {
                   words: [a, _, out, _],
                   heads,
                   ..
               }| inclusive_sum!(c, a => out, heads = &*heads, u32),
        result: output,
        by_hand: |len| three_steps(len, ["segment_tiles", "segment_totals", "segments"]),
    },
    Row {
        name: "filter",
        ours: |c,
               Buffers {
                   words: [a, _, out, _],
                   one,
                   ..
               }| filter!(c, a => out, one, |x: u32| x < 1 << 31),
        result: |buffers| buffers.words[2].read_range(..buffers.one.read()? as usize),
        by_hand: |len| three_steps(len, ["count_kept", "sum_totals", "keep"]),
    },
    Row {
        name: "histogram",
        ours: |c, Buffers { words, bins, .. }| histogram!(c, &words[0] => bins, |x: u32| x as usize & 255),
        result: |buffers| buffers.bins.read(),
        by_hand: |len| streams(0, &[("clear_bins", 1), ("histogram", len / 32768)]),
    },
    Row {
        name: "sort",
        ours: |c, buffers| sort(c, &mut buffers.words[0]),
        result: |buffers| buffers.words[0].read(),
        by_hand: |len| radix_sort(len, "scatter_keys"),
    },
    Row {
        name: "sort_pairs",
        ours: |c,
               Buffers {
                   words: [keys, values, ..],
                   ..
               }| sort_pairs(c, keys, values),
        result: |buffers| buffers.words[0].read(),
        by_hand: |len| radix_sort(len, "scatter_pairs"),
    },
];

const PRODUCT: Row = Row {
    name: "matmul",
    ours: |c,
           Buffers {
               words,
               floats: [a, b, out],
               ..
           }| matmul(c, a, b, out, [side(words[0].len()); 3]),
    result: |buffers| buffers.floats[2].cast::<[u32]>()?.read(),
    by_hand: |len| {
        let tiles = side(len) / 64;
        Program {
            text: MATMUL,
            tiles,
            steps: vec![("multiply", tiles * tiles)],
            passes: 1,
        }
    },
};

/// A row with its data.
struct Bench<'a> {
    gpu: &'a Gpu,
    row: &'a Row,
    inputs: [Vec<u32>; 2],
    buffers: Buffers,
}

impl<'a> Bench<'a> {
    fn new(gpu: &'a Gpu, row: &'a Row, len: usize) -> Result<Self> {
        let random = (1..=len as u64).map(|i| {
            let mixed = i.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
        });
        let inputs = match row.name {
            "matmul" => [0, 8].map(|shift| {
                random
                    .clone()
                    .map(|x| ((x >> shift & 7) as f32).to_bits())
                    .collect()
            }),
            _ => [
                random.clone().collect(),
                random.map(|x| u32::from(x % 100 == 0)).collect(),
            ],
        };
        let zeroed = || gpu.storage_zeroed::<u32>(len);
        let words = [zeroed()?, zeroed()?, zeroed()?, zeroed()?];
        let matrix = |at: usize| words[at].slice(..side(len).pow(2))?.cast();
        let buffers = Buffers {
            heads: words[1].cast()?,
            floats: [matrix(0)?, matrix(1)?, matrix(2)?],
            one: gpu.storage(&0)?,
            index: gpu.storage(&None)?,
            bins: gpu.storage_zeroed(256)?,
            words,
        };
        Ok(Self {
            gpu,
            row,
            inputs,
            buffers,
        })
    }

    /// The time of `work` on fresh inputs.
    fn time(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<Duration> {
        for (buffer, input) in self.buffers.words.iter().zip(&self.inputs) {
            buffer.write(input)?;
        }
        self.gpu.wait()?;
        Ok(raw::clock(self.gpu).time(|| work(self))?.0)
    }

    fn ours(&mut self) -> Result<()> {
        self.gpu
            .submit(|commands| (self.row.ours)(commands, &mut self.buffers))?;
        Ok(self.gpu.wait()?)
    }

    fn variants(&self, program: &Program) -> Result<Vec<ByHand>> {
        ByHand::variants(self.gpu, program, self.buffers.words.each_ref())
    }

    fn beside(
        &mut self,
        rounds: usize,
        mut theirs: impl FnMut() -> Result<()>,
    ) -> Result<measure::Comparison> {
        theirs()?;
        let this = std::cell::RefCell::new(self);
        measure::compare(
            rounds,
            || this.borrow_mut().time(Self::ours),
            || this.borrow_mut().time(|_| theirs()),
        )
    }
}

/// Prints the ratios of one row.
fn compare(gpu: &Gpu, row: &Row) -> Result<()> {
    let (mut bench, program) = (Bench::new(gpu, row, LEN)?, (row.by_hand)(LEN));
    bench.time(Bench::ours)?;
    let (expected, name) = ((row.result)(&bench.buffers)?, row.name);
    let rounds = if program.text != STREAMS {
        ROUNDS / 4
    } else {
        ROUNDS
    };
    for (by_hand, how) in bench
        .variants(&program)?
        .iter()
        .zip(["by hand", "by hand, subgroups"])
    {
        bench.buffers.words[2].zero()?;
        bench.time(|_| by_hand.run(gpu))?;
        let found = bench.buffers.words[if program.passes > 1 { 0 } else { 2 }].read()?;
        ensure!(found.starts_with(&expected), "{name} differs from {how}");
        bench
            .beside(rounds, || by_hand.run(gpu))?
            .report(&format!("{name}: {how}"), Some(1.0));
    }
    let copy = &bench.variants(&streams(0, &[("copy", LEN / 1024)]))?[0];
    bench
        .beside(rounds, || copy.run(gpu))?
        .report(&format!("{name}: a copy"), None);
    #[cfg(feature = "lampshade")]
    if let Some(work) = peer::work(name, &bench.inputs[0])? {
        bench
            .beside(rounds, work)?
            .report(&format!("{name}: lampshade"), Some(1.0));
    }
    Ok(())
}

/// Prints the time for each element at several lengths.
fn scale(gpu: &Gpu, row: &Row) -> Result<()> {
    print!("  {:<16}", row.name);
    Bench::new(gpu, row, LEN / 16)?.time(Bench::ours)?;
    for (len, rounds) in [(LEN, 3), (4 * LEN, 1), (16 * LEN, 1)] {
        let mut bench = Bench::new(gpu, row, len)?;
        let times: Result<Vec<_>> = (0..rounds).map(|_| bench.time(Bench::ours)).collect();
        let least = times?.into_iter().min().unwrap_or_default();
        let work = if row.name == "matmul" {
            side(len).pow(3) / 128
        } else {
            len
        };
        print!("{:>10.2}", least.as_secs_f64() * 1e9 / work as f64);
    }
    println!();
    Ok(())
}

fn main() -> Result<()> {
    let mut wanted = Vec::from_iter(std::env::args().skip(1));
    let is_linear = wanted.extract_if(.., |it| it == "linear").count() > 0;
    let mut rows = Vec::from_iter(ROWS.iter().chain([&PRODUCT]));
    let names = Vec::from_iter(rows.iter().map(|row| row.name));
    ensure!(
        wanted.iter().all(|it| names.contains(&it.as_str())),
        "name some of {names:?}, or none for all"
    );
    rows.retain(|row| wanted.is_empty() || wanted.iter().any(|it| it == row.name));
    let gpu = Gpu::new()?;
    let adapter = gpu.info().name;
    if is_linear {
        println!("\nNanoseconds for each of 2^20, 2^22 and 2^24 elements on {adapter}");
        return rows.into_iter().try_for_each(|row| scale(&gpu, row));
    }
    measure::heading(&format!("2^20 elements on {adapter}"), "other");
    rows.into_iter().try_for_each(|row| compare(&gpu, row))
}
