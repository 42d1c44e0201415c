//! Writes the programs of `tests/checked.rs`, which have to be there when that is built.

#![allow(dead_code, reason = "only a part of the generator is needed")]

#[path = "src/generate/mod.rs"]
mod generate;
#[path = "src/support.rs"]
mod support;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs, io};

/// Names the first seed and the number of programs, as in `100,40`.
const SEEDS: &str = "FERROSHADE_CHECKED_SEEDS";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed={SEEDS}");
    let seeds = env::var(SEEDS).unwrap_or("0,8".into());
    let numbers = seeds
        .split(',')
        .map(str::parse)
        .collect::<Result<Vec<u64>, _>>();
    let Ok(&[first, count]) = numbers.as_deref() else {
        return Err(io::Error::other(format!(
            "{SEEDS} takes two numbers, as in `100,40`"
        )));
    };
    let programs = (first..).map(|seed| (seed, generate::Recipe::of(seed).program().source));
    let alone = programs.filter(|(_, program)| !program.contains("resources::"));
    let mut text = String::new();
    for (seed, program) in alone.take(count as usize) {
        let support = support::items(|module| program.contains(&format!("{module}::")));
        let _ = writeln!(
            text,
            "agree!(seed_{seed} {{ {support}{} }});",
            risky(&program)
        );
    }
    let folder = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("no OUT_DIR"))?;
    fs::write(Path::new(&folder).join("programs.rs"), text)
}

/// `program` with prints, and without some of what keeps it from panicking.
fn risky(program: &str) -> String {
    let edits = [
        (".wrapping_add(", ".strict_add("),
        (".wrapping_sub(", ".strict_sub("),
        (" & 3 | 1", " & 3"),
        (" % 3]", " % 4]"),
        ("trace.note(", "trace.say("),
    ];
    let say = "impl support::Trace { fn say(&mut self, word: u32) { println!(\"{word:#x}\"); self.note(word) } }";
    let edit = |program: String, (from, to)| program.replace(from, to);
    edits.into_iter().fold(program.to_owned(), edit) + say
}
