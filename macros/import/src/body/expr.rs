//! Expressions as text: places, and the choice among all other kinds.

use naga::{AddressSpace, ArraySize, Expression, TypeInner};

use super::{Body, is_place};
use crate::walk::{self, Expr, Root};
use crate::{Purpose, names, usage};

const COMPONENTS: [&str; 4] = ["x", "y", "z", "w"];

/// How tightly an expression of Rust's holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Rank {
    /// A struct literal, which cannot stand bare in a condition.
    Struct,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Atom,
}

/// An expression in Rust.
#[derive(Clone)]
pub struct Code {
    pub text: String,
    pub rank: Rank,
}

impl Code {
    pub fn new(text: String, rank: Rank) -> Code {
        Code { text, rank }
    }

    pub fn atom(text: String) -> Code {
        Code::new(text, Rank::Atom)
    }

    pub fn call(function: &str, arguments: &[String]) -> Code {
        Code::atom(format!("{function}({})", arguments.join(", ")))
    }

    /// Its text where the `least` rank stands bare.
    pub fn operand(self, least: Rank) -> String {
        match self.rank >= least {
            true => self.text,
            false => format!("({})", self.text),
        }
    }

    /// With a field, an index or a method call after it.
    pub fn then(self, suffix: &str) -> Code {
        Code::atom(self.operand(Rank::Atom) + suffix)
    }

    pub fn prefix(self, sign: char) -> Code {
        Code::new(
            format!("{sign}{}", self.operand(Rank::Prefix)),
            Rank::Prefix,
        )
    }

    pub fn cast(self, ty: &str) -> Code {
        Code::new(format!("{} as {ty}", self.operand(Rank::Cast)), Rank::Cast)
    }

    /// Operators on bits keep the brackets that WGSL demands, and that readers of Rust expect.
    pub fn infix(left: Code, sign: &str, right: Code, rank: Rank) -> Code {
        let is_on_bits = |rank| Rank::BitOr <= rank && rank <= Rank::Shift;
        let is_bare = |it: &Code| match rank {
            _ if is_on_bits(rank) => it.rank >= Rank::Cast,
            Rank::Or => it.rank > Rank::And,
            _ => it.rank > rank && !is_on_bits(it.rank),
        };
        let is_chained = left.rank == rank && !matches!(rank, Rank::Comparison | Rank::Shift);
        // After a type, `<` would start its arguments.
        let is_ambiguous = matches!(sign, "<" | "<<")
            && left.text.rsplit(' ').nth(1) == Some("as")
            && !left.text.ends_with([')', ']']);
        let bare = [
            (is_chained || is_bare(&left)) && !is_ambiguous,
            is_bare(&right),
        ];
        let wrap = |it: Code, is_bare: bool| {
            if is_bare {
                it.text
            } else {
                format!("({})", it.text)
            }
        };
        Code::new(
            format!("{} {sign} {}", wrap(left, bare[0]), wrap(right, bare[1])),
            rank,
        )
    }
}

