//! Passes over the [IR](crate::ir) of one function. They know nothing of Rust.
//!
//! Only the removal of pointers is needed for a correct shader. The others take away what
//! inlining leaves behind, so that iterators and `Option` cost nothing and the WGSL reads well.

mod choose;
pub mod counters;
mod doubles;
pub mod evaluate;
mod flow;
mod fold;
mod forward;
pub mod halt;
mod join;
pub mod lend;
mod maths;
mod niche;
mod packing;
pub mod pointers;
mod points_to;
mod propagate;
mod reuse;
mod separate;
mod split;
mod sweep;
pub mod tails;
mod thread;
pub mod views;

use ferroshade_syntax::name::Name;

use crate::ir::{self, Form, Function, Module};

/// Each round can uncover work for the next; an iterator chain takes about one for each adaptor.
const MAX_ROUNDS: usize = 12;

/// Runs the pass `name`, and gives what that gives.
fn run<T>(
    name: Name,
    module: &Module,
    function: &mut Function,
    pass: impl FnOnce(&Module, &mut Function) -> T,
) -> T {
    let outcome = pass(module, function);
    ir::after(name, Form::Plain, module, function);
    outcome
}

/// Simplifies a function that has no pointers left.
pub fn optimise(module: &Module, function: &mut Function) {
    run("split", module, function, split::split);
    for round in 0.. {
        run("propagate", module, function, propagate::propagate);
        let usage = run("sweep", module, function, |_, f| sweep::sweep(f));
        if round == MAX_ROUNDS || !simplify(module, function, &usage) {
            return;
        }
    }
}

/// The rest of a round. Gives whether it changed anything.
fn simplify(module: &Module, function: &mut Function, usage: &[sweep::Usage]) -> bool {
    // Each of these outdates the counts of uses, so only the first that has work does it.
    let changed = run("counters", module, function, |_, f| {
        counters::sink_steps(&mut f.body, usage)
    }) || run("forward", module, function, |m, f| {
        forward::forward(m, f, usage)
    });
    run("flow", module, function, flow::simplify)
        || changed
        || run("separate", module, function, |_, f| {
            separate::separate(f, usage)
        })
}

/// Tunes an optimised function for drivers, just before it is emitted. `is_convergent` tells
/// whether anything in its shader needs uniformity.
pub fn tune(module: &Module, function: &mut Function, is_convergent: bool) {
    run("reuse", module, function, reuse::reuse);
    run("choose", module, function, |m, f| {
        choose::choose(m, &mut f.body)
    });
    // These blur which value a branch depends on.
    if !is_convergent {
        run("niche", module, function, niche::merge_tags);
        run("join", module, function, |_, f| join::join(&mut f.body));
    }
}
