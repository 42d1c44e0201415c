//! Expressions. A place is an expression too: a root with fields and indices on it.

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::name::Name;

use super::{FunctionId, GlobalId, LocalId, TypeId};

/// What an expression does with its arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    /// The bits of a scalar (an `f16` as those of the equal `f32`), and the constant that names it.
    Literal(u32, Option<GlobalId>),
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
    /// The place that a pointer points to. The number is for the pass that removes pointers.
    Deref(u32),
    /// A pointer, mutable or not, to a place or to a value.
    Address(bool),
    Construct,
    Convert,
    Neg,
    Not,
    Binary(BinaryOp),
    Swizzle(Name),
    /// A built-in function with no effect.
    Builtin(Name),
    /// A function with no effect.
    Call(FunctionId),
    /// A built-in function that has an effect, or that must not move.
    Effect(Name),
    /// A function with effects.
    Invoke(FunctionId),
    /// A call whose function has yet to be specialised on where its pointers lead.
    Pending(u32),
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

    pub fn literal(bits: u32, ty: TypeId) -> Expr {
        Expr::leaf(Op::Literal(bits, None), ty)
    }

    pub fn word(value: u32) -> Expr {
        Expr::literal(value, TypeId::U32)
    }

    pub fn boolean(value: bool) -> Expr {
        Expr::literal(value as u32, TypeId::BOOL)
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

    pub fn bits(&self) -> Option<u32> {
        if let Op::Literal(bits, _) = self.op {
            Some(bits)
        } else {
            None
        }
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
        matches!(self.root().op, Op::Local(_) | Op::Global(_) | Op::Deref(_))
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
