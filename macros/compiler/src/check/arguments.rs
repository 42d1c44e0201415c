//! Arguments of built-ins that must be constant, or must be in a range if they are constant.

use naga::{
    Arena, Expression, Function, GatherMode, Literal, MathFunction, Module, ScalarKind, Span,
};

use super::Problem;
use super::ir::{self, Expr};
use super::survey::Program;

pub const MAKE_CONSTANT: &str = "write a literal or a `const` here";
const LARGEST_F16: f64 = 65504.0;

pub fn check(program: &Program, problems: &mut Vec<Problem>) {
    for survey in &program.functions {
        let site = |span| Site {
            program,
            function: survey.function,
            span,
        };
        for &handle in &survey.ranged {
            let expressions = &survey.function.expressions;
            problems.extend(site(expressions.get_span(handle)).expression(&expressions[handle]));
        }
        for &(mode, span) in &survey.gathers {
            problems.extend(site(span).gather(mode));
        }
    }
}

/// A call of a built-in.
struct Site<'a> {
    program: &'a Program<'a>,
    function: &'a Function,
    span: Span,
}

impl Site<'_> {
    fn expression(&self, expression: &Expression) -> Option<Problem> {
        use MathFunction as M;
        match *expression {
            Expression::ImageSample { offset, .. } => self.offset(offset?),
            Expression::Bitcast { expr, ty } => {
                let scalar = self.program.module.types[ty].inner.scalar()?;
                (scalar.kind == ScalarKind::Float).then(|| self.float_bits(expr, scalar.width))?
            }
            Expression::Math {
                fun,
                arg,
                arg1,
                arg2,
                ..
            } => match fun {
                M::Clamp => self.clamp(arg1?, arg2?),
                M::SmoothStep => self.smoothstep(arg, arg1?),
                M::Ldexp => self.ldexp(arg, arg1?),
                M::QuantizeToF16 | M::Pack2x16float => self.fits_f16(arg),
                M::Unpack2x16float => self.float_bits(arg, 2),
                _ => None,
            },
            _ => None,
        }
    }

    fn gather(&self, mode: GatherMode) -> Option<Problem> {
        let (argument, name, largest, must_be_constant) = match mode {
            GatherMode::QuadBroadcast(id) => (id, "id", 3.0, true),
            GatherMode::Broadcast(id) => (id, "id", 127.0, true),
            GatherMode::Shuffle(id) => (id, "id", 127.0, false),
            GatherMode::ShuffleUp(delta) | GatherMode::ShuffleDown(delta) => {
                (delta, "delta", 127.0, false)
            }
            GatherMode::ShuffleXor(mask) => (mask, "mask", 127.0, false),
            GatherMode::BroadcastFirst | GatherMode::QuadSwap(_) => return None,
        };
        let subject = format!("the `{name}` of `{}`", self.name());
        let Some(value) = self.constant(argument) else {
            return must_be_constant.then(|| {
                self.at_last_argument(format!("{subject} must be a constant"))
                    .help("write a literal or a `const` here, or use `subgroup_shuffle`")
            });
        };
        let bad = value.iter().find(|v| !(0.0..=largest).contains(*v))?;
        // A negative `i32` has been converted by now.
        let bad = *bad as i64 as i32;
        let message = format!("{subject} must be from 0 to {largest}, and this is {bad}");
        Some(self.at_last_argument(message))
    }

    fn offset(&self, offset: Expr) -> Option<Problem> {
        let remedy =
            "for any other offset, add it to the coordinates, divided by the texture's size";
        let Some(value) = self.constant(offset) else {
            let problem = self.at_last_argument("a texture offset must be a constant".into());
            return Some(problem.help(MAKE_CONSTANT).help(remedy));
        };
        let bad = value.iter().find(|v| !(-8.0..=7.0).contains(*v))?;
        let message = format!("a texture offset must be from -8 to 7, and this one has {bad}");
        Some(self.at_last_argument(message).help(remedy))
    }

    fn clamp(&self, low: Expr, high: Expr) -> Option<Problem> {
        let (low, high) = self.constant_pair(low, high, |low, high| low > high)?;
        let (low, high) = (number(low), number(high));
        let message =
            format!("the lower bound of `clamp`, {low}, is above its upper bound, {high}");
        Some(Problem::new(self.span, message).help("the lower bound comes first"))
    }

    fn smoothstep(&self, edge0: Expr, edge1: Expr) -> Option<Problem> {
        let (edge, _) = self.constant_pair(edge0, edge1, |a, b| a == b)?;
        let edge = number(edge);
        let message = format!("both edges of `smoothstep` are {edge}, so it would divide by zero");
        Some(Problem::new(self.span, message).help("for a hard edge, use `step`"))
    }

    fn ldexp(&self, fraction: Expr, exponent: Expr) -> Option<Problem> {
        let highest = self.constant(exponent)?.into_iter().fold(0.0, f64::max);
        if highest <= 16.0 {
            return None;
        }
        let module = self.program.module;
        let types = ir::expression_types(module, self.function)?;
        let (ty, largest) = match types.get(fraction, &module.types).scalar_width()? {
            2 => ("f16", 16.0),
            _ => ("f32", 128.0),
        };
        (highest > largest).then(|| {
            let message = format!(
                "the exponent of `ldexp` can be at most {largest} for `{ty}`, and this is {highest}"
            );
            self.at_last_argument(message)
        })
    }

    fn fits_f16(&self, argument: Expr) -> Option<Problem> {
        let value = self.constant(argument)?;
        let bad = number(*value.iter().find(|v| v.abs() > LARGEST_F16)?);
        let name = self.name();
        let message = format!("`{name}` is given {bad}, and the largest `f16` is {LARGEST_F16}");
        Some(self.at_last_argument(message))
    }

    /// Constant integers whose bits, read as floats of `width` bytes, are infinite or NaN.
    fn float_bits(&self, argument: Expr, width: u8) -> Option<Problem> {
        let exponents: &[u32] = match width {
            2 => &[0x7c00, 0x7c00_0000],
            _ => &[0x7f80_0000],
        };
        let not_finite = |value: &f64| {
            let bits = *value as i64 as u32;
            exponents.iter().any(|&mask| !bits & mask == 0)
        };
        if !self.constant(argument)?.iter().any(not_finite) {
            return None;
        }
        let module = self.program.module;
        let types = ir::expression_types(module, self.function)?;
        let is_integer = types.get(argument, &module.types).scalar_kind()? != ScalarKind::Float;
        is_integer.then(|| Problem::internal(self.span, "a constant is infinite or NaN"))
    }

    fn name(&self) -> String {
        self.program.builtin(self.span)
    }

    fn at_last_argument(&self, message: String) -> Problem {
        Problem::new(ir::last_argument(self.program.wgsl, self.span), message)
    }

    /// The first pair of components, of two constant arguments, that is `bad`.
    fn constant_pair(&self, a: Expr, b: Expr, bad: fn(f64, f64) -> bool) -> Option<(f64, f64)> {
        let pairs = self.constant(a)?.into_iter().zip(self.constant(b)?);
        pairs.into_iter().find(|&(a, b)| bad(a, b))
    }

    /// The components of a scalar or vector, if WGSL counts it as a constant expression.
    fn constant(&self, expr: Expr) -> Option<Vec<f64>> {
        let is_let = |expr| self.function.named_expressions.contains_key(&expr);
        components(
            self.program.module,
            &self.function.expressions,
            expr,
            &is_let,
        )
    }
}

