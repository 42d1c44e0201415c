//! Puts naga's errors in plain words. Those that no Rust program should cause are reported as ours.

use std::error::Error;

use naga::front::wgsl::ParseError;
use naga::valid::{
    EntryPointError, ExpressionError, FunctionError, GlobalVariableError, ImmediateError,
    TypeError, ValidationError, VaryingError,
};
use naga::{ShaderStage, Span, WithSpan};

use super::stages::stage_name;
use super::survey::Program;
use super::{Problem, arguments, ir, sizes};

const DIVIDES_BY_ZERO: &str = "this always divides by zero";
const SHIFTS_TOO_FAR: &str = "this always shifts by 32 bits or more";
const OUT_OF_BOUNDS: &str = "this index is always out of bounds";
const NOT_FINITE: &str = "this constant is infinite or NaN, which WGSL does not allow";
const TOO_LARGE: &str = "this type is larger than 2 GiB, which is the limit on a GPU";

/// naga's parser gives only text, so its errors are known by a phrase.
const PARSE_ERRORS: &[(&str, &str)] = &[
    ("Division by zero", DIVIDES_BY_ZERO),
    ("Remainder by zero", DIVIDES_BY_ZERO),
    ("RHS of shift operation", SHIFTS_TOO_FAR),
    ("Cannot access at the index", OUT_OF_BOUNDS),
    ("Float literal is", NOT_FINITE),
    ("too large", TOO_LARGE),
    (
        "`offset` + `count`",
        "these bits do not all exist: `offset + count` can be at most 32",
    ),
    (
        "argument is out of valid range",
        "this function is not defined for its constant argument",
    ),
    (
        "`low` is greater than `high`",
        "the lower bound of `clamp` is above its upper bound",
    ),
];

pub fn parse(wgsl: &str, error: &ParseError) -> Problem {
    let span = error.labels().next().map_or(Span::UNDEFINED, |l| l.0);
    let message = error.message();
    if let Some(argument) = constant_argument(wgsl, span) {
        return argument;
    }
    match PARSE_ERRORS.iter().find(|(sign, _)| message.contains(sign)) {
        Some(&(_, plain)) => Problem::new(span, plain),
        None => Problem::internal(span, message),
    }
}

/// Explains an error inside an argument that naga's parser itself wants to be constant.
fn constant_argument(wgsl: &str, span: Span) -> Option<Problem> {
    let (call, commas) = enclosing_texture_call(wgsl, span.to_range()?.start)?;
    let message = match (call, commas) {
        ("textureGather", 0) => "the component of `gather` must be a constant from 0 to 3",
        (_, 3..) => "a texture offset must be a constant",
        _ => return None,
    };
    Some(Problem::new(span, message).help(arguments::MAKE_CONSTANT))
}

/// The sampling call whose arguments hold byte `at`, and how many come before that one.
fn enclosing_texture_call(wgsl: &str, at: usize) -> Option<(&str, usize)> {
    let (mut depth, mut commas) = (0, 0);
    for (index, byte) in wgsl.get(..at)?.bytes().enumerate().rev() {
        match byte {
            b';' | b'{' | b'}' => break,
            b',' if depth == 0 => commas += 1,
            b')' => depth += 1,
            b'(' if depth > 0 => depth -= 1,
            b'(' => {
                let name = wgsl[..index]
                    .rsplit(|c: char| !c.is_alphanumeric())
                    .next()?;
                if name.starts_with("textureSample") || name.starts_with("textureGather") {
                    return Some((name, commas));
                }
                commas = 0;
            }
            _ => {}
        }
    }
    None
}

pub fn validation(program: &Program, error: &WithSpan<ValidationError>) -> Problem {
    // naga lists the spans from the outside in.
    let span = error.spans().last().map_or(Span::UNDEFINED, |s| s.0);
    let plain = match error.as_inner() {
        ValidationError::Layouter(_) => Some(Problem::new(span, TOO_LARGE)),
        ValidationError::Type {
            source: TypeError::InvalidBlendSrc(_),
            ..
        } => Some(blend_sources(span)),
        ValidationError::GlobalVariable { source, .. } => global(span, source),
        ValidationError::Function { source, .. } => function(span, source),
        ValidationError::EntryPoint { stage, source, .. } => entry(program, span, *stage, source),
        _ => None,
    };
    plain.unwrap_or_else(|| {
        let mut cause: &dyn Error = error.as_inner();
        while let Some(deeper) = cause.source() {
            cause = deeper;
        }
        let code = ir::text(program.wgsl, span).lines().next();
        Problem::internal(span, format!("{cause}, in `{}`", code.unwrap_or_default()))
    })
}

