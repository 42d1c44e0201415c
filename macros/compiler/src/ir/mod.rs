//! The lowered program: concrete types, pure expressions and ordered statements.
//!
//! An [`Expr`] has no effect, so it can be moved or dropped as long as what it reads stays the
//! same. The one exception is a call with effects, which stands only as the whole value of a
//! statement. Rust's order of evaluation therefore holds by construction. Variables belong to the
//! function, and the emitter finds a scope for each.

mod entry;
mod expr;
#[cfg(any(test, feature = "inspect"))]
mod inspect;
#[cfg(any(test, feature = "inspect"))]
mod print;
pub mod routine;
mod stmt;
#[cfg(test)]
pub mod tests;
mod types;
#[cfg(any(test, feature = "inspect"))]
mod verify;

pub use entry::{Attribute, Entry, Io, Role};
pub use expr::{Expr, Mutability, Op, Swizzle};
use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::name::{Map, Name};
pub use ferroshade_syntax::vocabulary::{
    Behaviour, Bits, Builtin, BuiltinValue, Class, Handle, Scalar, Stage,
};
pub use stmt::*;
pub use types::{
    Contents, Member, POINTER_INDICES, SLICE_DATA, SLICE_LEN, SLICE_START, Type, TypeId, Types,
};
#[cfg(any(test, feature = "inspect"))]
pub use {
    inspect::{Listener, after, listen},
    print::print,
};

/// A position in [`Function::locals`].
pub type LocalId = u32;
/// A position in [`Module::globals`].
pub type GlobalId = u32;
/// A position in [`Module::functions`].
pub type FunctionId = u32;

/// How far a function has come. Each form is without something that the one before may hold.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Form {
    /// As lowering leaves it.
    Lowered,
    /// It has no dereference, and an address only as an argument.
    Resolved,
    /// It has no pending call.
    Specialised,
    /// It has no view. This is the form that is optimised.
    Plain,
    /// A place in a buffer has the type that the buffer is declared with.
    Stored,
    /// It has WGSL's statements in place of labelled blocks.
    Structured,
}

/// Marks the end of a pass, where our own tests verify the function.
#[cfg(not(any(test, feature = "inspect")))]
pub fn after(_pass: Name, _form: Form, _module: &Module, _function: &Function) {}

/// Everything that has been lowered for one unit. Each shader emits the part that it reaches.
#[derive(Default)]
pub struct Module {
    pub types: Types,
    pub globals: Vec<Global>,
    pub functions: Vec<Function>,
    /// Each [routine] that has been lowered, by its path.
    pub routines: Map<Name, FunctionId>,
}

impl Module {
    pub fn global(&self, id: GlobalId) -> &Global {
        &self.globals[id as usize]
    }

    /// Adds a global and gives the expression for it.
    pub fn add_global(&mut self, name: Name, ty: TypeId, space: Space, span: Span) -> Expr {
        self.globals.push(Global {
            name,
            ty,
            space,
            binding: None,
            span,
        });
        Expr::leaf(Op::Global(self.globals.len() as u32 - 1), ty)
    }

    /// The constant that has `value`. If there is none yet, it is declared as `name`.
    pub fn constant_global(&mut self, name: Name, value: Expr, span: Span) -> Expr {
        let has_value =
            |global: &Global| matches!(&global.space, Space::Constant(own) if *own == value);
        match self.globals.iter().position(has_value) {
            Some(id) => Expr::leaf(Op::Global(id as GlobalId), value.ty),
            None => self.add_global(name, value.ty, Space::Constant(value), span),
        }
    }
}

/// A constant, a resource or workgroup memory.
#[derive(Clone)]
pub struct Global {
    pub name: Name,
    pub ty: TypeId,
    pub space: Space,
    pub binding: Option<Binding>,
    pub span: Span,
}

/// Where the host puts a resource.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Binding {
    pub group: u32,
    pub index: u32,
}

/// What kind of global it is.
#[derive(Clone)]
pub enum Space {
    Constant(Expr),
    Override {
        id: usize,
        default: Option<Expr>,
    },
    Uniform,
    Immediate,
    Storage {
        writable: bool,
    },
    Workgroup,
    /// Each invocation has its own.
    Private,
    Handle,
}

impl Space {
    /// Whether its contents can change while a shader runs.
    pub fn is_writable(&self) -> bool {
        matches!(
            self,
            Space::Storage { writable: true } | Space::Workgroup | Space::Private
        )
    }
}

/// A function, specialised on its generic arguments and on what its references point to.
#[derive(Clone, Default)]
pub struct Function {
    pub name: Name,
    pub span: Span,
    /// The first locals are the parameters.
    pub params: usize,
    pub locals: Vec<Local>,
    pub output: TypeId,
    pub body: Block,
    pub labels: Label,
    /// It writes what its caller can see, or is convergent.
    pub has_effects: bool,
    /// It has effects beyond writing through its parameters.
    pub touches_memory: bool,
    /// It waits for other invocations, or exchanges values with them.
    pub is_convergent: bool,
    /// It could not be lowered in full, for a reason that has been reported.
    pub is_broken: bool,
    /// The diagnostics that are switched off in it.
    pub rules_off: Vec<Name>,
    /// The extent and name of each function of the user's that was inlined for speed.
    pub inlined: Vec<(Span, Name)>,
}

impl Function {
    /// Adds a variable that the user did not name, and gives the expression for it.
    pub fn temporary(&mut self, name: Name, ty: TypeId) -> Expr {
        self.locals.push(Local {
            name,
            ty,
            is_named: false,
            is_reference: false,
            is_index: false,
            is_stable: false,
            is_lent: false,
        });
        Expr::leaf(Op::Local(self.locals.len() as u32 - 1), ty)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        self.labels
    }

    /// Statements that run `round` with `counter` from 0 to just below `count`.
    pub fn counted_loop(
        &mut self,
        counter: Expr,
        count: u32,
        round: Block,
        span: Span,
    ) -> [Stmt; 2] {
        let (end, stmt) = (self.label(), |kind| Stmt { kind, span });
        let with = |op, number, ty| {
            Expr::new(
                Op::Binary(op),
                vec![counter.clone(), Expr::word(number)],
                ty,
            )
        };
        let leave = vec![stmt(StmtKind::Break(end))];
        let test = Stmt::branch(
            with(BinaryOp::Ge, count, TypeId::BOOL),
            leave,
            Vec::new(),
            span,
        );
        let step = Stmt::assign(counter.clone(), with(BinaryOp::Add, 1, TypeId::U32), span);
        let body = [test].into_iter().chain(round).chain([step]).collect();
        [
            Stmt::assign(counter, Expr::word(0), span),
            stmt(StmtKind::Block(
                end,
                vec![stmt(StmtKind::Loop(body, Author::Library))],
            )),
        ]
    }
}

/// A parameter or variable.
#[derive(Clone)]
pub struct Local {
    pub name: Name,
    pub ty: TypeId,
    /// The name is the user's, and so is worth keeping.
    pub is_named: bool,
    /// It is a parameter that stands for a variable of the caller's.
    pub is_reference: bool,
    /// It holds an index of a stored reference, and is read for nothing else.
    pub is_index: bool,
    /// For lowering alone: it keeps its value for as long as Rust code can name it.
    pub is_stable: bool,
    /// For lowering alone: it is a temporary that is still needed after it has been copied.
    pub is_lent: bool,
}