/// naga has already folded the operators, which leaves literals and constructors.
fn components(
    module: &Module,
    arena: &Arena<Expression>,
    expr: Expr,
    is_let: &dyn Fn(Expr) -> bool,
) -> Option<Vec<f64>> {
    if is_let(expr) {
        return None;
    }
    match arena[expr] {
        Expression::Literal(literal) => Some(vec![match literal {
            Literal::F32(value) => value.into(),
            Literal::F16(value) => value.into(),
            Literal::U32(value) => value.into(),
            Literal::I32(value) => value.into(),
            _ => return None,
        }]),
        Expression::ZeroValue(ty) => {
            let (size, _) = module.types[ty].inner.vector_size_and_scalar()?;
            Some(vec![0.0; size.map_or(1, |size| size as usize)])
        }
        Expression::Splat { size, value } => {
            Some(components(module, arena, value, is_let)?.repeat(size as usize))
        }
        Expression::Compose {
            components: ref parts,
            ..
        } => {
            let parts = parts.iter().map(|&p| components(module, arena, p, is_let));
            Some(parts.collect::<Option<Vec<_>>>()?.concat())
        }
        Expression::Constant(constant) => {
            let init = module.constants[constant].init;
            components(module, &module.global_expressions, init, &|_| false)
        }
        _ => None,
    }
}

/// A component as the user wrote it: `0.1`, not the digits of that `f32` as an `f64`.
fn number(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < 1e10 {
        value.to_string()
    } else {
        format!("{:?}", value as f32)
    }
}
