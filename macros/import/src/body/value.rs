//! Literals, zero values and constructors.

use naga::{ArraySize, Expression, Handle, Literal, Type, TypeInner};

use super::Body;
use super::expr::{Code, Rank};
use crate::names;
use crate::types::{Field, scalar_name};
use crate::walk::Expr;

fn integer(literal: Literal) -> Option<i128> {
    Some(match literal {
        Literal::I16(value) => value.into(),
        Literal::U16(value) => value.into(),
        Literal::I32(value) => value.into(),
        Literal::U32(value) => value.into(),
        Literal::I64(value) | Literal::AbstractInt(value) => value.into(),
        Literal::U64(value) => value.into(),
        _ => return None,
    })
}

impl Body<'_> {
    /// The value of `expr`, if it is an integer and a constant.
    pub(super) fn integer(&self, expr: Expr) -> Option<i128> {
        let module = self.unit.module;
        let value = match self.arena[expr] {
            Expression::Constant(it) => &module.global_expressions[module.constants[it].init],
            ref other => other,
        };
        match *value {
            Expression::Literal(literal) => integer(literal),
            _ => None,
        }
    }

    /// Whether `expr` is written as a literal, which leaves its type open without a suffix.
    pub(super) fn is_literal(&self, expr: Expr) -> bool {
        use Expression::{Literal, ZeroValue};
        matches!(self.arena[expr], Literal(_) | ZeroValue(_)) && !self.bound.contains_key(&expr)
    }

    /// The text that `expr` came from.
    fn spelling(&self, expr: Expr) -> &str {
        let range = self.arena.get_span(expr).to_range();
        range
            .and_then(|it| self.unit.text.get(it))
            .unwrap_or_default()
    }

    pub(super) fn value(&self, expr: Expr, is_typed: bool) -> Code {
        self.as_constant(expr)
            .unwrap_or_else(|| self.constructor(expr, is_typed))
    }

    /// The constant that `expr` was written as, if that has the same value. naga has put in a copy of
    /// each one whose type is abstract.
    fn as_constant(&self, expr: Expr) -> Option<Code> {
        let name = self.spelling(expr);
        let [ty, value] = self
            .unit
            .constants
            .get(name)
            .filter(|_| self.source.is_some())?;
        let (own, code) = (self.type_name(expr), Code::atom(names::ident(name)));
        if let Some(number) = self.integer(expr) {
            let declared = match value.strip_prefix("0x") {
                Some(digits) => i128::from_str_radix(digits, 16),
                None => value.parse(),
            };
            return (declared == Ok(number))
                .then(|| if own == *ty { code } else { code.cast(&own) });
        }
        let was_const = self.is_const.replace(true);
        let is_same = own == *ty && self.constructor(expr, true).text == *value;
        self.is_const.set(was_const);
        is_same.then_some(code)
    }

    fn constructor(&self, expr: Expr, is_typed: bool) -> Code {
        match self.arena[expr] {
            Expression::Literal(literal) => {
                self.literal(literal, is_typed, self.spelling(expr).starts_with("0x"))
            }
            Expression::ZeroValue(ty) => self.zero(ty, is_typed),
            Expression::Splat { value, .. } => Code::call(
                &(self.type_name(expr) + "::splat"),
                &[self.typed(value).text],
            ),
            Expression::Compose { ty, ref components } => self.compose(ty, components, is_typed),
            _ => self.code(expr, is_typed),
        }
    }

    /// Shader code gives a float literal with no suffix the type `f32`.
    pub(super) fn literal(&self, literal: Literal, is_typed: bool, is_hex: bool) -> Code {
        let text = match literal {
            Literal::Bool(value) => value.to_string(),
            Literal::F32(value) => format!("{value:?}"),
            Literal::F64(value) | Literal::AbstractFloat(value) => format!("{value:?}f64"),
            Literal::F16(value) => {
                format!(
                    "{}::from_f32_const({:?})",
                    self.unit.prelude("f16"),
                    value.to_f32()
                )
            }
            _ => {
                let suffix = if is_typed {
                    String::new()
                } else {
                    scalar_name(literal.scalar())
                };
                match integer(literal).unwrap_or_default() {
                    value @ 0.. if is_hex => format!("{value:#x}{suffix}"),
                    value => format!("{value}{suffix}"),
                }
            }
        };
        let rank = if text.starts_with('-') {
            Rank::Prefix
        } else {
            Rank::Atom
        };
        Code::new(text, rank)
    }

    pub(super) fn zero(&self, ty: Handle<Type>, is_typed: bool) -> Code {
        let unit = self.unit;
        match *unit.inner(ty) {
            TypeInner::Scalar(scalar) if let Some(zero) = Literal::zero(scalar) => {
                self.literal(zero, is_typed, false)
            }
            TypeInner::Array {
                base,
                size: ArraySize::Constant(length),
                ..
            } => Code::atom(format!("[{}; {length}]", self.zero(base, is_typed).text)),
            TypeInner::Struct { .. } if !self.is_const.get() && unit.has_default(ty) => {
                Code::atom(unit.ty(ty) + "::default()")
            }
            TypeInner::Struct { ref members, .. } => {
                self.structure(ty, &|position| self.zero(members[position].ty, true))
            }
            _ => Code::atom(unit.ty(ty) + "::ZERO"),
        }
    }

    /// A field and its `value` in a struct literal.
    pub fn field_value(field: &str, value: &str) -> String {
        match names::field(field) {
            name if name == value => name,
            name => format!("{name}: {value}"),
        }
    }

    fn structure(&self, ty: Handle<Type>, member: &dyn Fn(usize) -> Code) -> Code {
        let mut fields = Vec::new();
        for field in self.unit.fields(ty) {
            fields.push(match field {
                Field::Member(position, it) => Body::field_value(
                    it.name.as_deref().unwrap_or_default(),
                    &member(position).text,
                ),
                Field::Padding([name, _, zero]) => format!("{name}: {zero}"),
            });
        }
        let name = self.unit.ty(ty).replacen('<', "::<", 1);
        Code::new(format!("{name} {{ {} }}", fields.join(", ")), Rank::Struct)
    }

    /// The texts of `parts`, which have one type. It is shown once, unless it `is_typed` already.
    fn alike(&self, parts: &[Expr], is_typed: bool) -> Vec<String> {
        let mut texts = Vec::new();
        let is_shown = |&it: &Expr| self.ty(it).scalar().is_some() && !self.is_constructor(it);
        let is_typed = is_typed || parts.iter().any(is_shown);
        for &part in parts {
            texts.push(self.code(part, is_typed || !texts.is_empty()).text);
        }
        texts
    }

    fn is_constructor(&self, expr: Expr) -> bool {
        self.is_literal(expr) || matches!(self.arena[expr], Expression::Compose { .. })
    }

    fn compose(&self, ty: Handle<Type>, parts: &[Expr], is_typed: bool) -> Code {
        let unit = self.unit;
        let is_scalar = |&it: &Expr| matches!(self.ty(it), TypeInner::Scalar(_));
        let name = match *unit.inner(ty) {
            TypeInner::Struct { .. } => return self.structure(ty, &|it| self.typed(parts[it])),
            TypeInner::Matrix { columns, rows, .. } => {
                format!("mat{}x{}", columns as u8, rows as u8)
            }
            TypeInner::Vector { size, .. } => format!("vec{}", size as u8),
            _ => return Code::atom(format!("[{}]", self.alike(parts, is_typed).join(", "))),
        };
        if name.starts_with("mat") || parts.iter().all(is_scalar) {
            return Code::call(&unit.prelude(&name), &self.alike(parts, is_typed));
        }
        if parts[1..].iter().all(is_scalar) {
            let mut vector = if parts.len() > 1 {
                self.base(parts[0])
            } else {
                self.expr(parts[0])
            };
            for &part in &parts[1..] {
                vector = vector.then(&format!(".extend({})", self.typed(part).text));
            }
            return vector;
        }
        let mut texts = Vec::new();
        for &part in parts {
            match *self.ty(part) {
                // `from` is no `const fn`.
                TypeInner::Vector { size, .. } if self.is_const.get() => {
                    for component in &[".x", ".y", ".z"][..size as usize] {
                        texts.push(self.expr(part).then(component).text);
                    }
                }
                _ => texts.push(self.expr(part).text),
            }
        }
        match self.is_const.get() {
            true => Code::call(&unit.prelude(&name), &texts),
            false => Code::atom(format!("{}::from(({}))", unit.ty(ty), texts.join(", "))),
        }
    }
}
