//! Built-ins and memory that only some stages have, wherever an entry point reaches them.

use naga::{
    AddressSpace, GlobalVariable, ImageClass, Module, ShaderStage, Span, StorageAccess, TypeInner,
};

use super::Problem;
use super::survey::{Collective, Program, Survey};

pub fn check(program: &Program, problems: &mut Vec<Problem>) {
    for (index, survey) in program.functions.iter().enumerate() {
        let Some(entry) = survey.entry else { continue };
        let mut globals_seen = vec![false; program.module.global_variables.len()];
        for (reached, call) in reached_from(program, index) {
            for problem in offences(program, reached, entry.stage, &mut globals_seen) {
                let stage = stage_name(entry.stage);
                problems.push(match call {
                    Some(call) => problem.and(
                        call,
                        format!("the {stage} shader reaches it through this call"),
                    ),
                    None => problem,
                });
            }
        }
    }
}

/// Every function that an entry point reaches, with the entry's own call that leads there.
fn reached_from<'a>(program: &'a Program, entry: usize) -> Vec<(&'a Survey<'a>, Option<Span>)> {
    let mut seen = vec![false; program.functions.len()];
    let mut reached = vec![(&program.functions[entry], None)];
    let mut next = 0;
    while let Some(&(caller, first_call)) = reached.get(next) {
        next += 1;
        for call in &caller.calls {
            if !std::mem::replace(&mut seen[call.callee], true) {
                let callee = &program.functions[call.callee];
                reached.push((callee, first_call.or(Some(call.span))));
            }
        }
    }
    reached
}

fn offences(
    program: &Program,
    survey: &Survey,
    stage: ShaderStage,
    globals_seen: &mut [bool],
) -> Vec<Problem> {
    let name = stage_name(stage);
    let mut problems = Vec::new();
    for &(collective, span) in &survey.collectives {
        if let Some((home, remedy)) = missing_collective(collective, stage) {
            let builtin = program.builtin(span);
            let message = format!("`{builtin}` works only in {home}, and this is a {name} shader");
            problems.push(Problem::new(span, message).help(remedy));
        }
    }
    if stage != ShaderStage::Fragment {
        problems.extend(survey.discards.iter().map(|&span| {
            let message =
                format!("`discard` works only in fragment shaders, and this is a {name} shader");
            Problem::new(span, message).help("`return` ends an invocation early")
        }));
    }
    for &(global, span) in &survey.globals {
        if std::mem::replace(&mut globals_seen[global.index()], true) {
            continue;
        }
        let variable = &program.module.global_variables[global];
        if let Some((what, remedy)) = missing_memory(program.module, variable, stage) {
            let global = program.global_name(global);
            let message = format!("a {name} shader cannot use `{global}`, which is {what}");
            problems.push(Problem::new(span, message).help(remedy));
        }
    }
    problems
}

/// If `stage` lacks the built-in: the stages that have it, and the remedy.
fn missing_collective(
    collective: Collective,
    stage: ShaderStage,
) -> Option<(&'static str, &'static str)> {
    match collective {
        Collective::Barrier if stage != ShaderStage::Compute => Some((
            "compute shaders",
            "only they have workgroups; do this work in a `#[compute]` entry point",
        )),
        Collective::Derivative if stage != ShaderStage::Fragment => Some((
            "fragment shaders",
            "it compares neighbouring pixels; here, work the difference out from two values",
        )),
        Collective::Sample if stage != ShaderStage::Fragment => Some((
            "fragment shaders",
            "it picks a mip level from neighbouring pixels; name the level with `sample_level` \
             or `sample_compare_level`",
        )),
        Collective::Subgroup if stage == ShaderStage::Vertex => Some((
            "compute and fragment shaders",
            "do this work in a `#[compute]` entry point, and read its result from a buffer",
        )),
        _ => None,
    }
}

/// If `stage` may not touch the variable: what it is, and the remedy.
fn missing_memory(
    module: &Module,
    variable: &GlobalVariable,
    stage: ShaderStage,
) -> Option<(&'static str, &'static str)> {
    let barred = |access: StorageAccess| {
        stage == ShaderStage::Vertex && access.contains(StorageAccess::STORE)
    };
    match (variable.space, &module.types[variable.ty].inner) {
        (AddressSpace::WorkGroup, _) if stage != ShaderStage::Compute => Some((
            "workgroup memory",
            "only compute shaders have workgroups; use a local variable or a `#[storage]` buffer",
        )),
        (AddressSpace::Storage { access }, _) if barred(access) => Some((
            "a writable storage buffer",
            "take it by `&`, with no `Atomic` inside, and write to it in a compute shader",
        )),
        (
            _,
            &TypeInner::Image {
                class: ImageClass::Storage { access, .. },
                ..
            },
        ) if barred(access) => Some((
            "a writable storage texture",
            "make it read-only, and write to it in a compute shader",
        )),
        _ => None,
    }
}

pub fn stage_name(stage: ShaderStage) -> &'static str {
    match stage {
        ShaderStage::Vertex => "vertex",
        ShaderStage::Fragment => "fragment",
        _ => "compute",
    }
}
