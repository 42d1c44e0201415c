//! Pointer arguments that a browser refuses or that crash naga's SPIR-V writer.
//!
//! Lowering is meant never to make these. naga's validator lets them through, so without this
//! guard such a fault would show only on the user's machine or in their user's browser.

use std::collections::BTreeSet;

use naga::{Expression, Statement};

use super::Problem;
use super::ir::{self, Root};
use super::survey::{Call, Program, Survey};

/// The parameters and globals that a function, or one that it calls, reads and writes.
#[derive(Default)]
struct Uses {
    read: BTreeSet<Root>,
    written: BTreeSet<Root>,
}

impl Uses {
    fn conflict(&self, a: Root, b: Root) -> bool {
        let touched = |root| self.read.contains(root) || self.written.contains(root);
        self.written.contains(&a) && touched(&b) || self.written.contains(&b) && touched(&a)
    }
}

pub fn check(program: &Program, problems: &mut Vec<Problem>) {
    let mut suspects = Vec::new();
    for survey in &program.functions {
        for call in &survey.calls {
            let pointers = pointer_arguments(program, survey, call);
            for (i, &(index, root, whole)) in pointers.iter().enumerate() {
                if !whole {
                    let fault = "a function is given a pointer to part of a variable";
                    problems.push(Problem::internal(call.span, fault));
                }
                let twins = pointers[..i].iter().filter(|other| other.1 == root);
                let others = twins
                    .map(|other| Root::Parameter(other.0))
                    .chain(matches!(root, Root::Global(_)).then_some(root));
                suspects.extend(others.map(|other| (call, Root::Parameter(index), other)));
            }
        }
    }
    if suspects.is_empty() {
        return;
    }
    let mut uses = Vec::new();
    for survey in &program.functions {
        uses.push(uses_of(program, survey, &uses));
    }
    for (call, parameter, other) in suspects {
        if uses[call.callee].conflict(parameter, other) {
            let fault = "a function reaches one variable under two names, and writes to it";
            problems.push(Problem::internal(call.span, fault));
        }
    }
}

/// The position and root of each pointer that `call` passes, and whether it is the whole root.
fn pointer_arguments(program: &Program, caller: &Survey, call: &Call) -> Vec<(usize, Root, bool)> {
    let callee = program.functions[call.callee].function;
    let mut pointers = Vec::new();
    for (index, &argument) in call.arguments.iter().enumerate() {
        if ir::takes_pointer(program.module, callee, index)
            && let Some((root, whole)) = ir::root(caller.function, argument)
        {
            pointers.push((index, root, whole));
        }
    }
    pointers
}

fn uses_of(program: &Program, survey: &Survey, callees: &[Uses]) -> Uses {
    let function = survey.function;
    let root = |pointer| ir::root(function, pointer).map(|(root, _)| root);
    let mut uses = Uses::default();
    for (_, expression) in function.expressions.iter() {
        if let Expression::Load { pointer } = *expression {
            uses.read.extend(root(pointer));
        }
    }
    ir::each_statement(&function.body, &mut |statement, _| {
        if let Statement::Store { pointer, .. } = *statement {
            uses.written.extend(root(pointer));
        }
    });
    for call in &survey.calls {
        let pointers = pointer_arguments(program, survey, call);
        let in_caller = |used: &Root| match *used {
            Root::Parameter(index) => pointers.iter().find(|p| p.0 == index).map(|p| p.1),
            Root::Global(_) => Some(*used),
            Root::Local(_) => None,
        };
        let callee = &callees[call.callee];
        uses.read.extend(callee.read.iter().filter_map(in_caller));
        uses.written
            .extend(callee.written.iter().filter_map(in_caller));
    }
    uses
}