fn global(span: Span, error: &GlobalVariableError) -> Option<Problem> {
    match error {
        GlobalVariableError::InvalidImmediateType(ImmediateError::InvalidArray) => Some(
            Problem::new(span, "immediate data cannot hold an array")
                .help("use vectors or separate fields, or make this a `#[uniform]`"),
        ),
        GlobalVariableError::InvalidImmediateType(_) => Some(
            Problem::new(span, "immediate data cannot hold an `f16`")
                .help("use `f32`, or make this a `#[uniform]`"),
        ),
        _ => None,
    }
}

fn function(span: Span, error: &FunctionError) -> Option<Problem> {
    let FunctionError::Expression { source, .. } = error else {
        return None;
    };
    let message = match source {
        ExpressionError::DivideByZero => DIVIDES_BY_ZERO,
        ExpressionError::ShiftAmountTooLarge { .. } => SHIFTS_TOO_FAR,
        ExpressionError::IndexOutOfBounds(..) | ExpressionError::NegativeIndex(_) => OUT_OF_BOUNDS,
        ExpressionError::Literal(_) => NOT_FINITE,
        _ => return None,
    };
    Some(Problem::new(span, message))
}

fn entry(
    program: &Program,
    span: Span,
    stage: ShaderStage,
    error: &EntryPointError,
) -> Option<Problem> {
    let (message, remedy) = match error {
        EntryPointError::Function(error) => return function(span, error),
        EntryPointError::Argument(_, error) => return varying(span, stage, "input", error),
        EntryPointError::Result(error) => return varying(span, stage, "output", error),
        EntryPointError::OutOfRangeWorkgroupSize => return Some(sizes::workgroup_size()),
        EntryPointError::MissingVertexOutputPosition => (
            "a vertex shader must return a position".into(),
            "return a `Vec4f`, or a struct with a `#[builtin(position)]` field",
        ),
        EntryPointError::UnexpectedComputeShaderEntryResult => (
            "a compute shader cannot return a value".into(),
            "write the result to a `#[storage]` buffer",
        ),
        EntryPointError::MoreThanOneImmediateUsed => (
            "a shader can have only one `#[immediate]` parameter".into(),
            "put the values in one struct",
        ),
        EntryPointError::BindingCollision(global) => (
            format!(
                "`{}` has the same group and index as another resource",
                program.global_name(*global)
            ),
            "give it a free index, or leave the numbers to Ferroshade",
        ),
        _ => return None,
    };
    Some(Problem::new(span, message).help(remedy))
}

fn varying(span: Span, stage: ShaderStage, side: &str, error: &VaryingError) -> Option<Problem> {
    let stage = stage_name(stage);
    let message = match error {
        VaryingError::NotIOShareableType(_) | VaryingError::InvalidType(_) => {
            format!("an {side} of a {stage} shader must be a number or a vector of numbers")
        }
        VaryingError::InvalidInterpolationSamplingCombination { .. } => {
            "`flat` goes with `first` or `either`, and the other kinds of interpolation with \
             `center`, `centroid` or `sample`"
                .into()
        }
        VaryingError::InvalidInterpolationForInteger => {
            "an integer cannot be interpolated, so it must be `flat`".into()
        }
        VaryingError::InvalidBuiltInStage(_) => {
            format!("this built-in value is not an {side} of a {stage} shader")
        }
        VaryingError::InvalidBuiltInType(..) => "this built-in value has another type".into(),
        VaryingError::BindingCollision { location } => {
            format!("two {side}s have location {location}")
        }
        VaryingError::DuplicateBuiltIn(_) => format!("two {side}s are the same built-in value"),
        VaryingError::InvalidAttributeInStage("location", _) => {
            format!("every {side} of a {stage} shader must be a resource or a built-in value")
        }
        VaryingError::InvalidInputAttributeInStage("blend_src", _)
        | VaryingError::InvalidAttributeInStage("blend_src", _)
        | VaryingError::BlendSrcNotOnStructMember => return Some(blend_sources(span)),
        VaryingError::InvalidMultiDimensionalSubgroupBuiltIn => {
            "wgpu has `subgroup_id` and `subgroup_invocation_id` only in workgroups of one \
             dimension"
                .into()
        }
        _ => return None,
    };
    Some(Problem::new(span, message))
}

fn blend_sources(span: Span) -> Problem {
    Problem::new(
        span,
        "for dual-source blending a fragment shader returns exactly two colours of one type, \
         with `#[blend_src(0)]` and `#[blend_src(1)]`",
    )
}
