//! The body of a function or constant, with every type known and every name resolved.
//!
//! Borrows, dereferences and unsizing that Rust leaves implicit are explicit here. Whether an
//! operator is built in or calls a trait is left open, since that can depend on generic arguments.

use ferroshade_syntax::ast::{BinaryOp, Span, UnaryOp};
use ferroshade_syntax::name::{Map, Name};

use super::Ty;

/// A position in [`Body::exprs`].
pub type ExprId = usize;
/// A position in [`Body::locals`].
pub type LocalId = usize;
/// Tells apart the loops and labelled blocks of one body.
pub type LabelId = usize;

/// A typed body. Its types may hold the generic parameters of its item.
#[derive(Default)]
pub struct Body {
    pub exprs: Vec<Expr>,
    pub locals: Vec<Local>,
    pub closures: Vec<Closure>,
    /// The fields of captured variables that a closure holds apart, and the variable for each.
    pub parts: Map<ExprId, LocalId>,
    pub params: Vec<Pat>,
    pub root: ExprId,
    /// The type behind each `impl Trait` of the result.
    pub opaques: Vec<Ty>,
    /// It has been reported, or names something that is not linked yet, and cannot be lowered.
    pub has_errors: bool,
}

pub struct Local {
    pub name: Name,
    pub ty: Ty,
    pub span: Span,
    /// It is declared `mut`, or gets its value after its declaration.
    pub is_assigned: bool,
}

#[derive(Default)]
pub struct Closure {
    pub params: Vec<Pat>,
    pub body: ExprId,
    pub moves: bool,
    pub captures: Vec<Capture>,
}

/// A variable that a closure uses from outside.
#[derive(Clone, Copy)]
pub struct Capture {
    pub local: LocalId,
    pub is_changed: bool,
    /// The closure has to hold its value, even without `move`.
    pub is_taken: bool,
    /// For one of [`Body::parts`], the field that its value comes from.
    pub source: Option<ExprId>,
}

pub struct Expr {
    pub kind: Kind,
    pub ty: Ty,
    pub span: Span,
}

pub enum Kind {
    /// An integer or a `bool`, or the bits of an `f32` or a `u128`.
    Literal(i128),
    /// A value that its type says all about: a function, a constructor or text.
    Empty,
    Local(LocalId),
    /// A constant, which the type of the inner expression names.
    Constant(ExprId),
    /// The const generic parameter at this position.
    Param(u32),
    Field(ExprId, u32),
    Index(ExprId, ExprId),
    Deref(ExprId),
    Borrow(bool, ExprId),
    /// Turns a reference to an array into one to a slice.
    Unsize(ExprId),
    Unary(UnaryOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    Assign(Option<BinaryOp>, ExprId, ExprId),
    Cast(ExprId),
    Call(ExprId, Vec<ExprId>),
    /// A tuple, struct or variant: its fields in the order written, and the `..base`.
    Construct(u32, Vec<(u32, ExprId)>, Option<ExprId>),
    Array(Vec<ExprId>),
    Repeat(ExprId),
    /// The closure that its type names.
    Closure,
    Block(Option<LabelId>, Vec<Stmt>, Option<ExprId>),
    If(ExprId, ExprId, Option<ExprId>),
    Let(Pat, ExprId),
    Match(ExprId, Vec<Arm>),
    /// A loop, with its condition if it is a `while`.
    Loop(LabelId, Option<ExprId>, ExprId),
    For(LabelId, Pat, ExprId, ExprId),
    Break(LabelId, Option<ExprId>),
    Continue(LabelId),
    Return(Option<ExprId>),
    Try(ExprId),
    /// A block that is evaluated at build time.
    Const(ExprId),
    Panic,
    Error,
}

pub enum Stmt {
    /// A pattern, its value, and its `else` block.
    Let(Pat, Option<ExprId>, Option<ExprId>),
    Expr(ExprId),
}

pub struct Arm {
    pub pat: Pat,
    pub guard: Option<ExprId>,
    pub body: ExprId,
}

pub enum Pat {
    Wild,
    /// Binds the value, or a reference to it, and goes on to match the inner pattern.
    Bind {
        local: LocalId,
        by_ref: bool,
        inner: Option<Box<Pat>>,
    },
    Value(ExprId),
    Range {
        start: Option<ExprId>,
        end: Option<ExprId>,
        inclusive: bool,
    },
    Deref(Box<Pat>),
    /// A tuple, struct or variant, and the fields that are matched.
    Fields(u32, Vec<(u32, Pat)>),
    Slice {
        front: Vec<Pat>,
        rest: Option<Box<Pat>>,
        back: Vec<Pat>,
    },
    Or(Vec<Pat>),
}

/// The path in the core library of the method that `op`, or `op=`, calls.
pub fn operator_path(op: BinaryOp, assigns: bool) -> Name {
    let (plain, assigning) = match op {
        BinaryOp::Add => ("ops::Add::add", "ops::AddAssign::add_assign"),
        BinaryOp::Sub => ("ops::Sub::sub", "ops::SubAssign::sub_assign"),
        BinaryOp::Mul => ("ops::Mul::mul", "ops::MulAssign::mul_assign"),
        BinaryOp::Div => ("ops::Div::div", "ops::DivAssign::div_assign"),
        BinaryOp::Rem => ("ops::Rem::rem", "ops::RemAssign::rem_assign"),
        BinaryOp::BitAnd | BinaryOp::And => {
            ("ops::BitAnd::bitand", "ops::BitAndAssign::bitand_assign")
        }
        BinaryOp::BitOr | BinaryOp::Or => ("ops::BitOr::bitor", "ops::BitOrAssign::bitor_assign"),
        BinaryOp::BitXor => ("ops::BitXor::bitxor", "ops::BitXorAssign::bitxor_assign"),
        BinaryOp::Shl => ("ops::Shl::shl", "ops::ShlAssign::shl_assign"),
        BinaryOp::Shr => ("ops::Shr::shr", "ops::ShrAssign::shr_assign"),
        BinaryOp::Eq => return "cmp::PartialEq::eq",
        BinaryOp::Ne => return "cmp::PartialEq::ne",
        BinaryOp::Lt => return "cmp::PartialOrd::lt",
        BinaryOp::Le => return "cmp::PartialOrd::le",
        BinaryOp::Gt => return "cmp::PartialOrd::gt",
        BinaryOp::Ge => return "cmp::PartialOrd::ge",
    };
    if assigns { assigning } else { plain }
}
