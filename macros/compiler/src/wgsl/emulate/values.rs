//! Rewrites each type, statement and expression of a function in WGSL's types.

use ferroshade_syntax::ast::BinaryOp;
use ferroshade_syntax::name::{Map, intern};

use super::wide::Words;
use super::{Code, Int64};
use crate::ir::{
    self, Block, Builtin, Expr, Function, Module, Op, Scalar, Space, Stmt, StmtKind, Type, TypeId,
    routine,
};

/// What stands for each type that has been met.
pub type Types = Map<TypeId, TypeId>;

pub(super) struct Emulator<'e> {
    pub code: Code<'e>,
    types: &'e mut Types,
    pub int64: Int64,
    /// For each variable that is split into words, one variable for each.
    split: Vec<Words>,
    /// The same, with a literal for each word that is known at the current statement.
    pub known: Vec<Words>,
}

pub fn adapt_globals(module: &mut Module, types: &mut Types, int64: Int64) {
    let mut none = Function::default();
    let mut emulator = Emulator::new(Code::new(module, &mut none), types, int64);
    for id in 0..emulator.code.module.globals.len() {
        let global = &mut emulator.code.module.globals[id];
        let (ty, space) = (
            global.ty,
            std::mem::replace(&mut global.space, Space::Handle),
        );
        let space = match space {
            Space::Constant(value) if emulator.code.module.types.is_emulated(ty) => {
                Space::Constant(emulator.value(value))
            }
            other => other,
        };
        let ty = emulator.ty(ty);
        let global = &mut emulator.code.module.globals[id];
        (global.ty, global.space) = (ty, space);
    }
}

pub(super) fn adapt<'e>(code: Code<'e>, types: &'e mut Types, int64: Int64) {
    let mut emulator = Emulator::new(code, types, int64);
    emulator.declare_locals();
    let body = std::mem::take(&mut emulator.code.function.body);
    emulator.code.function.body = emulator.block(body);
    emulator.code.function.output = emulator.ty(emulator.code.function.output);
}

impl<'e> Emulator<'e> {
    fn new(code: Code<'e>, types: &'e mut Types, int64: Int64) -> Self {
        Emulator {
            code,
            types,
            int64,
            split: Vec::new(),
            known: Vec::new(),
        }
    }

    /// Whether `ty` is a scalar that is made of several words.
    pub fn has_words(&self, ty: TypeId) -> bool {
        let widest = if self.int64 == Int64::Native { 64 } else { 32 };
        ty.as_scalar().is_some_and(|scalar| scalar.width() > widest)
    }

    /// The type that stands for `ty`.
    pub fn ty(&mut self, ty: TypeId) -> TypeId {
        if !self.code.module.types.is_emulated(ty) {
            return ty;
        }
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let own = match self.code.module.types.get(ty).clone() {
            Type::Scalar(scalar) if self.has_words(ty) => {
                Type::Vector(scalar.width() / u32::BITS, TypeId::U32)
            }
            Type::Scalar(scalar) if scalar.is_narrow() => Type::Scalar(scalar.word()),
            Type::Scalar(Scalar::F64) => Type::Scalar(Scalar::U64),
            Type::Array(element, length) => Type::Array(self.ty(element), length),
            Type::Struct {
                name,
                members,
                is_transient,
            } => Type::Struct {
                name,
                members: members.iter().map(|it| (it.0, self.ty(it.1))).collect(),
                is_transient,
            },
            other => other,
        };
        let own = self.code.module.types.add(own);
        self.types.insert(ty, own);
        own
    }

