//! Checks the WGSL that the compiler made, so that what builds also runs, in a browser too.
//!
//! naga parses and validates the text. The modules here add, on naga's IR, the rules that
//! Chrome's compiler (Tint) enforces and naga does not. Checking the output rather than our own IR
//! means that the verdict is about the very program that the browser will see.
//!
//! Nothing here knows about Rust spans: a [`Problem`] points into the WGSL, and the caller maps it
//! back. Its words are nonetheless for someone who wrote Rust and never saw the WGSL.

mod arguments;
mod behaviour;
mod facts;
mod guarantees;
mod ir;
mod layout;
mod naga_errors;
mod nesting;
mod pointers;
mod problem;
mod sizes;
mod stages;
mod survey;
mod uniformity;

use std::ops::Range;

use naga::valid::{Capabilities, ValidationFlags, Validator};

pub use facts::Facts;
pub use problem::Problem;

use survey::Program;

/// The user's words for parts of the WGSL. `()` knows none.
pub trait RustNames {
    /// The name of the resource or entry point's parameter that WGSL calls `name`.
    fn variable(&self, _name: &str) -> Option<&str> {
        None
    }

    /// The function of the prelude that has become the call at these bytes.
    fn function(&self, _call: Range<usize>) -> Option<&str> {
        None
    }
}

impl RustNames for () {}

/// The loops that never end and the calls that not all invocations reach, in a `module` that naga has
/// made of someone's `wgsl`.
pub fn control_flow(wgsl: &str, module: &naga::Module, names: &dyn RustNames) -> Vec<Problem> {
    let (program, mut problems) = (Program::new(wgsl, module, names), Vec::new());
    uniformity::check(&program, &mut problems);
    behaviour::check(&program, &mut problems);
    problems.retain(|problem| !problem.is_internal);
    problems
}

/// Checks a WGSL module, and returns what the runtime needs to know about it.
///
/// # Errors
///
/// Every independent reason why naga or a browser would refuse the module.
pub fn validate(wgsl: &str, names: &dyn RustNames) -> Result<Facts, Vec<Problem>> {
    nesting::check(wgsl).map_err(|problem| vec![problem])?;
    let module = naga::front::wgsl::parse_str(wgsl)
        .map_err(|error| vec![naga_errors::parse(wgsl, &error)])?;
    let program = Program::new(wgsl, &module, names);

    // Our rules go first: naga knows some of them too, but stops at one and explains it less.
    let mut problems = Vec::new();
    stages::check(&program, &mut problems);
    // In the wrong stage, where a call stands is beside the point.
    if problems.is_empty() {
        uniformity::check(&program, &mut problems);
    }
    arguments::check(&program, &mut problems);
    behaviour::check(&program, &mut problems);
    pointers::check(&program, &mut problems);
    sizes::check(&program, &mut problems);
    if !problems.is_empty() {
        return Err(problems);
    }

    Validator::new(ValidationFlags::all(), Capabilities::all())
        .validate(&module)
        .map_err(|error| vec![naga_errors::validation(&program, &error)])?;
    Ok(Facts::of(&program))
}
