//! Lowering: from typed Rust to the [IR](crate::ir).
//!
//! Generic code is instantiated, patterns, loops and operators are spelt out, and closures and
//! small library functions are inlined. A reference is resolved on the spot where it can be, and
//! otherwise by [`crate::opt::pointers`]. This pass knows nothing of WGSL's text.

mod bind;
mod call;
mod checks;
mod constant;
mod control;
mod destructor;
mod discriminant;
pub mod entry;
mod equal;
mod expr;
mod format;
mod function;
mod inline;
mod intrinsic;
mod loops;
mod operator;
mod pattern;
mod place;
mod pointer;
mod reach;
mod specialise;
mod text;
mod transmute;
mod types;

use std::rc::Rc;

pub use checks::{Log, Token};
pub use constant::evaluate_integer;
use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::{Map, Name};
use function::Lessons;

use crate::error::Error;
use crate::ir::{
    self, Block, Builtin, END, Expr, Function, Label, Module, Mutability, Op, Stmt, StmtKind,
    TypeId,
};
use crate::resolve::DefId;
use crate::typeck::tree::{Body, ExprId, LabelId, LocalId};
use crate::typeck::{Args, Head, Program, Ty};

/// How many expressions one function may have once all is inlined.
const MAX_FUNCTION_SIZE: u32 = 400_000;

/// A function or constant with its generic arguments.
type Instance = (DefId, Args);

/// The state of lowering one unit.
pub struct Lowering<'p, 'a> {
    pub program: &'p mut Program<'a>,
    pub module: Module,
    /// Set once anything could not be lowered, whether for an error here or for an earlier one.
    pub failed: bool,
    /// The prelude's function that the user calls at each place, where it only wraps a built-in.
    pub wrappers: Map<Span, Name>,
    types: Map<Ty, TypeId>,
    /// The types that are being lowered, each a part of the one before.
    open_types: Vec<Ty>,
    /// Whether those have been found to have no end.
    is_endless: bool,
    layouts: Map<(Ty, u32), types::Layout>,
    /// `None` if its evaluation failed.
    constants: Map<Instance, Option<Expr>>,
    /// The constants that are being evaluated, one for another.
    evaluating: Vec<Instance>,
    /// The value of each `const` block, beside the body whose address is in its key.
    const_blocks: Map<(*const Body, ExprId, Args), (Rc<Body>, Expr)>,
    numberings: Map<DefId, Option<Rc<discriminant::Numbering>>>,
    tags: Map<DefId, Vec<Expr>>,
    /// The value of each one that is written out, by enum and position.
    discriminants: Map<(DefId, u32), i128>,
    specialised: Map<Instance, Vec<specialise::Specialised>>,
    /// How many functions are being lowered, one for another.
    depth: usize,
    has_views: bool,
    /// Whether a reference to a struct has been unsized.
    has_tails: bool,
    text: text::Text,
    pub log: Log,
    /// The latest place in the user's code, which errors within the libraries are reported at.
    site: Span,
}

/// The code that follows cannot be reached, or an error has been reported.
struct Stop;

type Flow<T> = Result<T, Stop>;

/// Where the value of an expression goes.
#[derive(Clone)]
enum Dest {
    Nowhere,
    Into(Expr),
    Return,
}

/// A body that is being lowered, as a function of its own or inlined.
#[derive(Clone)]
struct Frame {
    body: Rc<Body>,
    args: Args,
    /// The place or value that each variable is.
    slots: Vec<Expr>,
    /// The one variable that a binding has, where its pattern is lowered for several ways to match.
    joined: Vec<(LocalId, Expr)>,
    targets: Vec<Target>,
    /// Where `return` puts its value and jumps to.
    exit: (Dest, Label),
    output: Ty,
    is_library: bool,
    /// Whether its prints and panics go into the log.
    reports: bool,
    /// Whether the operators, indices and calls that are being lowered panic.
    checks: bool,
}

/// A loop or labelled block.
#[derive(Clone)]
struct Target {
    id: LabelId,
    dest: Dest,
    exit: Label,
    next: Label,
}

