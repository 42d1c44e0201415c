//! WGSL's operators and functions on constants, with the results that they have at run time.

use ferroshade_syntax::ast::BinaryOp;
use half::f16;

use super::{doubles, packing};
use crate::ir::{Bits, Builtin, Class, Expr, Op, Scalar, Type, TypeId, Types};

/// The bits of a scalar and its type.
type Lane = (Bits, Scalar);

/// `op` applied to constant `values`, unless it is one that is left to the GPU.
pub fn compute(types: &Types, op: Op, values: &[&Expr], ty: TypeId) -> Option<Expr> {
    let scalar = types.scalar(ty).as_scalar()?;
    let inputs: Vec<Vec<Lane>> = values
        .iter()
        .map(|value| lanes(types, value))
        .collect::<Option<_>>()?;
    let count = match *types.get(ty) {
        Type::Scalar(_) => 1,
        Type::Vector(count, _) => count as usize,
        _ => return None,
    };
    let bits: Vec<Bits> = match op {
        Op::Construct => inputs
            .concat()
            .iter()
            .cycle()
            .take(count)
            .map(|lane| lane.0)
            .collect(),
        Op::Swizzle(swizzle) => swizzle
            .positions()
            .map(|position| Some(inputs[0].get(position)?.0))
            .collect::<Option<_>>()?,
        Op::Builtin(Builtin::All) => vec![inputs[0].iter().all(|lane| lane.0 != 0) as Bits],
        Op::Builtin(Builtin::Any) => vec![inputs[0].iter().any(|lane| lane.0 != 0) as Bits],
        Op::Builtin(
            builtin @ (Builtin::Dot | Builtin::Length | Builtin::Normalize | Builtin::Cross),
        ) if scalar == Scalar::F32 => geometry(builtin, &inputs),
        Op::Builtin(builtin)
            if let [argument] = inputs.as_slice()
                && let words = argument
                    .iter()
                    .map(|lane| lane.0 as u32)
                    .collect::<Vec<_>>()
                && let Some(result) = packing::compute(builtin, &words, count) =>
        {
            result.into_iter().map(Bits::from).collect()
        }
        Op::Builtin(Builtin::Bitcast) if inputs[0].len() != count => return None,
        _ => {
            let lane = |position: usize| {
                inputs
                    .iter()
                    .map(|input| input[position.min(input.len() - 1)])
                    .collect::<Vec<_>>()
            };
            (0..count)
                .map(|position| component(op, &lane(position), scalar))
                .collect::<Option<_>>()?
        }
    };
    let mut parts: Vec<Expr> = bits
        .into_iter()
        .map(|bits| Expr::literal(bits, TypeId::of(scalar)))
        .collect();
    if count == 1 {
        parts.pop()
    } else {
        Some(Expr::new(Op::Construct, parts, ty))
    }
}

fn lanes(types: &Types, value: &Expr) -> Option<Vec<Lane>> {
    let scalar = types.scalar(value.ty).as_scalar()?;
    let lane = |part: Option<&Expr>| (part.and_then(Expr::bits).unwrap_or(0), scalar);
    match *types.get(value.ty) {
        Type::Scalar(_) => Some(vec![lane(Some(value))]),
        Type::Vector(count, _) => Some(
            (0..count as usize)
                .map(|at| lane(value.args.get(at)))
                .collect(),
        ),
        _ => None,
    }
}

fn as_float(bits: Bits) -> f32 {
    f32::from_bits(bits as u32)
}

/// The bits of `value`, rounded to the type `ty`.
fn float(value: f32, ty: Scalar) -> Bits {
    let rounded = match ty {
        Scalar::F16 => f16::from_f32(value).to_f32(),
        _ => value,
    };
    rounded.to_bits() as Bits
}

fn floats(lanes: &[Lane]) -> Vec<f32> {
    lanes.iter().map(|lane| as_float(lane.0)).collect()
}

fn geometry(builtin: Builtin, inputs: &[Vec<Lane>]) -> Vec<Bits> {
    let (a, b) = (floats(&inputs[0]), floats(&inputs[inputs.len() - 1]));
    let dot: f32 = a.iter().zip(&b).map(|(a, b)| a * b).sum();
    let result = match builtin {
        Builtin::Dot => vec![dot],
        Builtin::Length => vec![dot.sqrt()],
        Builtin::Normalize => a.iter().map(|a| a / dot.sqrt()).collect(),
        _ => [(1, 2), (2, 0), (0, 1)]
            .iter()
            .map(|&(i, j)| a[i] * b[j] - a[j] * b[i])
            .collect(),
    };
    result.into_iter().map(|x| float(x, Scalar::F32)).collect()
}

