//! Passes over the [IR](crate::ir) of one function. They know nothing of Rust.
//!
//! Only the removal of pointers is needed for a correct shader. The others take away what
//! inlining leaves behind, so that iterators and `Option` cost nothing and the WGSL reads well.

mod choose;
pub mod counters;
pub mod evaluate;
mod flow;
mod fold;
mod forward;
mod join;
mod maths;
mod niche;
pub mod pointers;
mod points_to;
mod propagate;
mod reuse;
mod separate;
mod split;
mod sweep;
mod thread;
pub mod views;

use crate::ir::{Function, Module};

/// Each round can uncover work for the next; an iterator chain takes about one for each adaptor.
const MAX_ROUNDS: usize = 12;

/// Simplifies a function that has no pointers left.
pub fn optimise(module: &Module, function: &mut Function) {
    split::split(module, function);
    for _ in 0..MAX_ROUNDS {
        propagate::propagate(module, function);
        let usage = sweep::sweep(function);
        // Moving a step outdates the counts of uses.
        let changed = counters::sink_steps(&mut function.body, &usage)
            || forward::forward(module, function, &usage);
        if !(flow::simplify(module, function) || changed || separate::separate(function, &usage)) {
            return;
        }
    }
    propagate::propagate(module, function);
    sweep::sweep(function);
}

/// Tunes an optimised function for drivers, just before it is emitted. `is_convergent` tells
/// whether anything in its shader needs uniformity.
pub fn tune(module: &Module, function: &mut Function, is_convergent: bool) {
    reuse::reuse(module, function);
    choose::choose(module, &mut function.body);
    // These blur which value a branch depends on.
    if !is_convergent {
        niche::merge_tags(module, function);
        join::join(&mut function.body);
    }
}