/// The state of lowering one function.
struct Builder<'l, 'p, 'a> {
    shared: &'l mut Lowering<'p, 'a>,
    function: Function,
    /// The block that statements are added to.
    out: Block,
    frame: Frame,
    lessons: &'l Lessons,
    /// Whether a reference has been assigned to anything but a variable in plain sight.
    reseats: bool,
    /// The functions being inlined, one in another, each with [`Frame::reports`].
    inlining: Vec<(Instance, bool)>,
    /// The function that each [`Op::Pending`] calls.
    pending: Vec<Instance>,
    /// The parts of constants that the function starts by putting into variables, each after its variable.
    prologue: Vec<[Expr; 2]>,
    /// Whether the constant of a pattern is being lowered, all of which has to stay in sight.
    is_matching: bool,
    size: u32,
    /// Whether the cases of the or-patterns being lowered have to be tried one by one.
    retries_guard: bool,
    /// Whether a loop is being lowered.
    is_in_loop: bool,
    /// Whether a function is being inlined for speed alone. Those that it calls are not.
    is_hastening: bool,
}

impl<'p, 'a> Lowering<'p, 'a> {
    pub fn new(program: &'p mut Program<'a>) -> Self {
        Lowering {
            program,
            module: Module::default(),
            failed: false,
            wrappers: Map::default(),
            types: Map::default(),
            open_types: Vec::new(),
            is_endless: false,
            layouts: Map::default(),
            constants: Map::default(),
            evaluating: Vec::new(),
            const_blocks: Map::default(),
            numberings: Map::default(),
            tags: Map::default(),
            discriminants: Map::default(),
            specialised: Map::default(),
            depth: 0,
            has_views: false,
            has_tails: false,
            text: text::Text::Unread,
            log: Log::default(),
            site: Span::NONE,
        }
    }

    fn refuse(&mut self, span: Span, message: impl Into<String>) -> Stop {
        let labels = vec![(
            if span.is_none() { self.site } else { span },
            message.into(),
        )];
        self.program.errors.add(Error {
            labels,
            left_to_rustc: false,
        });
        self.failed = true;
        Stop
    }

    /// Gives up on code that the type checker has reported, or that is not valid Rust.
    fn abandon(&mut self) -> Stop {
        self.failed = true;
        Stop
    }
}

/// Whether the reference type `ty` allows writing.
fn mutability(ty: &Ty) -> Mutability {
    Mutability::of(ty.head == Head::Ref(true))
}

impl Frame {
    /// The frame of a function that is not inlined.
    fn outermost(body: Rc<Body>, args: Args, output: Ty, is_library: bool) -> Frame {
        Frame::new(body, args, (Dest::Return, END), output, is_library)
    }

    fn new(body: Rc<Body>, args: Args, exit: (Dest, Label), output: Ty, is_library: bool) -> Frame {
        Frame {
            slots: vec![Expr::UNIT; body.locals.len()],
            body,
            args,
            joined: Vec::new(),
            targets: Vec::new(),
            exit,
            output,
            is_library,
            reports: false,
            checks: false,
        }
    }

    /// The same frame in a shader that `is_checked`. A library's reports only if its caller `checks`.
    fn checked(self, is_checked: bool, checks: bool) -> Frame {
        Frame {
            reports: is_checked && (checks || !self.is_library),
            checks: is_checked && !self.is_library,
            ..self
        }
    }
}

