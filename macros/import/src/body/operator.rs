//! Operators and conversions, with WGSL's meaning.
//!
//! The prelude's vectors have that already. Rust's scalars do not: they panic on overflow, on a division
//! by zero and on a long shift, their `%` of floats is exact and slow, and `as` saturates differently.

use naga::proc::min_max_float_representable_by;
use naga::{BinaryOperator as Op, Expression, Scalar, ScalarKind, TypeInner, UnaryOperator};

use super::Body;
use super::expr::{Code, Rank};
use crate::types::{scalar_name, suffix};
use crate::walk::Expr;

/// How an operator is written.
enum Form {
    Infix(&'static str, Rank),
    Method(&'static str),
    /// A function of `ferroshade::wgsl`.
    Helper(&'static str),
    /// `checked_div` or `checked_rem`, for the integers that the prelude does not take.
    Checked,
}

fn is_integer(scalar: Scalar) -> bool {
    matches!(scalar.kind, ScalarKind::Sint | ScalarKind::Uint)
}

/// Rust's sign for `op`, its rank, and the name of its method.
fn facts(op: Op) -> (&'static str, Rank, &'static str) {
    match op {
        Op::Add => ("+", Rank::Sum, "wrapping_add"),
        Op::Subtract => ("-", Rank::Sum, "wrapping_sub"),
        Op::Multiply => ("*", Rank::Product, "wrapping_mul"),
        Op::Divide => ("/", Rank::Product, "div"),
        Op::Modulo => ("%", Rank::Product, "rem"),
        Op::Equal => ("==", Rank::Comparison, "cmpeq"),
        Op::NotEqual => ("!=", Rank::Comparison, "cmpne"),
        Op::Less => ("<", Rank::Comparison, "cmplt"),
        Op::LessEqual => ("<=", Rank::Comparison, "cmple"),
        Op::Greater => (">", Rank::Comparison, "cmpgt"),
        Op::GreaterEqual => (">=", Rank::Comparison, "cmpge"),
        Op::And => ("&", Rank::BitAnd, ""),
        Op::ExclusiveOr => ("^", Rank::BitXor, ""),
        Op::InclusiveOr => ("|", Rank::BitOr, ""),
        Op::LogicalAnd => ("&&", Rank::And, ""),
        Op::LogicalOr => ("||", Rank::Or, ""),
        Op::ShiftLeft => ("<<", Rank::Shift, "wrapping_shl"),
        Op::ShiftRight => (">>", Rank::Shift, "wrapping_shr"),
    }
}

impl Body<'_> {
    /// The type of `expr`, if that is a scalar.
    pub(super) fn scalar(&self, expr: Expr) -> Option<Scalar> {
        match *self.ty(expr) {
            TypeInner::Scalar(scalar) => Some(scalar),
            _ => None,
        }
    }

    fn form(&self, op: Op, left: Expr, right: Expr) -> Form {
        let (sign, rank, name) = facts(op);
        let Some(scalar) = self.scalar(left).filter(|_| self.scalar(right).is_some()) else {
            return match rank {
                Rank::Comparison => Form::Method(name),
                _ => Form::Infix(sign, rank),
            };
        };
        let (constant, bits) = (self.integer(right), 8 * i128::from(scalar.width));
        match op {
            Op::Modulo if matches!(scalar, Scalar::F32 | Scalar::F16) => Form::Helper(name),
            _ if !is_integer(scalar) => Form::Infix(sign, rank),
            Op::Add | Op::Subtract | Op::Multiply => Form::Method(name),
            Op::ShiftLeft | Op::ShiftRight if constant.is_none_or(|it| it >= bits) => {
                Form::Method(name)
            }
            Op::Divide | Op::Modulo if matches!(constant, None | Some(-1 | 0)) => match bits {
                32 => Form::Helper(name),
                _ => Form::Checked,
            },
            _ => Form::Infix(sign, rank),
        }
    }

    /// Whether the Rust for `expr` may evaluate an operand twice, or not at all.
    pub(super) fn needs_plain_operands(&self, expr: Expr) -> bool {
        match self.arena[expr] {
            Expression::Binary { op, left, right } => {
                matches!(self.form(op, left, right), Form::Checked)
            }
            Expression::Select { .. } => self.scalar(expr).is_some_and(|it| suffix(it).is_none()),
            _ => false,
        }
    }

    /// The sign of `op`, if an assignment can have it before its `=`.
    pub(super) fn compound(&self, op: Op, left: Expr, right: Expr) -> Option<&'static str> {
        match self.form(op, left, right) {
            Form::Infix(sign, rank) if rank > Rank::Comparison => Some(sign),
            _ => None,
        }
    }

    /// The scalar that naga has made the vector `operand` of, to go with the vector `other`.
    fn unsplat(&self, op: Op, operand: Expr, other: Expr) -> Expr {
        let is_splat = |it| matches!(self.arena[it], Expression::Splat { .. });
        match (op, &self.arena[operand]) {
            (
                Op::Add | Op::Subtract | Op::Divide | Op::Modulo,
                &Expression::Splat { value, .. },
            ) if !self.bound.contains_key(&operand) && !is_splat(other) => value,
            _ => operand,
        }
    }

    pub(super) fn right_operand(&self, op: Op, left: Expr, right: Expr) -> Code {
        let right = self.unsplat(op, right, left);
        self.code(
            right,
            self.scalar(left).is_some() && self.scalar(right).is_some(),
        )
    }

    pub(super) fn binary(&self, op: Op, left: Expr, right: Expr) -> Code {
        match self.form(op, left, right) {
            Form::Infix(sign, rank) => {
                let is_typed = self.scalar(right).is_some() && self.scalar(left).is_some();
                let is_typed = is_typed && rank != Rank::Shift && !self.is_literal(right);
                let first = self.code(self.unsplat(op, left, right), is_typed);
                Code::infix(first, sign, self.right_operand(op, left, right), rank)
            }
            Form::Method(name) => {
                (self.base(left)).then(&format!(".{name}({})", self.typed(right).text))
            }
            Form::Helper(name) => Code::call(
                &self.unit.helper(name),
                &[self.expr(left).text, self.typed(right).text],
            ),
            Form::Checked => {
                let (name, divisor) = (facts(op).2, self.typed(right).text);
                let otherwise = if op == Op::Divide {
                    self.typed(left).text
                } else {
                    "0".into()
                };
                (self.base(left)).then(&format!(
                    ".checked_{name}({divisor}).unwrap_or({otherwise})"
                ))
            }
        }
    }

    pub(super) fn unary(&self, op: UnaryOperator, operand: Expr) -> Code {
        match op {
            UnaryOperator::Negate if self.scalar(operand).is_some_and(is_integer) => {
                self.base(operand).then(".wrapping_neg()")
            }
            UnaryOperator::Negate => self.expr(operand).prefix('-'),
            _ => self.expr(operand).prefix('!'),
        }
    }

    /// Whether `condition` is `outcome`.
    pub(super) fn test(&self, condition: Expr, outcome: bool) -> Code {
        match self.arena[condition] {
            _ if outcome => self.expr(condition),
            Expression::Unary { expr, .. } if !self.bound.contains_key(&condition) => {
                self.expr(expr)
            }
            _ => self.expr(condition).prefix('!'),
        }
    }

    pub(super) fn convert(&self, operand: Expr, to: Scalar) -> Code {
        let (unit, mut value) = (self.unit, self.expr(operand));
        let Some(from) = self.ty(operand).scalar().filter(|&from| from != to) else {
            return value;
        };
        let name = unit.unnamed(&TypeInner::Scalar(to));
        let is_truncated = from.kind == ScalarKind::Float && is_integer(to);
        if is_truncated && from.width <= 4 && to.width == 4 {
            return Code::call(&unit.helper(&format!("to_{name}")), &[value.text]);
        }
        match *self.ty(operand) {
            TypeInner::Vector { size, .. } if to.width == 4 => {
                let letter = name[..1].trim_start_matches('f');
                return value.then(&format!(".as_{letter}vec{}()", size as u8));
            }
            TypeInner::Scalar(Scalar::F16) => value = value.then(".to_f32()"),
            TypeInner::Scalar(Scalar::BOOL) if !is_integer(to) => value = value.cast("u32"),
            TypeInner::Scalar(_) => {}
            _ => return value.then(&format!(".cast::<{name}>()")),
        }
        if is_truncated {
            let limits = <[_; 2]>::from(min_max_float_representable_by(from, to));
            let [least, greatest] = limits.map(|limit| match limit {
                naga::Literal::F16(half) => format!("{:?}", half.to_f32()),
                _ => self.literal(limit, true, false).text,
            });
            value = value.then(&format!(".max({least}).min({greatest})"));
        }
        match to {
            Scalar::BOOL => {
                let zero = if is_integer(from) { "0" } else { "0.0" };
                let suffix = if from == Scalar::F64 { "f64" } else { "" };
                Code::infix(
                    value,
                    "!=",
                    Code::atom([zero, suffix].concat()),
                    Rank::Comparison,
                )
            }
            Scalar::F16 if from == Scalar::F32 => Code::call(&(name + "::from_f32"), &[value.text]),
            Scalar::F16 => Code::call(&(name + "::from_f32"), &[value.cast("f32").text]),
            Scalar::F32 if from == Scalar::F16 => value,
            _ => value.cast(&scalar_name(to)),
        }
    }
}
