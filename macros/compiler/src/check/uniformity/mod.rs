//! WGSL's uniformity analysis, with Tint's verdicts.
//!
//! Each function becomes a graph in which an edge means "is uniform only if that is". A node
//! stands for a value, a variable's contents at some point, or the control flow at some point.
//! A collective built-in needs some nodes to be uniform; if one of them leads to a source of
//! difference, the module is refused. What a function needs from its caller, and what its results
//! depend on, is kept as a summary, so each function is analysed once, callees first.
//!
//! The specification runs the analysis once for workgroups and once for subgroups. The edges are
//! the same both times, so there is one graph here, and sources and needs name their scope.

mod control;
mod function;
mod graph;
mod report;
mod summary;
mod values;

use super::Problem;
use super::survey::Program;

pub fn check(program: &Program, problems: &mut Vec<Problem>) {
    if program.functions.iter().all(|f| f.collectives.is_empty()) {
        return;
    }
    let mut summaries = Vec::with_capacity(program.functions.len());
    let mut failures = Vec::new();
    for survey in &program.functions {
        let analysed = function::Analysis::run(program, survey, &summaries);
        summaries.push(summary::summarise(&analysed, &mut failures));
    }
    report::report(program, failures, problems);
}