fn component(op: Op, args: &[Lane], ty: Scalar) -> Option<Bits> {
    let &(a, from) = args.first()?;
    Some(match op {
        Op::Neg if from == Scalar::F64 => a ^ 1 << 63,
        Op::Neg if from.is_float() => float(-as_float(a), Scalar::F32),
        Op::Neg => ty.wrap(a.wrapping_neg()),
        Op::Not => ty.wrap(!a),
        Op::Convert => convert(a, from, ty),
        Op::Binary(op) => binary(op, a, args[1].0, from),
        Op::Builtin(Builtin::Select) => args[(args[2].0 != 0) as usize].0,
        Op::Builtin(Builtin::Bitcast) if from != Scalar::F16 && ty != Scalar::F16 => a,
        Op::Builtin(builtin) if from == Scalar::F64 => {
            doubles::function(builtin, args.iter().map(|arg| arg.0))?
        }
        Op::Builtin(builtin) if from.is_float() && args.iter().all(|arg| arg.1 == ty) => {
            float(float_function(builtin, &floats(args))?, ty)
        }
        Op::Builtin(builtin) if !from.is_float() => ty.wrap(integer_function(builtin, args)?),
        _ => return None,
    })
}

fn convert(bits: Bits, from: Scalar, to: Scalar) -> Bits {
    let value = match from.class() {
        _ if from == Scalar::F64 => return doubles::to(bits, to),
        _ if to == Scalar::F64 => return doubles::from(bits, from),
        Class::Float => as_float(bits),
        Class::Signed => from.integer(bits) as f32,
        Class::Unsigned | Class::Bool => bits as f32,
    };
    // WGSL saturates at the last integer that the float type can hold.
    let saturated = match (from, to) {
        (_, Scalar::Bool) => return (value != 0.0) as Bits,
        _ if to.is_float() => return float(value, to),
        _ if !from.is_float() => return to.wrap(from.integer(bits) as Bits),
        (Scalar::F16, Scalar::I32) => (value as i32).clamp(-65504, 65504) as u32,
        (Scalar::F16, _) => (value as u32).min(65504),
        (_, Scalar::I32) => (value as i32).min(2_147_483_520) as u32,
        _ => (value as u32).min(4_294_967_040),
    };
    saturated as Bits
}

/// The bits of `a op b`, where `a` has the type `ty`.
pub fn binary(op: BinaryOp, a: Bits, b: Bits, ty: Scalar) -> Bits {
    use BinaryOp::*;
    let (class, width) = ty.facts();
    if let Class::Float = class {
        if let Scalar::F64 = ty {
            return doubles::binary(op, a, b);
        }
        return float_binary(op, as_float(a), as_float(b), ty);
    }
    // With the sign bit flipped, signed numbers are in the order of their bits.
    let sign = (matches!(class, Class::Signed) as Bits) << (width - 1);
    let result = match op {
        Eq => return (a == b) as Bits,
        Ne => return (a != b) as Bits,
        Lt => return (a ^ sign < b ^ sign) as Bits,
        Gt => return (a ^ sign > b ^ sign) as Bits,
        Le => return (a ^ sign <= b ^ sign) as Bits,
        Ge => return (a ^ sign >= b ^ sign) as Bits,
        BitAnd | And => return a & b,
        BitOr | Or => return a | b,
        BitXor => return a ^ b,
        Add => a.wrapping_add(b),
        Sub => a.wrapping_sub(b),
        Mul => a.wrapping_mul(b),
        Div if b == 0 => a,
        Rem if b == 0 => 0,
        Div if sign != 0 => ty.integer(a).wrapping_div(ty.integer(b)) as Bits,
        Rem if sign != 0 => ty.integer(a).wrapping_rem(ty.integer(b)) as Bits,
        Div => a / b,
        Rem => a % b,
        Shl => a << (b as u32 % width),
        Shr if sign != 0 => (ty.integer(a) >> (b as u32 % width)) as Bits,
        Shr => a >> (b as u32 % width),
    };
    ty.wrap(result)
}