impl Body<'_> {
    /// `expr`, such that it shows its type by itself. For a pointer it is the place.
    pub(super) fn expr(&self, expr: Expr) -> Code {
        self.code(expr, false)
    }

    /// `expr`, for a place in the code that determines its type.
    pub(super) fn typed(&self, expr: Expr) -> Code {
        self.code(expr, true)
    }

    pub(super) fn code(&self, expr: Expr, is_typed: bool) -> Code {
        if let Some(name) = self.bound.get(&expr) {
            return Code::atom(name.clone());
        }
        if let Some(call) = self.held.get(&expr) {
            return call.clone();
        }
        let (unit, types) = (self.unit, &self.unit.module.types);
        unit.go_to(self.arena.get_span(expr));
        if let TypeInner::Vector { .. } | TypeInner::Matrix { .. } = self.ty(expr) {
            // Refuses those that the prelude lacks.
            unit.unnamed(self.ty(expr));
        }
        match self.arena[expr] {
            Expression::Literal(_)
            | Expression::ZeroValue(_)
            | Expression::Compose { .. }
            | Expression::Splat { .. } => self.value(expr, is_typed),
            Expression::Constant(it) => {
                let name = unit.module.constants[it].name.as_deref();
                Code::atom(names::ident(name.unwrap_or_default()))
            }
            Expression::Override(it) => Code::atom(unit.override_name(it)),
            Expression::FunctionArgument(_)
            | Expression::GlobalVariable(_)
            | Expression::LocalVariable(_) => match self.reference(expr) {
                Some(name) => Code::atom(name).prefix('*'),
                None => self.base(expr),
            },
            Expression::Load { pointer } if self.ty(pointer).is_atomic_pointer(types) => {
                self.builtin("atomic_load", &[pointer])
            }
            Expression::Load { pointer } => self.expr(pointer),
            Expression::Access { base, index } => {
                let whole = self.base(base);
                let index = self.index(base, &whole, index);
                whole.then(&format!("[{index}]"))
            }
            Expression::AccessIndex { base, index } => {
                let position = index as usize;
                self.base(base).then(&match self.pointee(base) {
                    TypeInner::Vector { .. } => format!(".{}", COMPONENTS[position]),
                    TypeInner::Matrix { .. } => format!(".{}_axis", COMPONENTS[position]),
                    TypeInner::Struct { members, .. } => {
                        let name = members[position].name.as_deref();
                        format!(".{}", names::field(name.unwrap_or_default()))
                    }
                    _ => format!("[{index}]"),
                })
            }
            Expression::Swizzle {
                size,
                vector,
                pattern,
            } => {
                let letters = pattern.map(|it| COMPONENTS[it as usize])[..size as usize].concat();
                self.base(vector).then(&format!(".{letters}()"))
            }
            Expression::ArrayLength(array) => self.base(array).then(".len()").cast("u32"),
            Expression::Unary { op, expr } => self.unary(op, expr),
            Expression::Binary { op, left, right } => self.binary(op, left, right),
            Expression::As { expr, target } => self.convert(expr, target),
            _ => self.built_in_call(expr),
        }
    }

    /// `expr` before a `.` or a `[`, which look through a reference.
    pub(super) fn base(&self, expr: Expr) -> Code {
        match self.arena[expr] {
            _ if self.bound.contains_key(&expr) || self.held.contains_key(&expr) => self.expr(expr),
            Expression::Load { pointer }
                if !self.ty(pointer).is_atomic_pointer(&self.unit.module.types) =>
            {
                self.base(pointer)
            }
            _ if let Some(root) = self.whole(expr) => Code::atom(self.root_name(root)),
            _ => self.expr(expr),
        }
    }

    /// The variable that `expr` is all of.
    pub(super) fn whole(&self, expr: Expr) -> Option<Root> {
        walk::root(self.arena, expr).filter(|_| self.arena[expr].needs_pre_emit())
    }

    fn root_name(&self, root: Root) -> String {
        match root {
            Root::Global(global) => self.unit.global_name(global),
            _ => self.roots.get(&root).cloned().unwrap_or_default(),
        }
    }

    /// Whether the name of `root` is that of a reference to it.
    fn is_reference(&self, root: Root) -> bool {
        let (unit, module) = (self.unit, self.unit.module);
        match (root, self.source) {
            (Root::Argument(position), Some((function, ..))) => {
                is_place(unit.inner(function.arguments[position as usize].ty))
            }
            (Root::Global(global), Some((.., number))) => {
                let is_entry_point = number >= module.functions.len();
                module.global_variables[global].space != AddressSpace::Private
                    || !is_entry_point && !usage::is_constant(module, &unit.usages, global)
            }
            _ => false,
        }
    }

    /// The reference that `place` is all of.
    fn reference(&self, place: Expr) -> Option<String> {
        let root = self.whole(place).filter(|&it| self.is_reference(it))?;
        Some(self.root_name(root))
    }

    pub(super) fn borrow(&self, place: Expr, is_mutable: bool) -> String {
        match self.whole(place) {
            Some(root) => self.borrow_root(root, is_mutable),
            None => format!("{}{}", ampersand(is_mutable), self.expr(place).text),
        }
    }

    pub(super) fn borrow_root(&self, root: Root, is_mutable: bool) -> String {
        match self.is_reference(root) {
            true => self.root_name(root),
            false => format!("{}{}", ampersand(is_mutable), self.root_name(root)),
        }
    }

    /// The type of `expr`, or of what it points to.
    fn pointee(&self, expr: Expr) -> TypeInner {
        match self.ty(expr).pointer_base_type() {
            Some(base) => base.inner_with(&self.unit.module.types).clone(),
            None => self.ty(expr).clone(),
        }
    }

    pub(super) fn is_array(&self, expr: Expr) -> bool {
        !matches!(
            self.pointee(expr),
            TypeInner::Vector { .. } | TypeInner::Matrix { .. }
        )
    }

    /// `index` as an index into `base`, whose text is `whole`.
    ///
    /// An import clamps it on the CPU wherever the GPU does. What a GPU does past the end of a buffer is
    /// up to the device, so there the CPU panics, unless `select` may be about to drop the value.
    fn index(&self, base: Expr, whole: &Code, index: Expr) -> String {
        let index = self.expr(index).cast("usize").text;
        let length = match self.pointee(base) {
            _ if self.unit.purpose == Purpose::Migration => return index,
            TypeInner::Vector { size, .. } | TypeInner::Matrix { columns: size, .. } => {
                (size as u8).to_string()
            }
            TypeInner::Array { size, .. } | TypeInner::BindingArray { size, .. }
                if let ArraySize::Constant(length) = size =>
            {
                length.to_string()
            }
            _ if self.is_speculative.get() => whole.clone().then(".len()").text,
            _ => return index,
        };
        Code::call(&self.unit.helper("index"), &[index, length]).text
    }
}

fn ampersand(is_mutable: bool) -> &'static str {
    if is_mutable { "&mut " } else { "&" }
}
