//! Generates Rust programs, and checks that Ferroshade translates each into WGSL that Tint accepts
//! and that computes what rustc computes. The README of this package says how to run it.

mod device;
mod generate;
mod inputs;
mod judge;
mod reference;
mod shrink;
mod support;

use generate::Recipe;
use std::fmt;
use std::ops::Range;

/// How many programs go to one call of rustc.
pub const BATCH: usize = 100;

/// What went wrong with a program.
#[derive(Debug)]
pub struct Fault {
    kind: Kind,
    message: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// rustc refuses the program, or it panics: a fault of the fuzzer.
    Generator,
    /// Ferroshade refuses it.
    Refused,
    /// Tint or wgpu refuses its WGSL.
    Invalid,
    /// It gives another value on the GPU.
    Wrong,
}

impl Fault {
    fn new(kind: Kind, message: impl Into<String>) -> Self {
        Fault {
            kind,
            message: message.into(),
        }
    }

    /// What stays the same about a fault while its program shrinks.
    fn signature(&self) -> (Kind, String) {
        let letters = self.message.chars().filter(char::is_ascii_alphabetic);
        (
            self.kind,
            letters
                .take(if self.kind == Kind::Wrong { 0 } else { 24 })
                .collect(),
        )
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}: {}", self.kind, self.message)
    }
}

/// The program of a seed.
pub fn program(seed: u64) -> String {
    Recipe::of(seed).program().source
}

/// Checks the program of each seed, and gives the verdicts in order as they come.
pub fn check_seeds(seeds: Range<u64>) -> impl Iterator<Item = (u64, Result<(), Fault>)> {
    seeds.clone().step_by(BATCH).flat_map(move |start| {
        let batch = start..seeds.end.min(start + BATCH as u64);
        let programs: Vec<_> = batch.clone().map(program).collect();
        let sources: Vec<_> = programs.iter().map(String::as_str).collect();
        let expected = reference::results(&sources);
        batch
            .zip(programs)
            .zip(expected)
            .map(|((seed, program), expected)| {
                let verdict = match &expected {
                    Err(problem) => Err(Fault::new(Kind::Generator, problem)),
                    Ok(_) => judge::translate(&program)
                        .and_then(|wgsl| judge::run(&program, &wgsl, &expected)),
                };
                (seed, verdict)
            })
    })
}

/// Checks one program that has the items of a generated one.
pub fn check(program: &str) -> Result<(), Fault> {
    let wgsl = judge::translate(program)?;
    judge::run(program, &wgsl, &reference::results(&[program])[0])
}

/// The WGSL of a program, valid or not.
pub fn wgsl(program: &str) -> Result<String, Fault> {
    let shaders = ferroshade_compiler::translate_unchecked(&judge::module(program))
        .map_err(|errors| Fault::new(Kind::Refused, errors.join("\n")))?;
    Ok(shaders.into_iter().map(|shader| shader.wgsl).collect())
}

/// A small program with the same fault as that of `seed`, if that has one.
pub fn shrink_seed(seed: u64) -> Option<String> {
    let original = program(seed);
    // A fault that shows before the shader runs is found again without rustc and the GPU.
    let test = |program: &str, early| {
        if early {
            judge::translate(program).map(drop)
        } else {
            check(program)
        }
    };
    let early = judge::translate(&original).is_err();
    let signature = test(&original, early).err()?.signature();
    let fails = |program: &str| test(program, early).is_err_and(|f| f.signature() == signature);
    Some(shrink::shrink(Recipe::of(seed), fails))
}
