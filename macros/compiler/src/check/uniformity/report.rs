//! The words for a uniformity failure.

use naga::{AddressSpace, Span};

use super::graph::{Source, Step};
use super::summary::{Demand, Failure};
use crate::check::Problem;
use crate::check::survey::{Collective, Program};

pub fn report(program: &Program, mut failures: Vec<Failure>, problems: &mut Vec<Problem>) {
    failures.sort_by_key(|failure| {
        let site = failure.call.unwrap_or(failure.demand.span);
        site.to_range().map(|range| range.start)
    });
    // One early `return` spoils every barrier after it, but it is one mistake.
    let mut blamed = Vec::new();
    for failure in &failures {
        let culprit = failure.trail.last.or(failure.trail.first);
        if !blamed.contains(&culprit) {
            blamed.push(culprit);
            problems.push(explain(program, failure));
        }
    }
}

fn explain(program: &Program, failure: &Failure) -> Problem {
    let mut problem = demand(program, &failure.demand);
    if let Some(call) = failure.call {
        problem = problem.and(call, "it is reached through this call");
    }
    let (Some(first), Some(source)) = (failure.trail.first, failure.trail.source) else {
        return problem;
    };
    let (span, noun) = describe(first);
    let (cause, remedy) = cause(program, source, failure.demand.collective);
    problem = match failure.trail.last.filter(|&last| last != first) {
        Some(last) => problem
            .and(
                span,
                format!(
                    "this {noun} differs between invocations, because it depends on which way \
                     they went at another condition"
                ),
            )
            .and(
                describe(last).0,
                format!("that condition is this one, and it depends on {cause}"),
            ),
        None => problem.and(
            span,
            format!("this {noun} differs between invocations, because it depends on {cause}"),
        ),
    };
    match remedy {
        Some(remedy) => problem.help(remedy),
        None => problem,
    }
}

fn describe(step: Step) -> (Span, &'static str) {
    match step {
        Step::Condition(span) | Step::ShortCircuit(span) | Step::Flag(span) => (span, "condition"),
        Step::Argument(span) => (span, "argument"),
    }
}

fn demand(program: &Program, demand: &Demand) -> Problem {
    const SUBGROUP_OFF: &str = "to use only the invocations that get here, put `#[diagnostic_off(subgroup_uniformity)]` \
         on this function";
    const DERIVATIVE_OFF: &str = "if neighbouring pixels always go the same way, put \
         `#[diagnostic_off(derivative_uniformity)]` on this function";
    const MOVE: &str = "call it outside the branch or loop, and before any early exit";

    let name = program.builtin(demand.span);
    let everyone = match demand.collective {
        Collective::Barrier => "every invocation of the workgroup",
        Collective::Subgroup => "every invocation of the subgroup",
        Collective::Derivative | Collective::Sample => {
            "every invocation, because it compares neighbouring pixels"
        }
    };
    if let Some(argument) = demand.argument {
        let message = format!("`{name}` must be given the same {argument} by {everyone}");
        return Problem::new(demand.span, message).help(match demand.collective {
            Collective::Subgroup => "`subgroup_shuffle` lets each invocation name its own source",
            _ => "to read a different place in each, call `workgroup_barrier()` and then index",
        });
    }
    let message = format!("`{name}` must be reached by {everyone}");
    let problem = Problem::new(demand.span, message).help(MOVE);
    match demand.collective {
        Collective::Barrier => problem,
        Collective::Subgroup => problem.help(SUBGROUP_OFF),
        Collective::Derivative => problem.help(DERIVATIVE_OFF),
        Collective::Sample => problem
            .help("`sample_level`, `sample_grad` and `sample_compare_level` work anywhere")
            .help(DERIVATIVE_OFF),
    }
}

/// What the difference comes from, and how to get a uniform value instead if there is a way.
fn cause(
    program: &Program,
    source: Source,
    collective: Collective,
) -> (String, Option<&'static str>) {
    match source {
        Source::Input(name) => (format!("`{}`", program.name(name)), None),
        Source::Builtin(call) => (format!("the result of `{}`", program.builtin(call)), None),
        Source::Memory(None) => ("memory that other invocations can write".into(), None),
        Source::Memory(Some(global)) => {
            let remedy = match program.module.global_variables[global].space {
                AddressSpace::WorkGroup => {
                    Some("`workgroup_uniform_load` reads one value for the whole workgroup")
                }
                AddressSpace::Storage { .. } if collective == Collective::Barrier => Some(
                    "take the value from a read-only buffer, or have one invocation copy it to \
                     workgroup memory and read it with `workgroup_uniform_load`",
                ),
                AddressSpace::Storage { .. } => Some("take the value from a read-only buffer"),
                _ => None,
            };
            let name = program.global_name(global);
            let cause = format!("`{name}`, which other invocations can write");
            (cause, remedy)
        }
    }
}
