//! Operations on constant `f64`s, which are IEEE 754's.

use ferroshade_syntax::ast::BinaryOp;

use crate::ir::{Bits, Builtin, Class, Scalar};

const QUIET_BIT: u64 = 1 << 51;

fn value(bits: Bits) -> f64 {
    f64::from_bits(bits as u64)
}

/// The bits of `result`. Build machines differ in the NaN that they give, so that is chosen here:
/// the first among `operands`, or else `f64::NAN`, as rustc does for a constant.
fn bits(result: f64, operands: &[f64]) -> Bits {
    let bits = match operands.iter().find(|operand| operand.is_nan()) {
        _ if !result.is_nan() => result.to_bits(),
        Some(nan) => nan.to_bits() | QUIET_BIT,
        None => f64::INFINITY.to_bits() | QUIET_BIT,
    };
    bits.into()
}

pub fn binary(op: BinaryOp, a: Bits, b: Bits) -> Bits {
    let (x, y) = (value(a), value(b));
    let result = match op {
        BinaryOp::Eq => return (x == y) as Bits,
        BinaryOp::Ne => return (x != y) as Bits,
        BinaryOp::Lt => return (x < y) as Bits,
        BinaryOp::Gt => return (x > y) as Bits,
        BinaryOp::Le => return (x <= y) as Bits,
        BinaryOp::Ge => return (x >= y) as Bits,
        BinaryOp::Add => x + y,
        BinaryOp::Sub => x - y,
        BinaryOp::Mul => x * y,
        BinaryOp::Div => x / y,
        _ => x % y,
    };
    bits(result, &[x, y])
}

pub fn function(builtin: Builtin, args: impl Iterator<Item = Bits>) -> Option<Bits> {
    let args: Vec<f64> = args.map(value).collect();
    let result = match (builtin, args.as_slice()) {
        (Builtin::Ceil, [x]) => x.ceil(),
        (Builtin::Floor, [x]) => x.floor(),
        (Builtin::Fma, [x, y, z]) => x.mul_add(*y, *z),
        (Builtin::Round, [x]) => x.round_ties_even(),
        (Builtin::Sqrt, [x]) => x.sqrt(),
        (Builtin::Trunc, [x]) => x.trunc(),
        _ => return None,
    };
    Some(bits(result, &args))
}

/// `bits as f64`, from the type `from`.
pub fn from(bits: Bits, from: Scalar) -> Bits {
    let value = match from.class() {
        Class::Float => f32::from_bits(bits as u32).into(),
        Class::Signed => from.integer(bits) as f64,
        Class::Unsigned | Class::Bool => bits as f64,
    };
    value.to_bits().into()
}

/// The `f64` with these `bits`, as an `f32` or an integer.
pub fn to(bits: Bits, to: Scalar) -> Bits {
    let (value, largest) = (value(bits), to.largest());
    match to.class() {
        Class::Float => (value as f32).to_bits().into(),
        Class::Signed => to.wrap((value as i128).clamp(!largest as i128, largest as i128) as Bits),
        Class::Unsigned | Class::Bool => (value as Bits).min(largest),
    }
}
