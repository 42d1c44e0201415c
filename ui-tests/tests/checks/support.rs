//! What the tests of this folder share.

use std::ops::Range;

use fastrand::Rng;
use ferroshade_compiler::check::{self, Facts, Problem};
use ferroshade_ui_tests::tint;

/// The seeds that the environment asks for, or else the first `count`.
pub fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("FERROSHADE_SEEDS") else {
        return 0..count;
    };
    let (first, end) = range.split_once("..").expect("write FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

/// Runs our checks with as much stack as they get inside the macro.
pub fn validate(wgsl: &str) -> Result<Facts, Vec<Problem>> {
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(64 << 20)
            .spawn_scoped(scope, || check::validate(wgsl, &str::to_owned))
            .unwrap()
            .join()
            .unwrap()
    })
}

/// Tint's verdict on a shader that is written for naga.
pub fn ask_tint(wgsl: &str) -> Result<(), String> {
    tint::check(&format!("enable subgroups; {wgsl}"))
}

/// Takes lines out of `source`, singly or a block at a time, for as long as it still `fails`.
pub fn shrink(source: &str, fails: impl Fn(&str) -> bool) -> String {
    let mut lines: Vec<&str> = source.lines().collect();
    let mut at = 0;
    let mut changed = false;
    while at < lines.len() {
        let mut depth = 0;
        let end = (at..lines.len()).find(|&line| {
            depth += lines[line].matches('{').count() as i32;
            depth -= lines[line].matches('}').count() as i32;
            depth <= 0
        });
        let end = end.unwrap_or(at);
        let without = [&lines[..at], &lines[end + 1..]].concat();
        let inner = lines.get(at + 1..end).unwrap_or_default();
        let unwrapped = [&lines[..at], inner, &lines[end + 1..]].concat();
        match [without, unwrapped]
            .into_iter()
            .find(|l| fails(&l.join("\n")))
        {
            Some(smaller) => (lines, changed) = (smaller, true),
            None => at += 1,
        }
        if at == lines.len() && std::mem::take(&mut changed) {
            at = 0;
        }
    }
    lines.join("\n")
}
