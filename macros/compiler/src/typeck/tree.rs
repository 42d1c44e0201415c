//! The body of a function or constant, with every type known and every name resolved.
//!
//! Borrows, dereferences and unsizing that Rust leaves implicit are explicit here. Whether an
//! operator is built in or calls a trait is left open, since that can depend on generic arguments.

use ferroshade_syntax::ast::{BinaryOp, Sink, Span, UnaryOp};
use ferroshade_syntax::format::Format;
use ferroshade_syntax::name::{Map, Name};

use super::{Head, Ty};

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
    /// Where a closure names a part of a variable that it holds apart, and the variable for that part.
    pub parts: Map<Site, LocalId>,
    /// The callees that a call needs more of than a shared reference, unless it moves them.
    pub callees: Map<ExprId, Callee>,
    pub params: Vec<Pat>,
    pub root: ExprId,
    /// The type behind each `impl Trait` of the result.
    pub opaques: Vec<Ty>,
    /// The [pinned](ferroshade_syntax::ast::FloatType::Pinned) literals that have to be `f64`s.
    pub doubles: Vec<Span>,
    /// The float literals that are `f64`s only because nothing decides their type.
    pub defaulted: Vec<Span>,
    /// It has been reported, or names something that is not linked yet, and cannot be lowered.
    pub has_errors: bool,
    /// Whether it has a [`Kind::Report`] or a [`Kind::Checked`].
    pub has_checks: bool,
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

/// A place outside a closure that it holds, or holds a reference to.
#[derive(Clone, Copy)]
pub struct Capture {
    /// The variable that stands for the place within the closure.
    pub local: LocalId,
    /// The variable that the place starts from.
    pub root: LocalId,
    /// The place, as the code that makes the closure names it.
    pub source: ExprId,
    pub is_changed: bool,
    /// Rust's closure holds it by value.
    pub is_taken: bool,
    /// Rust's closure holds a reference to this very place, and not to what it leads to.
    pub is_borrowed: bool,
}

/// How a call takes its callee, by the first of `Fn`, `FnMut` and `FnOnce` that it has.
pub enum Callee {
    /// As an `FnMut`.
    Changed,
    /// As an `FnOnce` that is `Copy`.
    Copied,
}

/// Where a body names a place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site {
    Expr(ExprId),
    /// What the pattern at this address is matched against. It is within another, so it stays there.
    Pat(usize),
    /// This field of the `..base` in a struct literal.
    Rest(ExprId, u32),
}

impl Site {
    pub fn pat(pat: &Pat) -> Site {
        Site::Pat(std::ptr::from_ref(pat).addr())
    }
}

pub struct Expr {
    pub kind: Kind,
    pub ty: Ty,
    pub span: Span,
}

pub enum Kind {
    /// An integer or a `bool`, or the bits of a float or a `u128`.
    Literal(i128),
    /// A string literal.
    Text(Name),
    /// A value that its type says all about: a function or a constructor.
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
    /// Turns a reference to an array into one to a slice, also where a struct ends in the array.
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
    /// A print, or the message of a panic, in a checked shader.
    Report(Box<Report>),
    /// Code of a library that panics as the user's would.
    Checked(ExprId),
    Panic,
    Error,
}

pub struct Report {
    /// Not an assertion: its test stands around the report.
    pub sink: Sink,
    /// It names its arguments by position alone.
    pub format: Format,
    /// A reference to each argument, unless a shader cannot compute it.
    pub args: Vec<Option<ExprId>>,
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

impl Pat {
    /// Calls `visit` with this pattern and, wherever that gives `true`, with those within it.
    pub fn walk(&self, visit: &mut dyn FnMut(&Pat) -> bool) {
        if !visit(self) {
            return;
        }
        match self {
            Pat::Wild | Pat::Value(_) | Pat::Range { .. } => {}
            Pat::Bind { inner, .. } => inner.iter().for_each(|pat| pat.walk(visit)),
            Pat::Deref(inner) => inner.walk(visit),
            Pat::Fields(_, fields) => fields.iter().for_each(|field| field.1.walk(visit)),
            Pat::Slice { front, rest, back } => {
                let parts = front.iter().chain(rest.as_deref()).chain(back);
                parts.for_each(|pat| pat.walk(visit));
            }
            Pat::Or(cases) => cases.iter().for_each(|case| case.walk(visit)),
        }
    }

    /// The variables that it binds, each once.
    pub fn bindings(&self) -> Vec<LocalId> {
        let mut all = Vec::new();
        self.walk(&mut |pat| {
            if let Pat::Bind { local, .. } = pat
                && !all.contains(local)
            {
                all.push(*local);
            }
            true
        });
        all
    }
}

impl Body {
    /// The variable that a closure has for the place at `site`, if it holds that apart.
    pub fn part(&self, site: Site) -> Option<LocalId> {
        // Most bodies have none, and hashing is slow in an unoptimised build.
        (!self.parts.is_empty()).then(|| self.parts.get(&site).copied())?
    }

    /// Whether `pat` needs the matched place to be mutable: it binds a part of it by `ref mut`, or
    /// what a `&mut` in it leads to.
    pub fn borrows_mutably(&self, pat: &Pat) -> bool {
        let mut found = false;
        pat.walk(&mut |pat| {
            found |= matches!(*pat, Pat::Bind { local, by_ref: true, .. } if self.locals[local].ty.head == Head::Ref(true));
            true
        });
        found
    }

    /// The closure that `expr` makes.
    pub fn closure(&self, expr: ExprId) -> Option<&Closure> {
        match self.exprs[expr].ty.head {
            Head::Closure(_, id) => self.closures.get(id as usize),
            _ => None,
        }
    }

    /// The expressions directly within `expr`.
    pub fn children(&self, expr: ExprId) -> Vec<ExprId> {
        use Kind::*;
        match &self.exprs[expr].kind {
            Literal(_) | Text(_) | Empty | Local(_) | Constant(_) | Param(_) | Continue(_)
            | Panic | Const(_) | Error => {
                vec![]
            }
            Field(a, _)
            | Deref(a)
            | Borrow(_, a)
            | Unsize(a)
            | Unary(_, a)
            | Cast(a)
            | Repeat(a)
            | Let(_, a)
            | Checked(a)
            | Try(a) => vec![*a],
            Kind::Report(report) => report.args.iter().flatten().copied().collect(),
            Index(a, b) | Binary(_, a, b) | Assign(_, a, b) | For(_, _, a, b) => vec![*a, *b],
            Call(callee, args) => [&[*callee], &args[..]].concat(),
            Construct(_, fields, base) => fields.iter().map(|field| field.1).chain(*base).collect(),
            Array(elements) => elements.clone(),
            Closure => self
                .closure(expr)
                .iter()
                .map(|closure| closure.body)
                .collect(),
            Block(_, stmts, tail) => {
                let parts = stmts.iter().flat_map(|stmt| match stmt {
                    Stmt::Let(_, value, otherwise) => [*value, *otherwise],
                    Stmt::Expr(expr) => [Some(*expr), None],
                });
                parts.chain([*tail]).flatten().collect()
            }
            If(condition, then, otherwise) => {
                [*condition, *then].into_iter().chain(*otherwise).collect()
            }
            Match(scrutinee, arms) => {
                let parts = arms
                    .iter()
                    .flat_map(|arm| arm.guard.into_iter().chain([arm.body]));
                [*scrutinee].into_iter().chain(parts).collect()
            }
            Loop(_, condition, inner) => condition.iter().copied().chain([*inner]).collect(),
            Break(_, value) | Return(value) => value.iter().copied().collect(),
        }
    }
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
