//! The scalars that WGSL lacks, made of those that it has.
//!
//! Until here they are types like any other, so that they fold and need no case in any other pass.
//! This makes a module of its own for one shader, with the same numbers for functions and globals.
//!
//! - A narrow integer is a word, extended as its sign demands. In memory it is [packed].
//! - A wide one is a vector of words, or in a variable [those words](wide) themselves.
//! - An `f64` is its bits, on which the [routines](crate::ir::routine) work.

mod narrow;
mod packed;
mod stored;
mod unroll;
mod values;
mod wide;

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::name::{Map, Name, Set};

use crate::ir::{
    self, Block, Builtin, Entry, Expr, Form, Function, FunctionId, Global, GlobalId, Module, Op,
    Space, Stmt, TypeId,
};
use crate::opt;

/// What a 64-bit integer is made of.
#[derive(Clone, Copy, PartialEq)]
pub enum Int64 {
    Words,
    /// It stays as it is, which naga allows on a device that has such integers.
    Native,
}

/// Which scalars some functions use, of those that WGSL lacks.
#[derive(Default)]
pub struct Lacks {
    pub any: bool,
    pub wide: bool,
}

impl Lacks {
    pub fn of(module: &Module, functions: &[FunctionId]) -> Lacks {
        let mut lacks = Lacks::default();
        let mut note = |ty| {
            if module.types.is_emulated(ty) {
                lacks.any = true;
                lacks.wide |= module.types.contents(ty).wide;
            }
        };
        for &id in functions {
            let function = &module.functions[id as usize];
            note(function.output);
            for param in &function.locals[..function.params] {
                note(param.ty);
            }
            ir::each_expr(&function.body, &mut |expr| note(expr.ty));
        }
        lacks
    }
}

/// A module that has `functions`, each of which comes after those that it calls, in WGSL's types.
pub fn module(
    original: &Module,
    functions: &[FunctionId],
    entry: Option<&Entry>,
    int64: Int64,
) -> Result<Module, (Span, String)> {
    let (mut used, mut loaded_uniformly) = (Set::default(), Set::default());
    used.extend(entry.iter().flat_map(|entry| entry.overrides.clone()));
    let mut module = Module {
        types: original.types.clone(),
        globals: Vec::new(),
        functions: vec![Function::default(); original.functions.len()],
        routines: original.routines.clone(),
    };
    for &id in functions {
        let function = original.functions[id as usize].clone();
        ir::each_expr(&function.body, &mut |expr| match expr.op {
            Op::Global(id) | Op::Literal(_, Some(id)) => drop(used.insert(id)),
            Op::Effect(Builtin::WorkgroupUniformLoad) => {
                if let Op::Global(id) = expr.args[0].args[0].root().op {
                    loaded_uniformly.insert(id);
                }
            }
            _ => {}
        });
        module.functions[id as usize] = function;
    }
    let copy = |(id, global): (GlobalId, &Global)| match used.contains(&id) {
        true => global.clone(),
        false => Global {
            ty: TypeId::UNIT,
            space: Space::Handle,
            ..*global
        },
    };
    module.globals = (0..).zip(&original.globals).map(copy).collect();

    let mut unrolled = Vec::new();
    for &id in functions {
        let mut function = std::mem::take(&mut module.functions[id as usize]);
        if unroll::unroll(&module, &mut function.body) {
            unrolled.push(id);
            ir::after("unroll", Form::Plain, &module, &function);
            opt::optimise(&module, &mut function);
        }
        module.functions[id as usize] = function;
    }
    let packed = stored::declare(&mut module, &loaded_uniformly)?;
    for &id in functions.iter().filter(|_| !packed.is_empty()) {
        rewrite(&mut module, id, "packed", |code| {
            packed::adapt(code, &packed)
        });
    }
    let mut types = Map::default();
    values::adapt_globals(&mut module, &mut types, int64);
    for &id in functions {
        rewrite(&mut module, id, "emulate", |code| {
            values::adapt(code, &mut types, int64)
        });
        let mut function = std::mem::take(&mut module.functions[id as usize]);
        opt::optimise(&module, &mut function);
        if unrolled.contains(&id) {
            unroll::gather_loads(&module, &mut function.body);
        }
        module.functions[id as usize] = function;
    }
    Ok(module)
}

fn rewrite(module: &mut Module, id: FunctionId, name: Name, pass: impl FnOnce(Code<'_>)) {
    let mut function = std::mem::take(&mut module.functions[id as usize]);
    pass(Code::new(module, &mut function));
    ir::after(name, Form::Plain, module, &function);
    module.functions[id as usize] = function;
}

/// A function that is being rewritten.
struct Code<'c> {
    module: &'c mut Module,
    function: &'c mut Function,
    /// The block that statements are added to.
    out: Block,
    /// That of the current statement.
    span: Span,
}

impl<'c> Code<'c> {
    fn new(module: &'c mut Module, function: &'c mut Function) -> Self {
        Code {
            module,
            span: function.span,
            function,
            out: Vec::new(),
        }
    }

    fn assign(&mut self, place: Expr, value: Expr) {
        self.out.push(Stmt::assign(place, value, self.span));
    }

    /// Puts `value` into a new variable, before the current statement.
    fn save(&mut self, name: Name, value: Expr) -> Expr {
        let variable = self.function.temporary(name, value.ty).at(value.span);
        self.assign(variable.clone(), value);
        variable
    }

    /// `value` in a form that costs nothing to repeat within the current statement.
    fn cheap(&mut self, name: Name, value: Expr) -> Expr {
        let is_computed =
            &mut |part: &Expr| !matches!(part.op, Op::Local(_) | Op::Literal(..) | Op::Field(_));
        match value.any(is_computed) {
            true => self.save(name, value),
            false => value,
        }
    }

    /// `left && right` or `left || right`, where `right` needs the statements from `mark` on.
    fn short_circuit(&mut self, op: BinaryOp, left: Expr, mark: usize, right: Expr) -> Expr {
        if self.out.len() == mark {
            return self.module.binary(op, left, right);
        }
        let mut needed = self.out.split_off(mark);
        let holds = self.save("holds", left);
        needed.push(Stmt::assign(holds.clone(), right, self.span));
        let is_open = match op {
            BinaryOp::And => holds.clone(),
            _ => self.module.not(holds.clone()).at(holds.span),
        };
        let branch = Stmt::branch(is_open, needed, Vec::new(), self.span);
        self.out.push(branch);
        holds
    }

    fn with(&self, op: BinaryOp, left: Expr, right: u32) -> Expr {
        self.module.binary(op, left, Expr::word(right))
    }

    fn select(&self, if_false: Expr, if_true: Expr, condition: Expr) -> Expr {
        let ty = if_true.ty;
        match condition.bits() {
            Some(0) => if_false,
            None if if_false != if_true => {
                let args = vec![if_false, if_true, condition];
                Expr::new(Op::Builtin(Builtin::Select), args, ty)
            }
            _ => if_true,
        }
    }
}