    /// Gives each variable its type, and one that no pointer leads to a variable for each word.
    fn declare_locals(&mut self) {
        let function = &self.code.function;
        let mut stays_whole = vec![false; function.locals.len()];
        stays_whole[..function.params].fill(true);
        ir::each_expr(&function.body, &mut |expr| {
            if let (Op::Address(_), [place]) = (expr.op, expr.args.as_slice())
                && let Some(local) = place.root_local()
            {
                stays_whole[local as usize] = true;
            }
        });
        for (position, stays_whole) in stays_whole.into_iter().enumerate() {
            let local = self.code.function.locals[position].clone();
            let ty = self.ty(local.ty);
            let suffixes: &[&str] = match self.code.module.types.count(ty) {
                _ if stays_whole || !self.has_words(local.ty) => &[],
                Some(2) => &["low", "high"],
                _ => &["0", "1", "2", "3"],
            };
            let function = &mut *self.code.function;
            function.locals[position].ty = ty;
            let word = |suffix| {
                let word =
                    function.temporary(intern(&format!("{}_{suffix}", local.name)), TypeId::U32);
                if let Some(own) = function.locals.last_mut() {
                    own.is_named = local.is_named;
                }
                word
            };
            self.split.push(suffixes.iter().map(word).collect());
        }
        self.known = self.split.clone();
    }

    fn block(&mut self, block: Block) -> Block {
        let outer = std::mem::take(&mut self.code.out);
        for stmt in block {
            self.statement(stmt);
        }
        std::mem::replace(&mut self.code.out, outer)
    }

    fn statement(&mut self, mut stmt: Stmt) {
        self.code.span = stmt.span;
        if let StmtKind::Assign([place, value]) = &mut stmt.kind
            && let Op::Local(local) = place.op
            && !self.split[local as usize].is_empty()
        {
            let words = self.words(value.take());
            return self.set_words(local as usize, words);
        }
        for expr in stmt.exprs_mut() {
            *expr = self.value(expr.take());
        }
        let repeats = matches!(stmt.kind, StmtKind::Loop(..));
        for inner in stmt.blocks_mut() {
            let mut written = Vec::new();
            ir::each_stmt(inner, &mut |stmt| {
                stmt.each_write(&mut |it| written.push(it as usize))
            });
            if repeats {
                self.forget(&written);
            }
            *inner = self.block(std::mem::take(inner));
            self.forget(&written);
        }
        self.code.out.push(stmt);
    }

    fn forget(&mut self, locals: &[usize]) {
        for &local in locals {
            self.known[local].clone_from(&self.split[local]);
        }
    }

    fn set_words(&mut self, local: usize, mut words: Words) {
        let variables = self.split[local].clone();
        for (position, word) in words.iter_mut().enumerate() {
            if word.any(&mut |part| variables[..position].contains(part)) {
                *word = self.code.save("next", word.take());
            }
        }
        for (position, (variable, word)) in variables.into_iter().zip(words).enumerate() {
            let known = if word.bits().is_some() {
                &word
            } else {
                &variable
            };
            self.known[local][position] = known.clone();
            self.code.assign(variable, word);
        }
    }

    /// `expr`, of the type that stands for its own.
    pub fn value(&mut self, expr: Expr) -> Expr {
        let (ty, span) = (expr.ty, expr.span);
        let value = match self.is_computed_in_words(&expr) {
            true => {
                let words = self.compute(expr);
                self.join(words, ty)
            }
            false => self.whole(expr),
        };
        if span.is_none() {
            value
        } else {
            value.at(span)
        }
    }

    /// The same for an expression that is not computed word by word.
    pub fn whole(&mut self, mut expr: Expr) -> Expr {
        let operand = expr.args.first().and_then(|first| first.ty.as_scalar());
        if let Some(path) = self.routine(&expr) {
            expr.op = Op::Call(self.code.module.routines[path]);
        }
        match expr.op {
            Op::Binary(op @ (BinaryOp::And | BinaryOp::Or)) => {
                let left = self.value(expr.args[0].take());
                let (mark, right) = (self.code.out.len(), self.value(expr.args[1].take()));
                return self.code.short_circuit(op, left, mark, right);
            }
            Op::Literal(bits, name)
                if let Some(scalar) = expr.ty.as_scalar().filter(|it| it.is_narrow()) =>
            {
                expr.op = Op::Literal(scalar.word().wrap(scalar.integer(bits) as _), name);
            }
            Op::Convert if let Some(to) = expr.ty.as_scalar().filter(|to| to.is_narrow()) => {
                return self.narrowing(expr.args[0].take(), to);
            }
            // naga extends by the signedness of the result, where Rust does by that of the operand.
            Op::Convert
                if matches!(expr.ty, TypeId::U64 | TypeId::I64)
                    && let Some(from) = operand =>
            {
                let like = if from.is_signed() {
                    TypeId::I64
                } else {
                    TypeId::U64
                };
                let (value, module) = (self.value(expr.args[0].take()), &*self.code.module);
                return module.convert(module.convert(value, like), expr.ty);
            }
            Op::Binary(_) | Op::Neg | Op::Not | Op::Builtin(_)
                if let Some(scalar) = operand.filter(|it| it.is_narrow()) =>
            {
                return self.narrow_operation(expr, scalar);
            }
            Op::Neg | Op::Builtin(_) if let Some(scalar) = operand.filter(|it| it.is_wide()) => {
                return self.native_operation(expr, scalar);
            }
            _ => {}
        }
        self.rebuilt(expr)
    }

