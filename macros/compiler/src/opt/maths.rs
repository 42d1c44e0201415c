//! WGSL's operators and functions on constants, with the results that they have at run time.

use ferroshade_syntax::ast::BinaryOp;
use ferroshade_syntax::name::Name;
use half::f16;

use crate::ir::{Expr, Op, Type, TypeId, Types};

/// The bits of a scalar and its type.
type Lane = (u32, TypeId);

/// `op` applied to constant `values`, unless it is one that is left to the GPU.
pub fn compute(types: &Types, op: Op, values: &[&Expr], ty: TypeId) -> Option<Expr> {
    let scalar = types.scalar(ty);
    let inputs: Vec<Vec<Lane>> = values
        .iter()
        .map(|value| lanes(types, value))
        .collect::<Option<_>>()?;
    let count = match *types.get(ty) {
        Type::Scalar(_) => 1,
        Type::Vector(count, _) => count as usize,
        _ => return None,
    };
    let bits: Vec<u32> = match op {
        Op::Construct => inputs
            .concat()
            .iter()
            .cycle()
            .take(count)
            .map(|lane| lane.0)
            .collect(),
        Op::Swizzle(name) => name
            .chars()
            .map(|c| Some(inputs[0].get("xyzw".find(c)?)?.0))
            .collect::<Option<_>>()?,
        Op::Builtin("all") => vec![inputs[0].iter().all(|lane| lane.0 != 0) as u32],
        Op::Builtin("any") => vec![inputs[0].iter().any(|lane| lane.0 != 0) as u32],
        Op::Builtin(name @ ("dot" | "length" | "normalize" | "cross")) if scalar == TypeId::F32 => {
            geometry(name, &inputs)
        }
        Op::Builtin("bitcast") if inputs[0].len() != count => return None,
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
        .map(|bits| Expr::literal(bits, scalar))
        .collect();
    if count == 1 {
        parts.pop()
    } else {
        Some(Expr::new(Op::Construct, parts, ty))
    }
}

fn lanes(types: &Types, value: &Expr) -> Option<Vec<Lane>> {
    match *types.get(value.ty) {
        Type::Scalar(_) => Some(vec![(value.bits().unwrap_or(0), value.ty)]),
        Type::Vector(count, scalar) => Some(
            (0..count as usize)
                .map(|at| (value.args.get(at).and_then(Expr::bits).unwrap_or(0), scalar))
                .collect(),
        ),
        _ => None,
    }
}

fn float(value: f32, ty: TypeId) -> u32 {
    if ty == TypeId::F16 {
        f16::from_f32(value).to_f32()
    } else {
        value
    }
    .to_bits()
}

fn geometry(name: Name, inputs: &[Vec<Lane>]) -> Vec<u32> {
    let floats = |input: &Vec<Lane>| {
        input
            .iter()
            .map(|lane| f32::from_bits(lane.0))
            .collect::<Vec<_>>()
    };
    let (a, b) = (floats(&inputs[0]), floats(&inputs[inputs.len() - 1]));
    let dot: f32 = a.iter().zip(&b).map(|(a, b)| a * b).sum();
    let result = match name {
        "dot" => vec![dot],
        "length" => vec![dot.sqrt()],
        "normalize" => a.iter().map(|a| a / dot.sqrt()).collect(),
        _ => [(1, 2), (2, 0), (0, 1)]
            .iter()
            .map(|&(i, j)| a[i] * b[j] - a[j] * b[i])
            .collect(),
    };
    result.into_iter().map(f32::to_bits).collect()
}

fn component(op: Op, args: &[Lane], ty: TypeId) -> Option<u32> {
    let &(a, from) = args.first()?;
    Some(match op {
        Op::Neg if from.is_float() => a ^ 1 << 31,
        Op::Neg => a.wrapping_neg(),
        Op::Not if from == TypeId::BOOL => a ^ 1,
        Op::Not => !a,
        Op::Convert => convert(a, from, ty),
        Op::Binary(op) => binary(op, a, args[1].0, from),
        Op::Builtin("select") => args[(args[2].0 != 0) as usize].0,
        Op::Builtin("bitcast") if from != TypeId::F16 && ty != TypeId::F16 => a,
        Op::Builtin(name) if from.is_float() && args.iter().all(|arg| arg.1 == ty) => float(
            float_function(
                name,
                &args
                    .iter()
                    .map(|arg| f32::from_bits(arg.0))
                    .collect::<Vec<_>>(),
            )?,
            ty,
        ),
        Op::Builtin(name) if !from.is_float() => integer_function(name, args)?,
        _ => return None,
    })
}

fn convert(bits: u32, from: TypeId, to: TypeId) -> u32 {
    let value = match from {
        TypeId::I32 => bits as i32 as f32,
        _ if from.is_float() => f32::from_bits(bits),
        _ => bits as f32,
    };
    match to {
        TypeId::BOOL => (value != 0.0) as u32,
        _ if to.is_float() => float(value, to),
        // WGSL saturates at the last integer that the float type can hold.
        TypeId::U32 if from.is_float() => (value as u32).min(if from == TypeId::F16 {
            65504
        } else {
            4_294_967_040
        }),
        TypeId::I32 if from == TypeId::F16 => (value as i32).clamp(-65504, 65504) as u32,
        TypeId::I32 if from.is_float() => (value as i32).min(2_147_483_520) as u32,
        _ => bits,
    }
}

fn widen(bits: u32, ty: TypeId) -> i64 {
    if ty == TypeId::I32 {
        bits as i32 as i64
    } else {
        bits as i64
    }
}

/// The bits of `a op b`, where `a` has the type `ty`.
pub fn binary(op: BinaryOp, a: u32, b: u32, ty: TypeId) -> u32 {
    use BinaryOp::*;
    use std::cmp::Ordering::{Equal, Greater, Less};
    let (x, y) = (f32::from_bits(a), f32::from_bits(b));
    let (m, n) = (widen(a, ty), widen(b, ty));
    let order = if ty.is_float() {
        x.partial_cmp(&y)
    } else {
        Some(m.cmp(&n))
    };
    match op {
        Eq => (order == Some(Equal)) as u32,
        Ne => (order != Some(Equal)) as u32,
        Lt => (order == Some(Less)) as u32,
        Gt => (order == Some(Greater)) as u32,
        Le => matches!(order, Some(Less | Equal)) as u32,
        Ge => matches!(order, Some(Greater | Equal)) as u32,
        Add if ty.is_float() => float(x + y, ty),
        Sub if ty.is_float() => float(x - y, ty),
        Mul if ty.is_float() => float(x * y, ty),
        Div if ty.is_float() => float(x / y, ty),
        Rem if ty.is_float() => float(x - y * (x / y).trunc(), ty),
        Add => a.wrapping_add(b),
        Sub => a.wrapping_sub(b),
        Mul => a.wrapping_mul(b),
        Div => m.checked_div(n).unwrap_or(m) as u32,
        Rem => m.checked_rem(n).unwrap_or(0) as u32,
        BitAnd | And => a & b,
        BitOr | Or => a | b,
        BitXor => a ^ b,
        Shl => a << (b & 31),
        Shr => (m >> (b & 31)) as u32,
    }
}

fn float_function(name: Name, args: &[f32]) -> Option<f32> {
    // Computed in `f64`, so that the rounded result is the same on every build machine.
    let wide = |function: fn(f64) -> f64| function(args[0] as f64) as f32;
    Some(match (name, args) {
        ("abs", [x]) => x.abs(),
        ("floor", [x]) => x.floor(),
        ("ceil", [x]) => x.ceil(),
        ("trunc", [x]) => x.trunc(),
        ("round", [x]) => x.round_ties_even(),
        ("fract", [x]) => x - x.floor(),
        ("sign", [x]) => {
            if *x == 0.0 {
                0.0
            } else {
                x.signum()
            }
        }
        ("sqrt", [x]) => x.sqrt(),
        ("inverseSqrt", _) => wide(|x| x.sqrt().recip()),
        ("radians", _) => wide(f64::to_radians),
        ("degrees", _) => wide(f64::to_degrees),
        ("sin", _) => wide(f64::sin),
        ("cos", _) => wide(f64::cos),
        ("tan", _) => wide(f64::tan),
        ("atan", _) => wide(f64::atan),
        ("exp", _) => wide(f64::exp),
        ("exp2", _) => wide(f64::exp2),
        ("log", _) => wide(f64::ln),
        ("log2", _) => wide(f64::log2),
        ("min", [x, y]) => x.min(*y),
        ("max", [x, y]) => x.max(*y),
        ("saturate", [x]) if !x.is_nan() => x.clamp(0.0, 1.0),
        ("clamp", [x, low, high]) => x.max(*low).min(*high),
        ("fma", [x, y, z]) => x.mul_add(*y, *z),
        _ => return None,
    })
}

fn integer_function(name: Name, args: &[Lane]) -> Option<u32> {
    let (bits, ty) = args[0];
    let value = |position: usize| widen(args[position].0, ty);
    Some(match name {
        "abs" => value(0).unsigned_abs() as u32,
        "sign" => value(0).signum() as u32,
        "min" => value(0).min(value(1)) as u32,
        "max" => value(0).max(value(1)) as u32,
        "clamp" => value(0).max(value(1)).min(value(2)) as u32,
        "countOneBits" => bits.count_ones(),
        "countLeadingZeros" => bits.leading_zeros(),
        "countTrailingZeros" => bits.trailing_zeros(),
        "reverseBits" => bits.reverse_bits(),
        "firstLeadingBit" => {
            31u32.wrapping_sub(if value(0) < 0 { !bits } else { bits }.leading_zeros())
        }
        "firstTrailingBit" => {
            if bits == 0 {
                u32::MAX
            } else {
                bits.trailing_zeros()
            }
        }
        _ => return None,
    })
}