fn float_binary(op: BinaryOp, x: f32, y: f32, ty: Scalar) -> Bits {
    match op {
        BinaryOp::Eq => (x == y) as Bits,
        BinaryOp::Ne => (x != y) as Bits,
        BinaryOp::Lt => (x < y) as Bits,
        BinaryOp::Gt => (x > y) as Bits,
        BinaryOp::Le => (x <= y) as Bits,
        BinaryOp::Ge => (x >= y) as Bits,
        BinaryOp::Add => float(x + y, ty),
        BinaryOp::Sub => float(x - y, ty),
        BinaryOp::Mul => float(x * y, ty),
        BinaryOp::Div => float(x / y, ty),
        _ => float(x - y * (x / y).trunc(), ty),
    }
}

fn float_function(builtin: Builtin, args: &[f32]) -> Option<f32> {
    // Computed in `f64`, so that the rounded result is the same on every build machine.
    let wide = |function: fn(f64) -> f64| function(args[0] as f64) as f32;
    Some(match (builtin, args) {
        (Builtin::Abs, [x]) => x.abs(),
        (Builtin::Floor, [x]) => x.floor(),
        (Builtin::Ceil, [x]) => x.ceil(),
        (Builtin::Trunc, [x]) => x.trunc(),
        (Builtin::Round, [x]) => x.round_ties_even(),
        (Builtin::Fract, [x]) => x - x.floor(),
        (Builtin::Sign, [x]) => {
            if *x == 0.0 {
                0.0
            } else {
                x.signum()
            }
        }
        (Builtin::Sqrt, [x]) => x.sqrt(),
        (Builtin::InverseSqrt, _) => wide(|x| x.sqrt().recip()),
        (Builtin::Radians, _) => wide(f64::to_radians),
        (Builtin::Degrees, _) => wide(f64::to_degrees),
        (Builtin::Sin, _) => wide(f64::sin),
        (Builtin::Cos, _) => wide(f64::cos),
        (Builtin::Tan, _) => wide(f64::tan),
        (Builtin::Atan, _) => wide(f64::atan),
        (Builtin::Exp, _) => wide(f64::exp),
        (Builtin::Exp2, _) => wide(f64::exp2),
        (Builtin::Log, _) => wide(f64::ln),
        (Builtin::Log2, _) => wide(f64::log2),
        (Builtin::Min, [x, y]) => x.min(*y),
        (Builtin::Max, [x, y]) => x.max(*y),
        (Builtin::Saturate, [x]) if !x.is_nan() => x.clamp(0.0, 1.0),
        (Builtin::Clamp, [x, low, high]) => x.max(*low).min(*high),
        (Builtin::Fma, [x, y, z]) => x.mul_add(*y, *z),
        _ => return None,
    })
}

fn integer_function(builtin: Builtin, args: &[Lane]) -> Option<Bits> {
    let (bits, ty) = args[0];
    let (value, spare) = (ty.integer(bits), Bits::BITS - ty.width());
    let is_less = |a, b| binary(BinaryOp::Lt, a, b, ty) != 0;
    let min = |a, b| if is_less(b, a) { b } else { a };
    let max = |a, b| if is_less(a, b) { b } else { a };
    Some(match builtin {
        Builtin::Abs => value.unsigned_abs(),
        Builtin::Sign => value.signum() as Bits,
        Builtin::Min => min(bits, args[1].0),
        Builtin::Max => max(bits, args[1].0),
        Builtin::Clamp => min(max(bits, args[1].0), args[2].0),
        Builtin::CountOneBits => bits.count_ones().into(),
        Builtin::CountLeadingZeros => (bits.leading_zeros() - spare).into(),
        Builtin::CountTrailingZeros => bits.trailing_zeros().min(ty.width()).into(),
        Builtin::ReverseBits => bits.reverse_bits() >> spare,
        Builtin::FirstLeadingBit => {
            let magnitude = if value < 0 { !value } else { value };
            magnitude.checked_ilog2().map_or(Bits::MAX, Bits::from)
        }
        Builtin::FirstTrailingBit if bits == 0 => Bits::MAX,
        Builtin::FirstTrailingBit => bits.trailing_zeros().into(),
        _ => return None,
    })
}