    /// The same operation on what stands for its operands.
    pub fn rebuilt(&mut self, mut expr: Expr) -> Expr {
        for arg in &mut expr.args {
            *arg = self.value(arg.take());
        }
        expr.ty = self.ty(expr.ty);
        // A part of a constant must not become a literal where its address is taken.
        if !matches!(expr.op, Op::Field(_) | Op::Index) {
            self.code.module.fold(&mut expr);
        }
        expr
    }

    /// The path of the routine that is called in place of `expr`.
    pub fn routine(&self, expr: &Expr) -> Option<&'static str> {
        let is_native = matches!(expr.op, Op::Binary(_))
            && matches!(expr.ty, TypeId::U64 | TypeId::I64)
            && self.int64 == Int64::Native;
        routine::of(expr).filter(|&path| path != routine::MULTIPLY_HIGH && !is_native)
    }

    /// A negation or a built-in function of a native 64-bit `scalar`. Back ends differ in which
    /// functions they have for those, so only `select` is used.
    fn native_operation(&mut self, mut expr: Expr, scalar: Scalar) -> Expr {
        let (ty, mut args) = (self.ty(expr.ty), Vec::new());
        for arg in &mut expr.args {
            let value = self.value(arg.take());
            args.push(match expr.op {
                Op::Neg | Op::Builtin(Builtin::Select | Builtin::Bitcast) => value,
                _ => self.code.cheap("value", value),
            });
        }
        let (x, zero, code) = (args[0].clone(), Expr::zero(ty), &mut self.code);
        let less = |code: &Code<'_>, a: &Expr, b: &Expr| {
            code.module.binary(BinaryOp::Lt, a.clone(), b.clone())
        };
        // `a`, unless `b` is less; or with `is_max` unless it is greater.
        let extreme = |code: &Code<'_>, a: Expr, b: Expr, is_max: bool| {
            let takes_b = if is_max {
                less(code, &a, &b)
            } else {
                less(code, &b, &a)
            };
            code.select(a, b, takes_b)
        };
        let negated = code.module.binary(BinaryOp::Sub, zero.clone(), x.clone());
        match expr.op {
            Op::Neg if scalar == Scalar::F64 => {
                code.module
                    .binary(BinaryOp::BitXor, x, Expr::literal(1 << 63, ty))
            }
            Op::Neg => negated,
            Op::Builtin(Builtin::Abs) => code.select(x.clone(), negated, less(code, &x, &zero)),
            Op::Builtin(Builtin::Sign) => {
                let [above, below] = [less(code, &zero, &x), less(code, &x, &zero)]
                    .map(|holds| code.module.convert(holds, ty));
                code.module.binary(BinaryOp::Sub, above, below)
            }
            Op::Builtin(Builtin::Min) => extreme(code, x, args[1].take(), false),
            Op::Builtin(Builtin::Max) => extreme(code, x, args[1].take(), true),
            Op::Builtin(Builtin::Clamp) => {
                let raised = extreme(code, x, args[1].take(), true);
                let raised = code.cheap("value", raised);
                extreme(code, raised, args[2].take(), false)
            }
            Op::Builtin(Builtin::Select) => code.select(x, args[1].take(), args[2].take()),
            _ => code.module.convert(x, ty),
        }
    }
}
