//! The operations on wide scalars that a function of the library computes.
//!
//! They stay operations for as long as they may fold, so a constant never runs such a function, and
//! only those that are left in the end are lowered.

use ferroshade_syntax::ast::BinaryOp;
use ferroshade_syntax::name::Name;

use super::{Builtin, Expr, Op, Scalar};

/// The upper half of the product of two words, which a wide product needs beside its own operation.
pub const MULTIPLY_HIGH: Name = "wide::multiply_high";

/// The path of the function that `expr` needs, if it needs one.
pub fn of(expr: &Expr) -> Option<Name> {
    use Scalar::{F32, F64, I32, I64, I128, U32, U64, U128};
    let (from, to) = match (expr.op, expr.args.as_slice()) {
        (Op::Binary(_) | Op::Convert | Op::Builtin(_), [first, ..]) => {
            (first.ty.as_scalar()?, expr.ty.as_scalar()?)
        }
        _ => return None,
    };
    Some(match (expr.op, from) {
        _ if !from.is_wide() && !to.is_wide() => return None,
        (Op::Convert, _) => match (from, to) {
            (F32, F64) => "f64::f32_to_f64",
            (U32, F64) => "f64::u32_to_f64",
            (I32, F64) => "f64::i32_to_f64",
            (U64, F64) => "f64::u64_to_f64",
            (I64, F64) => "f64::i64_to_f64",
            (U128, F64) => "f64::u128_to_f64",
            (I128, F64) => "f64::i128_to_f64",
            (F64, F32) => "f64::f64_to_f32",
            (F64, U32) => "f64::f64_to_u32",
            (F64, I32) => "f64::f64_to_i32",
            (F64, U64) => "f64::f64_to_u64",
            (F64, I64) => "f64::f64_to_i64",
            (F64, U128) => "f64::f64_to_u128",
            (F64, I128) => "f64::f64_to_i128",
            (U64, F32) => "f64::u64_to_f32",
            (I64, F32) => "f64::i64_to_f32",
            (U128, F32) => "f64::u128_to_f32",
            (I128, F32) => "f64::i128_to_f32",
            _ => return None,
        },
        (Op::Binary(op), F64) => float_operator(op),
        (Op::Builtin(builtin), F64) => match builtin {
            Builtin::Ceil => "f64::f64_ceil",
            Builtin::Floor => "f64::f64_floor",
            Builtin::Fma => "f64::f64_mul_add",
            Builtin::Round => "f64::f64_round_ties_even",
            Builtin::Sqrt => "f64::f64_sqrt",
            Builtin::Trunc => "f64::f64_trunc",
            _ => return None,
        },
        (Op::Binary(BinaryOp::Mul), _) => MULTIPLY_HIGH,
        // Those are shifts and masks.
        (_, U64 | U128) if expr.args.last()?.bits().is_some_and(u128::is_power_of_two) => {
            return None;
        }
        (Op::Binary(BinaryOp::Div), U64) => "wide::u64_div",
        (Op::Binary(BinaryOp::Rem), U64) => "wide::u64_rem",
        (Op::Binary(BinaryOp::Div), I64) => "wide::i64_div",
        (Op::Binary(BinaryOp::Rem), I64) => "wide::i64_rem",
        (Op::Binary(BinaryOp::Div), U128) => "wide::u128_div",
        (Op::Binary(BinaryOp::Rem), U128) => "wide::u128_rem",
        (Op::Binary(BinaryOp::Div), I128) => "wide::i128_div",
        (Op::Binary(BinaryOp::Rem), I128) => "wide::i128_rem",
        _ => return None,
    })
}

fn float_operator(op: BinaryOp) -> Name {
    match op {
        BinaryOp::Add => "f64::f64_add",
        BinaryOp::Sub => "f64::f64_sub",
        BinaryOp::Mul => "f64::f64_mul",
        BinaryOp::Div => "f64::f64_div",
        BinaryOp::Eq => "f64::f64_eq",
        BinaryOp::Ne => "f64::f64_ne",
        BinaryOp::Lt => "f64::f64_lt",
        BinaryOp::Le => "f64::f64_le",
        BinaryOp::Gt => "f64::f64_gt",
        BinaryOp::Ge => "f64::f64_ge",
        _ => "f64::f64_rem",
    }
}
