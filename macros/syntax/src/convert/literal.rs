//! Literals.

use syn::Lit;

use super::{Converter, build};
use crate::ast::*;
use crate::name::{Name, intern};
use crate::vocabulary::Scalar;

/// The suffix that marked code's float literals are given. Nobody writes it with two underscores.
pub const PINNED: &str = "__f32";

impl Converter {
    pub(super) fn literal(&mut self, literal: &Lit) -> Expr {
        let span = self.span(literal.span());
        let int = |value: u32, suffix| ExprKind::Int {
            value: value.into(),
            suffix,
        };
        let kind = match literal {
            Lit::Int(int) if !int.suffix().starts_with('f') => {
                return signed(int.base10_digits(), span, |d| integer(d, int.suffix()));
            }
            Lit::Int(int) => return self.float(int.base10_digits(), int.suffix(), false, span),
            Lit::Float(float) => {
                let is_pinned = float.token().to_string().ends_with(PINNED);
                return self.float(float.base10_digits(), float.suffix(), is_pinned, span);
            }
            Lit::Bool(value) => ExprKind::Bool { value: value.value },
            Lit::Char(character) => int(character.value().into(), "char"),
            Lit::Byte(byte) => int(byte.value().into(), "u8"),
            Lit::ByteStr(bytes) => return byte_string(&bytes.value(), span),
            Lit::Str(text) => ExprKind::Str {
                text: intern(&text.value()),
            },
            _ => ExprKind::Refused {
                message: "a shader cannot use this kind of literal; write a number or a byte string",
            },
        };
        Expr { kind, span }
    }

    fn float(&self, digits: &str, suffix: &str, is_pinned: bool, span: Span) -> Expr {
        let ty = match suffix {
            "f32" if is_pinned => FloatType::Pinned,
            "" if self.config.is_library => FloatType::Pinned,
            "f32" => FloatType::Single,
            "f64" => FloatType::Double,
            "" => FloatType::Open,
            _ => return signed(digits, span, |_| no_such_type(suffix)),
        };
        signed(digits, span, |digits| ExprKind::Float {
            single: digits.parse().map_or(0, f32::to_bits),
            double: digits.parse().map_or(0, f64::to_bits),
            ty,
        })
    }
}

/// The number with these `digits`, which a macro may have given a sign.
fn signed(digits: &str, span: Span, magnitude: impl FnOnce(&str) -> ExprKind) -> Expr {
    let kind = magnitude(digits.trim_start_matches('-'));
    match digits.starts_with('-') {
        true => build::unary(UnaryOp::Neg, Expr { kind, span }),
        false => Expr { kind, span },
    }
}

fn integer(digits: &str, suffix: &str) -> ExprKind {
    if !suffix.is_empty() && !Scalar::named(suffix).is_some_and(Scalar::is_integer) {
        return no_such_type(suffix);
    }
    ExprKind::Int {
        value: digits.parse().unwrap_or(u128::MAX),
        suffix: intern(suffix),
    }
}

fn no_such_type(suffix: &str) -> ExprKind {
    let message = unsupported_type(suffix).unwrap_or(format!("`{suffix}` is not a type"));
    ExprKind::Refused {
        message: intern(&message),
    }
}

/// Each of `bytes` as a literal.
pub(super) fn byte_literals(bytes: &[u8], span: Span) -> impl Iterator<Item = Expr> {
    bytes.iter().map(move |&byte| Expr {
        kind: ExprKind::Int {
            value: byte.into(),
            suffix: "u8",
        },
        span,
    })
}

/// `b".."`, which is `const { &[..] }`.
pub(super) fn byte_string(bytes: &[u8], span: Span) -> Expr {
    let kind = match bytes {
        [] => ExprKind::Repeat {
            element: Box::new(byte_literals(&[0], span).collect::<Vec<_>>().remove(0)),
            length: Box::new(Type {
                kind: TypeKind::Const {
                    value: Expr {
                        kind: integer("0", ""),
                        span,
                    }
                    .into(),
                },
                span,
            }),
        },
        _ => ExprKind::Array {
            elements: byte_literals(bytes, span).collect(),
        },
    };
    let block = Box::new(build::borrow(Expr { kind, span }));
    let kind = ExprKind::Const { block };
    Expr { kind, span }
}

/// Why the type of Rust's called `name` is not in shaders and what to write instead, if so.
pub fn unsupported_type(name: &str) -> Option<String> {
    let reason: Name = match name {
        "f128" => "a shader's widest float has 64 bits; use `f64`",
        "String" => {
            "a GPU has no heap; use numbers, an enum or a constant `&str`, and make the text on the host"
        }
        "Vec" | "VecDeque" | "BinaryHeap" | "HashMap" | "HashSet" | "BTreeMap" | "BTreeSet" => {
            "a GPU has no heap; use an array, or a `#[storage]` slice"
        }
        "Box" | "Rc" | "Arc" => {
            "a GPU has no heap; hold the value directly, or an index into an array"
        }
        "Cell" | "RefCell" | "Mutex" | "RwLock" => {
            "it changes what is shared; pass `&mut`, or use `Atomic`"
        }
        "AtomicU32" | "AtomicI32" | "AtomicUsize" | "AtomicBool" => {
            "it is the CPU's; use `Atomic<u32>` or `Atomic<i32>`"
        }
        _ => return None,
    };
    Some(format!("a shader cannot use `{name}`: {reason}"))
}
