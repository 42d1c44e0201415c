//! The form in which a table is declared: one that both a WGSL constant and a buffer can hold.
//!
//! A long array is an array of pages, since a constructor may list only so many elements. A `bool`
//! is a word. So is each float of a table with an infinity or a NaN, which have no literal.

use ferroshade_syntax::name::intern;
use half::f16;

use crate::ir::{Expr, Op, Type, TypeId, Types};

pub const MAX_LISTED: u32 = 2047;
pub const PAGE: u32 = 1024;

pub fn is_long(types: &Types, ty: TypeId) -> bool {
    matches!(types.get(ty), Type::Array(_, Some(length)) if *length > MAX_LISTED)
}

/// How the floats of a table are stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Floats {
    Plain,
    Words,
}

pub fn stored_type(types: &mut Types, ty: TypeId, floats: Floats) -> TypeId {
    let scalar = types.scalar(ty);
    let is_word = scalar == TypeId::BOOL || scalar.is_float() && floats == Floats::Words;
    let stored = match types.get(ty).clone() {
        Type::Scalar(_) | Type::Vector(..) if is_word => return types.with_scalar(ty, TypeId::U32),
        Type::Matrix(count, column) if is_word => {
            Type::Array(stored_type(types, column, floats), Some(count))
        }
        Type::Array(element, Some(length)) if length > MAX_LISTED => {
            let page = Type::Array(stored_type(types, element, floats), Some(PAGE));
            Type::Array(types.add(page), Some(length.div_ceil(PAGE)))
        }
        Type::Array(element, length) => Type::Array(stored_type(types, element, floats), length),
        Type::Struct {
            name,
            members: plain,
            is_transient,
        } => {
            let members: Vec<_> = plain
                .iter()
                .map(|&(name, ty)| (name, stored_type(types, ty, floats)))
                .collect();
            if members == plain {
                return ty;
            }
            Type::Struct {
                name: intern(&format!("{name}_stored")),
                members,
                is_transient,
            }
        }
        _ => return ty,
    };
    types.add(stored)
}

/// The constant `value` as one of the type `stored`.
pub fn stored_value(types: &Types, value: Expr, stored: TypeId) -> Expr {
    match value.op {
        _ if value.ty == stored => return value,
        Op::Literal(bits, _) => return Expr::literal(bits, stored),
        Op::Construct => {}
        _ => return Expr::zero(stored),
    }
    let convert = |ty: TypeId, parts: &mut dyn Iterator<Item = Expr>| {
        let part = |position| {
            let ty = types.part(ty, position);
            parts
                .next()
                .map_or(Expr::zero(ty), |part| stored_value(types, part, ty))
        };
        Expr::new(
            Op::Construct,
            (0..types.count(ty).unwrap_or(0)).map(part).collect(),
            ty,
        )
    };
    let (is_split, mut parts) = (is_long(types, value.ty), value.args.into_iter());
    if !is_split {
        return convert(stored, &mut parts);
    }
    let pages =
        (0..types.count(stored).unwrap_or(0)).map(|_| convert(types.part(stored, 0), &mut parts));
    Expr::new(Op::Construct, pages.collect(), stored)
}

/// Writes a stored `value` to the start of `bytes`, which are zero, as a buffer holds it.
pub fn write(types: &Types, value: &Expr, bytes: &mut [u8]) {
    match (value.bits(), value.as_float()) {
        (_, Some(half)) if value.ty == TypeId::F16 => {
            bytes[..2].copy_from_slice(&f16::from_f32(half).to_le_bytes());
        }
        (Some(bits), _) => {
            let size = types.contents(value.ty).size as usize;
            bytes[..size].copy_from_slice(&bits.to_le_bytes()[..size]);
        }
        _ => {
            for (position, part) in (0..).zip(&value.args) {
                let offset = types.offset(value.ty, position) as usize;
                write(types, part, &mut bytes[offset..]);
            }
        }
    }
}
