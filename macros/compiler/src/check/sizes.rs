//! Sizes that a browser refuses on any device.

use naga::{AddressSpace, ArraySize, Expression, Module, Span, TypeInner};

use super::Problem;
use super::ir;
use super::survey::{Program, Survey};

/// The most elements of an array anywhere but in a storage buffer.
const MAX_ARRAY_LENGTH: u32 = 65_535;
const MAX_PARAMETERS: usize = 255;
const MAX_FIELDS: usize = 16_383;

pub fn check(program: &Program, problems: &mut Vec<Problem>) {
    for survey in &program.functions {
        let count = survey.function.arguments.len();
        if count > MAX_PARAMETERS {
            let message = format!(
                "this function has {count} parameters on the GPU, and the limit is {MAX_PARAMETERS}"
            );
            problems.push(Problem::new(survey.span, message).help("group them in a struct"));
        }
        if let Some(entry) = survey.entry {
            let [x, y, z] = entry.workgroup_size;
            if x.checked_mul(y).and_then(|xy| xy.checked_mul(z)).is_none() {
                problems.push(workgroup_size());
            }
        }
    }
    for (handle, ty) in program.module.types.iter() {
        if let TypeInner::Struct { members, .. } = &ty.inner
            && members.len() > MAX_FIELDS
        {
            let count = members.len();
            let message = format!("this type has {count} fields, and the limit is {MAX_FIELDS}");
            let span = program.module.types.get_span(handle);
            problems.push(Problem::new(span, message).help("use an array"));
        }
    }
    long_arrays(program, problems);
}

pub fn workgroup_size() -> Problem {
    Problem::new(Span::UNDEFINED, "no GPU has workgroups of this size")
        .help("every GPU runs 1 to 256 invocations in a workgroup; 64 is a good start")
}

fn long_arrays(program: &Program, problems: &mut Vec<Problem>) {
    let module = program.module;
    let longest = longest_arrays(module);
    if longest.iter().all(|&length| length <= MAX_ARRAY_LENGTH) {
        return;
    }
    let mut report = |span, length| {
        let message = format!(
            "this holds an array of {length} elements, and outside a storage buffer the limit is \
             {MAX_ARRAY_LENGTH}"
        );
        let remedy = "keep the data in a `#[storage]` buffer, and use it there without copying it";
        problems.push(Problem::new(span, message).help(remedy));
    };
    let mut clean = true;
    for (handle, global) in module.global_variables.iter() {
        let length = longest[global.ty.index()];
        if length > MAX_ARRAY_LENGTH && !matches!(global.space, AddressSpace::Storage { .. }) {
            report(module.global_variables.get_span(handle), length);
            clean = false;
        }
    }
    // One array shows in every expression that handles it, so the first place has to do.
    let mut functions = program.functions.iter().rev();
    if clean && let Some((span, length)) = functions.find_map(|f| long_value(module, f, &longest)) {
        report(span, length);
    }
}

/// For each type, the length of the longest array in it.
fn longest_arrays(module: &Module) -> Vec<u32> {
    let mut longest: Vec<u32> = Vec::with_capacity(module.types.len());
    for (_, ty) in module.types.iter() {
        longest.push(match ty.inner {
            TypeInner::Array { base, size, .. } => longest[base.index()].max(match size {
                ArraySize::Constant(length) => length.get(),
                _ => 0,
            }),
            TypeInner::Struct { ref members, .. } => {
                let lengths = members.iter().map(|member| longest[member.ty.index()]);
                lengths.max().unwrap_or(0)
            }
            _ => 0,
        });
    }
    longest
}

/// The first variable or value of a function that holds too long an array.
fn long_value(module: &Module, survey: &Survey, longest: &[u32]) -> Option<(Span, u32)> {
    let function = survey.function;
    let types = ir::expression_types(module, function)?;
    function
        .expressions
        .iter()
        .find_map(|(handle, expression)| {
            let (ty, span) = match *expression {
                Expression::LocalVariable(local) => (
                    function.local_variables[local].ty,
                    function.local_variables.get_span(local),
                ),
                _ => (
                    types[handle].handle()?,
                    function.expressions.get_span(handle),
                ),
            };
            let length = longest[ty.index()];
            (length > MAX_ARRAY_LENGTH).then_some((span, length))
        })
}
