//! The limits that WGSL guarantees and that only Safari enforces.
//!
//! A shader past them runs elsewhere, so it builds. These sentences go into its reflection data.

use naga::{Block, Statement, TypeInner};

use super::layout::Layouts;
use super::survey::{Program, Survey};

const FUNCTION_BYTES: u64 = 8192;
const WORKGROUP_BYTES: u64 = 16_384;
const TYPE_DEPTH: u32 = 15;
const FIELDS: usize = 1023;
/// The `default` of a `switch` counts as one.
const CASES: usize = 1023;

pub fn exceeded(program: &Program, layouts: &Layouts, workgroup_bytes: u64) -> Vec<String> {
    let mut found = Vec::new();
    if workgroup_bytes > WORKGROUP_BYTES {
        found.push(format!(
            "the workgroup memory takes {workgroup_bytes} bytes, and WGSL guarantees {WORKGROUP_BYTES}"
        ));
    }
    for survey in &program.functions {
        found.extend(variables(survey, layouts));
        let cases = most_cases(&survey.function.body);
        if cases > CASES {
            found.push(format!(
                "a `match` in `{}` has {cases} values, and WGSL guarantees {CASES}; use ranges",
                name(&survey.function.name)
            ));
        }
    }
    let types = &program.module.types;
    let depth = types.iter().map(|(handle, _)| layouts[handle].depth).max();
    if let Some(depth) = depth.filter(|&depth| depth > TYPE_DEPTH) {
        found.push(format!(
            "{depth} types lie inside one another, and WGSL guarantees {TYPE_DEPTH}; flatten some"
        ));
    }
    for (_, ty) in types.iter() {
        if let TypeInner::Struct { members, .. } = &ty.inner
            && members.len() > FIELDS
        {
            found.push(format!(
                "`{}` has {} fields, and WGSL guarantees {FIELDS}; use an array",
                name(&ty.name),
                members.len()
            ));
        }
    }
    found
}

fn variables(survey: &Survey, layouts: &Layouts) -> Option<String> {
    let variables = || {
        survey
            .function
            .local_variables
            .iter()
            .map(|(_, variable)| variable)
    };
    let bytes: u64 = variables().map(|variable| layouts[variable.ty].size).sum();
    if bytes <= FUNCTION_BYTES {
        return None;
    }
    let largest = variables().max_by_key(|variable| layouts[variable.ty].size)?;
    Some(format!(
        "the variables of `{}` take {bytes} bytes, and WGSL guarantees {FUNCTION_BYTES}; the largest \
         is `{}`, which could go into a `#[storage]` buffer",
        name(&survey.function.name),
        name(&largest.name)
    ))
}

fn most_cases(block: &Block) -> usize {
    let within = |statement: &Statement| match statement {
        Statement::Block(body) | Statement::Loop { body, .. } => most_cases(body),
        Statement::If { accept, reject, .. } => most_cases(accept).max(most_cases(reject)),
        Statement::Switch { cases, .. } => {
            let inner = cases.iter().map(|case| most_cases(&case.body));
            inner.fold(cases.len(), usize::max)
        }
        _ => 0,
    };
    block.iter().map(within).max().unwrap_or(0)
}

fn name(name: &Option<String>) -> &str {
    name.as_deref().unwrap_or("_")
}
