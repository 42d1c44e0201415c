//! The second text of each entry point, which prints and panics.
//!
//! Nothing here fails a build, since the feature alone must change no program. What cannot be had is an
//! error of the pipeline on a checked device.

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::Name;

use crate::compile::{self, Output, Target};
use crate::compiled::{Checks, Compiled, describe};
use crate::error::Error;
use crate::ir::{Entry, Stage};
use crate::lower::{Lowering, Token, evaluate_integer};
use crate::opt::halt::Halt;
use crate::opt::lend::lend_copies;
use crate::resolve::{Origin, Sources};
use crate::source::invocation;
use crate::typeck::{self, Program};
use crate::validate::validate;
use crate::wgsl;

/// The workgroup memory that every device has, less what a checked shader adds.
const SPARE_WORKGROUP_BYTES: u32 = 16384 - 16;
/// How many loops are tried one by one, where a way out of all would spoil uniformity.
const MAX_TRIALS: usize = 24;

/// Adds the checks to `output`, which is that of `sources` or of `only` one module of it.
pub fn add(sources: &Sources, only: Option<&[Name]>, output: &mut Output) {
    for formats_all in [true, false] {
        let is_open =
            |compiled: &Compiled| formats_all || matches!(compiled.checks, Checks::Failed(_));
        if !output.each().any(|entry| is_open(entry.1)) {
            return;
        }
        let mut program = Program::new(sources, evaluate_integer);
        let overflow = invocation::checks_overflow();
        program.checks = Some(typeck::Checks {
            formats_all,
            overflow,
        });
        program.check_scope(program.names.root(Origin::Unit(0)));
        for target in compile::targets(&program, only) {
            let path = target.path(&program);
            let mut entries = output.each().filter(|entry| is_open(entry.1));
            if let Some((_, plain)) = entries.find(|entry| Some(&entry.0) == path.as_ref()) {
                plain.checks = checks(&mut program, target, plain).unwrap_or_else(Checks::Failed);
            }
        }
    }
}

fn checks(program: &mut Program<'_>, target: Target, plain: &Compiled) -> Result<Checks, String> {
    let formats_all = program.checks.is_some_and(|checks| checks.formats_all);
    let mut lowering = Lowering::new(program);
    lowering.log.is_on = true;
    if formats_all {
        lowering.read_all_text();
    }
    let entry = target.entry(&mut lowering).filter(|_| !lowering.failed);
    let entry = entry.ok_or_else(|| cause(&lowering.program.errors.list))?;
    let is_written = |token: &Token| !matches!(&*token.kind, "fail" | "number");
    match entry.stage {
        Stage::Vertex if lowering.log.tokens.iter().any(is_written) => return Ok(Checks::Unheard),
        _ if entry.stage == Stage::Vertex || lowering.log.tokens.is_empty() => {
            return Ok(Checks::Needless);
        }
        _ => {}
    }
    let can_ask =
        entry.stage == Stage::Compute && plain.facts.workgroup_bytes <= SPARE_WORKGROUP_BYTES;
    let compiled = with_exits(&mut lowering, &entry, can_ask)?;
    let spelt = |Token { kind, span, parts }| (span, [vec![kind, String::new()], parts].concat());
    let tokens: Vec<(Span, _)> = lowering.log.tokens.into_iter().map(spelt).collect();
    Ok(Checks::Text(compiled.into(), tokens))
}

/// The text, with a way out of as many loops as stay uniform with one. `can_ask` says that there is
/// room for a workgroup to learn of a panic.
fn with_exits(
    lowering: &mut Lowering<'_, '_>,
    entry: &Entry,
    can_ask: bool,
) -> Result<Compiled, String> {
    let functions = lowering.reachable(&[entry.function]);
    let is_convergent = lowering.module.functions[entry.function as usize].is_convergent;
    let halt = Halt {
        is_stopped: lowering.is_stopped(),
        is_group_stopped: (can_ask && is_convergent)
            .then(|| lowering.log_call("log::check_together", Vec::new()))
            .flatten(),
        finish: (lowering.log_call("log::check_finish", Vec::new())).ok_or_else(String::new)?,
    };
    let attempt = |lowering: &mut Lowering<'_, '_>, left: &dyn Fn(usize) -> bool| {
        let before = lowering.module.functions.clone();
        let loops = halt.apply(&mut lowering.module, &functions, left);
        let written = write(lowering, entry);
        lowering.module.functions = before;
        (loops, written)
    };
    let (loops, all) = attempt(lowering, &|_| true);
    if all.is_ok() || !is_convergent {
        return all;
    }
    let mut best = attempt(lowering, &|_| false).1.or_else(|_| {
        for &id in &functions {
            lend_copies(&mut lowering.module.functions[id as usize]);
        }
        attempt(lowering, &|_| false).1
    })?;
    let mut left = Vec::new();
    for next in 0..loops.min(MAX_TRIALS) {
        if let (_, Ok(better)) = attempt(lowering, &|each| each == next || left.contains(&each)) {
            best = better;
            left.push(next);
        }
    }
    Ok(best)
}

fn write(lowering: &mut Lowering<'_, '_>, entry: &Entry) -> Result<Compiled, String> {
    let (roots, functions) = ([entry.function], lowering.reachable(&[entry.function]));
    if lowering.failed {
        return Err(cause(&lowering.program.errors.list));
    }
    let emitted = wgsl::emit(&mut lowering.module, &functions, &roots, Some(entry))
        .map_err(|error| error.1)?;
    let facts =
        validate(&emitted, &lowering.wrappers, Span::NONE).map_err(|errors| cause(&errors))?;
    Ok(describe(&lowering.module, entry, emitted, facts))
}

fn cause(errors: &[Error]) -> String {
    errors
        .last()
        .map_or_else(String::new, |error| error.labels[0].1.clone())
}