impl Builder<'_, '_, '_> {
    fn module(&self) -> &Module {
        &self.shared.module
    }

    fn concrete(&mut self, ty: &Ty) -> Ty {
        self.shared.program.concrete(ty, &self.frame.args)
    }

    /// The concrete type of an expression of the current body.
    fn ty(&mut self, expr: ExprId) -> Ty {
        self.shared
            .program
            .concrete(&self.frame.body.exprs[expr].ty, &self.frame.args)
    }

    fn lowered_type(&mut self, expr: ExprId) -> TypeId {
        let ty = self.ty(expr);
        self.shared.lower_type(&ty)
    }

    /// Notes that `expr` is being lowered, and gives its place in the user's code.
    fn visit(&mut self, expr: ExprId) -> Flow<Span> {
        let span = self.frame.body.exprs[expr].span;
        if !span.is_none() {
            (self.shared.site, self.shared.program.site) = (span, span);
        }
        self.size += 1;
        if self.size == MAX_FUNCTION_SIZE {
            let message = format!(
                "this function grows past {MAX_FUNCTION_SIZE} operations, which is the limit, once its closures and the functions that return references are inlined; turn some into functions that return values"
            );
            self.shared.refuse(self.function.span, message);
        }
        if self.size >= MAX_FUNCTION_SIZE {
            Err(Stop)
        } else {
            Ok(self.shared.site)
        }
    }

    fn push(&mut self, kind: StmtKind) {
        self.out.push(Stmt {
            kind,
            span: self.shared.site,
        });
    }

    fn assign(&mut self, place: Expr, value: Expr) {
        if value.ty != TypeId::UNIT {
            self.push(StmtKind::Assign([place, value]));
        }
    }

    /// Lowers into a block of its own.
    fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> Flow<T>) -> (Block, Flow<T>) {
        let (outer, site) = (std::mem::take(&mut self.out), self.shared.site);
        let result = lower(self);
        self.shared.site = site;
        (std::mem::replace(&mut self.out, outer), result)
    }

    fn variable(&mut self, name: Name, ty: TypeId, is_stable: bool) -> Expr {
        if ty == TypeId::UNIT {
            return Expr::UNIT;
        }
        let contents = self.module().types.contents(ty);
        if contents.atomic || contents.handle {
            let what = if contents.atomic {
                "an `Atomic` lives only in `#[storage]` or `#[workgroup]` memory"
            } else {
                "a texture or sampler lives only in a binding"
            };
            self.shared.refuse(
                Span::NONE,
                format!("{what}, so a shader cannot make, copy or move one; use a reference to it"),
            );
        }
        let variable = self.function.temporary(name, ty);
        self.function
            .locals
            .last_mut()
            .into_iter()
            .for_each(|local| local.is_stable = is_stable);
        variable
    }

    /// Puts `value` in a new variable.
    fn spill(&mut self, name: Name, value: Expr, is_stable: bool) -> Expr {
        let variable = self.variable(name, value.ty, is_stable).at(value.span);
        self.assign(variable.clone(), value);
        variable
    }

    /// Whether `expr` has the same value wherever it can be named, and costs nothing to repeat.
    fn is_stable(&self, expr: &Expr) -> bool {
        match expr.op {
            Op::Literal(..) | Op::Zero | Op::Undefined | Op::Builtin(Builtin::ArrayLength) => true,
            Op::Local(local) => self.function.locals[local as usize].is_stable,
            Op::Global(id) => !self.module().global(id).space.is_writable(),
            Op::Field(_) | Op::Index | Op::View | Op::Construct => {
                expr.args.iter().all(|arg| self.is_stable(arg))
            }
            Op::Address(_) => self.is_fixed(&expr.args[0]),
            _ => false,
        }
    }

    /// Whether `place` is the same place wherever it can be named.
    fn is_fixed(&self, place: &Expr) -> bool {
        match place.op {
            Op::Local(_) | Op::Global(_) => true,
            Op::Field(_) | Op::Index | Op::View => {
                self.is_fixed(&place.args[0])
                    && place.args[1..].iter().all(|index| self.is_stable(index))
            }
            Op::Deref => self.is_stable(&place.args[0]),
            _ => self.is_stable(place),
        }
    }

    /// `value` in a form that later statements cannot change. Constructors and addresses stay in
    /// sight, so that what is known of them is not lost.
    fn stable(&mut self, name: Name, mut value: Expr) -> Expr {
        let types = &self.module().types;
        match value.op {
            _ if self.is_stable(&value) => value,
            Op::Address(_) => {
                value.args[0] = self.fixed(value.args[0].take());
                value
            }
            Op::Construct if matches!(types.get(value.ty), ir::Type::Struct { .. }) => {
                value.args = value
                    .args
                    .into_iter()
                    .map(|part| self.stable(name, part))
                    .collect();
                value
            }
            _ => self.spill(name, value, true),
        }
    }

    /// `place` with its indices and pointers evaluated.
    fn fixed(&mut self, mut place: Expr) -> Expr {
        match place.op {
            Op::Local(_) | Op::Global(_) => {}
            Op::Field(_) | Op::Index | Op::View => {
                place.args[0] = self.fixed(place.args[0].take());
                if let Some(index) = place.args.get_mut(1) {
                    *index = self.stable("index", index.take());
                }
            }
            Op::Deref => place.args[0] = self.stable("pointer", place.args[0].take()),
            _ => return self.stable("value", place),
        }
        place
    }
}
