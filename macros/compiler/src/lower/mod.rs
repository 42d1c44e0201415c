//! Lowering: from typed Rust to the [IR](crate::ir).
//!
//! Generic code is instantiated, patterns, loops and operators are spelt out, and closures and
//! small library functions are inlined. A reference is resolved on the spot where it can be, and
//! otherwise by [`crate::opt::pointers`]. This pass knows nothing of WGSL's text.

mod call;
mod constant;
mod control;
pub mod entry;
mod expr;
mod inline;
mod intrinsic;
mod loops;
mod operator;
mod pattern;
mod place;
mod specialise;
mod types;

use std::rc::Rc;

pub use constant::evaluate_integer;
use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::{Map, Name};

use crate::error::Error;
use crate::ir::{
    self, Block, Builtin, END, Expr, Form, Function, Label, Module, Mutability, Op, Stmt, StmtKind,
    TypeId,
};
use crate::opt;
use crate::resolve::DefId;
use crate::typeck::tree::{Body, ExprId, LabelId};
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
    /// `None` while it is being evaluated, or if that failed.
    constants: Map<Instance, Option<Expr>>,
    tags: Map<DefId, Vec<Expr>>,
    /// The value of each one that is written out, by enum and position.
    discriminants: Map<(DefId, u32), u32>,
    specialised: Map<Instance, Vec<specialise::Specialised>>,
    /// How many functions are being lowered, one for another.
    depth: usize,
    has_views: bool,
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
struct Frame {
    body: Rc<Body>,
    args: Args,
    /// The place or value that each variable is.
    slots: Vec<Expr>,
    targets: Vec<Target>,
    /// Where `return` puts its value and jumps to.
    exit: (Dest, Label),
    output: Ty,
    is_library: bool,
}

/// A loop or labelled block.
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
    /// The functions being inlined, one in another.
    inlining: Vec<Instance>,
    /// The function that each [`Op::Pending`] calls.
    pending: Vec<Instance>,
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
            tags: Map::default(),
            discriminants: Map::default(),
            specialised: Map::default(),
            depth: 0,
            has_views: false,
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

    /// Lowers the expression `root` of `frame` into `function`, whose parameters `arguments` are expressed in.
    fn lower_function(
        &mut self,
        function: Function,
        frame: Frame,
        root: ExprId,
        arguments: Vec<(Expr, Ty)>,
    ) -> Function {
        let (site, failed) = (self.site, std::mem::take(&mut self.failed));

        let mut builder = Builder {
            shared: self,
            function,
            out: Vec::new(),
            frame,
            inlining: Vec::new(),
            pending: Vec::new(),
            size: 0,
            retries_guard: false,
            is_in_loop: false,
            is_hastening: false,
        };
        builder
            .function
            .locals
            .iter_mut()
            .for_each(|param| param.is_stable = !param.is_reference);
        let body = builder.frame.body.clone();
        if body.has_errors {
            builder.shared.abandon();
        } else if builder.bind_params(&body.params, arguments).is_ok() {
            let _ = builder.lower_into(root, &Dest::Return);
        }
        let Builder {
            mut function,
            out,
            pending,
            ..
        } = builder;
        (function.body, function.is_broken) = (out, self.failed);
        ir::after("lower", Form::Lowered, &self.module, &function);
        if !self.failed
            && let Err((span, message)) = opt::pointers::remove(&mut self.module, &mut function)
        {
            self.refuse(span, message);
        }
        if self.failed {
            function.body.clear();
        }
        ir::after("pointers", Form::Resolved, &self.module, &function);
        self.specialise_calls(&mut function, &pending);
        function.is_broken = self.failed;
        ir::after("specialise", Form::Specialised, &self.module, &function);
        if self.has_views {
            opt::views::remove(&self.module, &mut function);
            ir::after("views", Form::Specialised, &self.module, &function);
        }
        (self.site, self.failed) = (site, self.failed || failed);
        function
    }

    /// Optimises `function` and notes what its callers need to know of it.
    fn finish(&self, function: &mut Function) {
        opt::optimise(&self.module, function);
        let (mut writes_params, mut touches_memory, mut is_convergent) = (false, false, false);
        ir::each_stmt(&function.body, &mut |stmt| {
            stmt.each_write(&mut |local| {
                writes_params |= function.locals[local as usize].is_reference
            });
            touches_memory |=
                matches!(&stmt.kind, StmtKind::Assign([place, _]) if place.root_local().is_none());
            if let Some(call) = stmt.effect() {
                touches_memory |= !matches!(call.op, Op::Invoke(id) if !self.module.functions[id as usize].touches_memory);
                is_convergent |= self.module.is_convergent(call);
            }
        });
        function.has_effects = writes_params || touches_memory;
        (function.touches_memory, function.is_convergent) = (touches_memory, is_convergent);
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
            targets: Vec::new(),
            exit,
            output,
            is_library,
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
            self.shared.site = span;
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
