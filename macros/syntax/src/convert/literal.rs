//! Literals.

use syn::Lit;

use super::Converter;
use crate::ast::{Expr, ExprKind, UnaryOp};
use crate::name::intern;

impl Converter {
    pub(super) fn literal(&mut self, literal: &Lit) -> Expr {
        let span = self.span(literal.span());
        let (digits, suffix, is_float) = match literal {
            Lit::Int(int) => (
                int.base10_digits(),
                int.suffix(),
                int.suffix().starts_with('f'),
            ),
            Lit::Float(float) => (float.base10_digits(), float.suffix(), true),
            Lit::Bool(value) => return super::build::boolean(value.value, span),
            Lit::Str(_) => {
                return Expr {
                    kind: ExprKind::Str,
                    span,
                };
            }
            _ => {
                let message = "a shader has no characters or bytes; write the code as a `u32`";
                return Expr {
                    kind: ExprKind::Refused { message },
                    span,
                };
            }
        };
        let magnitude = digits.trim_start_matches('-');
        let refuse = |message: String| ExprKind::Refused {
            message: intern(&message),
        };
        let kind = match (suffix, magnitude.parse::<f32>(), magnitude.parse::<u128>()) {
            ("" | "f32", Ok(value), _) if is_float => ExprKind::Float {
                bits: value.to_bits(),
            },
            ("" | "u32" | "i32" | "usize" | "isize", _, value) => ExprKind::Int {
                value: value.unwrap_or(u128::MAX),
                suffix: intern(suffix),
            },
            _ => refuse(
                super::unsupported_type(suffix).unwrap_or(format!("`{suffix}` is not a type")),
            ),
        };
        let value = Expr { kind, span };
        if digits.starts_with('-') {
            super::build::unary(UnaryOp::Neg, value)
        } else {
            value
        }
    }
}

/// `u8::MAX` and the like as an `i32`, for the operand of a cast, where the type does not matter.
pub(super) fn narrow_limit(operand: Expr) -> Expr {
    let ExprKind::Path { path } = &operand.kind else {
        return operand;
    };
    let [ty, limit] = path.segments.as_slice() else {
        return operand;
    };
    let value: i32 = match (ty.ident.name, limit.ident.name) {
        ("u8", "MAX") => u8::MAX.into(),
        ("u16", "MAX") => u16::MAX.into(),
        ("i8", "MAX") => i8::MAX.into(),
        ("i16", "MAX") => i16::MAX.into(),
        ("i8", "MIN") => i8::MIN.into(),
        ("i16", "MIN") => i16::MIN.into(),
        _ => return operand,
    };
    let kind = ExprKind::Int {
        value: value.unsigned_abs().into(),
        suffix: "i32",
    };
    let magnitude = Expr {
        kind,
        span: operand.span,
    };
    if value < 0 {
        super::build::unary(UnaryOp::Neg, magnitude)
    } else {
        magnitude
    }
}

/// Why the type of Rust's called `name` is not in shaders and what to write instead, if so.
pub fn unsupported_type(name: &str) -> Option<String> {
    let reason = match name {
        "f64" | "f128" => "a GPU's widest float has 32 bits; use `f32`",
        "u8" | "u16" => {
            "a GPU's integers have 32 bits; use `u32`, and `pack4x_u8` or shifts for packed data"
        }
        "i8" | "i16" => {
            "a GPU's integers have 32 bits; use `i32`, and `pack4x_i8` or shifts for packed data"
        }
        "u64" | "u128" => "a GPU's integers have 32 bits; use `u32`, or a pair of them",
        "i64" | "i128" => "a GPU's integers have 32 bits; use `i32`, or a pair of them",
        "char" => "a GPU has no text; use a `u32` for the character's code",
        "String" => {
            "a GPU has no heap and no text; use numbers or an enum, and make the text on the host"
        }
        "Vec" | "VecDeque" | "BinaryHeap" | "HashMap" | "HashSet" | "BTreeMap" | "BTreeSet" => {
            "a GPU has no heap; use an array, or a `#[storage]` slice"
        }
        "Box" | "Rc" | "Arc" => {
            "a GPU has no heap; hold the value directly, or an index into an array"
        }
        "Cell" | "RefCell" | "Mutex" | "RwLock" => {
            "it is not on a GPU; pass `&mut`, or use `Atomic`"
        }
        "AtomicU32" | "AtomicI32" | "AtomicUsize" | "AtomicBool" => {
            "it is the CPU's; use `Atomic<u32>` or `Atomic<i32>`"
        }
        _ => return None,
    };
    Some(format!("a shader cannot use `{name}`: {reason}"))
}
