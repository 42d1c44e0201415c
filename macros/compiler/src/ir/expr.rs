//! Expressions. A place is an expression too: a root with fields and indices on it.

use ferroshade_syntax::ast::{BinaryOp, Span};

use super::{Bits, Builtin, FunctionId, GlobalId, LocalId, TypeId};

/// A position in the list of calls that lowering has yet to specialise.
pub type PendingId = u32;
/// A position in the pointer pass's list of the places that a dereference may be.
pub type ChoiceId = u32;

/// Whether a place may be written through a pointer to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mutability {
    Shared,
    Mutable,
}

impl Mutability {
    /// `Mutable` if `is_mutable`.
    pub fn of(is_mutable: bool) -> Mutability {
        match is_mutable {
            true => Mutability::Mutable,
            false => Mutability::Shared,
        }
    }
}

/// Two to four components of a vector, by position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Swizzle {
    positions: [u8; 4],
    count: u8,
}

impl Swizzle {
    const LETTERS: &str = "xyzw";

    /// The one that is written like `zyx`.
    pub fn named(name: &str) -> Option<Swizzle> {
        let (mut positions, count) = ([0; 4], name.len() as u8);
        for (position, letter) in positions.iter_mut().zip(name.chars()) {
            *position = Self::LETTERS.find(letter)? as u8;
        }
        matches!(count, 2..=4).then_some(Swizzle { positions, count })
    }

    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.positions[..self.count.into()]
            .iter()
            .map(|&at| at.into())
    }

    pub fn name(self) -> String {
        self.positions().map(|at| &Self::LETTERS[at..=at]).collect()
    }
}

/// What an expression does with its arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    /// A scalar, and the constant that names it.
    Literal(Bits, Option<GlobalId>),
    Zero,
    /// A value that is never used, such as a field of another variant.
    Undefined,
    Local(LocalId),
    Global(GlobalId),
    /// A member, column or component.
    Field(u32),
    Index,
    /// An array that lies within a place, from an offset that counts innermost elements.
    View,
    /// The place that a pointer points to.
    Deref,
    /// The same, within the pass that removes pointers, once that knows the places it may be.
    Choice(ChoiceId),
    /// A pointer to a place or to a value.
    Address(Mutability),
    Construct,
    /// WGSL's conversion between its own types. To or from any other it is Rust's `as`.
    Convert,
    Neg,
    Not,
    Binary(BinaryOp),
    Swizzle(Swizzle),
    /// A built-in function with no effect.
    Builtin(Builtin),
    /// A function with no effect.
    Call(FunctionId),
    /// A built-in function that has an effect, or that must not move.
    Effect(Builtin),
    /// A function with effects.
    Invoke(FunctionId),
    /// A call whose function has yet to be specialised on where its pointers lead.
    Pending(PendingId),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub op: Op,
    pub args: Vec<Expr>,
    pub ty: TypeId,
    /// Set where a later check may have to point at it.
    pub span: Span,
}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        self.op == other.op && self.ty == other.ty && self.args == other.args
    }
}

impl Expr {
    pub const UNIT: Expr = Expr::leaf(Op::Undefined, TypeId::UNIT);

    pub const fn leaf(op: Op, ty: TypeId) -> Expr {
        Expr {
            op,
            args: Vec::new(),
            ty,
            span: Span::NONE,
        }
    }

    pub fn new(op: Op, args: Vec<Expr>, ty: TypeId) -> Expr {
        Expr {
            op,
            args,
            ty,
            span: Span::NONE,
        }
    }

    pub fn literal(bits: Bits, ty: TypeId) -> Expr {
        Expr::leaf(Op::Literal(bits, None), ty)
    }

    pub fn word(value: u32) -> Expr {
        Expr::literal(value as Bits, TypeId::U32)
    }

    pub fn boolean(value: bool) -> Expr {
        Expr::literal(value as Bits, TypeId::BOOL)
    }

    pub fn zero(ty: TypeId) -> Expr {
        match ty {
            TypeId::UNIT => Expr::UNIT,
            _ if ty.is_scalar() => Expr::literal(0, ty),
            _ => Expr::leaf(Op::Zero, ty),
        }
    }

    pub fn at(self, span: Span) -> Expr {
        Expr { span, ..self }
    }

    /// Takes the expression, leaving one that costs nothing.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::UNIT)
    }

    pub fn bits(&self) -> Option<Bits> {
        if let Op::Literal(bits, _) = self.op {
            Some(bits)
        } else {
            None
        }
    }

    /// The bits of a literal that has no more than 32: an index, a length or a tag.
    pub fn as_word(&self) -> Option<u32> {
        match self.op {
            Op::Literal(bits, _) if bits <= u32::MAX as Bits => Some(bits as u32),
            _ => None,
        }
    }

    /// The value of an `f32` or `f16` literal.
    pub fn as_float(&self) -> Option<f32> {
        self.as_word()
            .filter(|_| matches!(self.ty, TypeId::F32 | TypeId::F16))
            .map(f32::from_bits)
    }

    /// A pointer to this place or value, as it is.
    pub fn address(self, mutability: Mutability) -> Expr {
        Expr::new(Op::Address(mutability), vec![self], TypeId::POINTER)
    }

    /// What the fields and indices of this expression are taken from.
    pub fn root(&self) -> &Expr {
        match self.op {
            Op::Field(_) | Op::Index | Op::View => self.args[0].root(),
            _ => self,
        }
    }

    pub fn root_mut(&mut self) -> &mut Expr {
        match self.op {
            Op::Field(_) | Op::Index | Op::View => self.args[0].root_mut(),
            _ => self,
        }
    }

    /// Calls `visit` on each index and offset of this place.
    pub fn indices_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        if let (Op::Field(_) | Op::Index | Op::View, [base, rest @ ..]) =
            (self.op, self.args.as_mut_slice())
        {
            base.indices_mut(visit);
            rest.iter_mut().for_each(visit);
        }
    }

    /// The variable that this is, or is a part of.
    pub fn root_local(&self) -> Option<LocalId> {
        if let Op::Local(local) = self.root().op {
            Some(local)
        } else {
            None
        }
    }

    pub fn is_place(&self) -> bool {
        matches!(
            self.root().op,
            Op::Local(_) | Op::Global(_) | Op::Deref | Op::Choice(_)
        )
    }

    pub fn has_effect(&self) -> bool {
        matches!(self.op, Op::Effect(_) | Op::Invoke(_) | Op::Pending(_))
    }

    /// Whether it is made of literals alone.
    pub fn is_constant(&self) -> bool {
        match self.op {
            Op::Literal(..) | Op::Zero | Op::Undefined => true,
            Op::Construct => self.args.iter().all(Expr::is_constant),
            _ => false,
        }
    }

    /// Whether `test` holds for this expression or any within it.
    pub fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        if test(self) {
            return true;
        }
        let mut rest = self.args.as_slice();
        while let [first, others @ ..] = rest {
            if first.any(test) {
                return true;
            }
            rest = others;
        }
        false
    }

    /// Calls `visit` on this expression and on all within it.
    pub fn each(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        let mut rest = self.args.as_slice();
        while let [first, others @ ..] = rest {
            first.each(visit);
            rest = others;
        }
    }

    /// Calls `change` on all expressions within this one, and then on this one.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        let mut rest = self.args.as_mut_slice();
        while let [first, others @ ..] = rest {
            first.rewrite(change);
            rest = others;
        }
        change(self);
    }

    pub fn mentions(&self, local: LocalId) -> bool {
        self.any(&mut |expr| matches!(expr.op, Op::Local(id) if id == local))
    }
}
