//! The IR as text, for people. Variables, globals and labels carry their numbers.

use std::fmt::Write;

use super::{
    Author, Expr, Function, LocalId, Module, Mutability, Op, Scalar, Stmt, StmtKind, Type, TypeId,
};

/// The text of `function`. It holds up for IR that is not valid.
pub fn print(module: &Module, function: &Function) -> String {
    let mut printer = Printer {
        module,
        function,
        text: String::new(),
    };
    printer.function();
    printer.text
}

/// The text of one expression of `function`.
pub fn print_expr(module: &Module, function: &Function, expr: &Expr) -> String {
    let text = String::new();
    Printer {
        module,
        function,
        text,
    }
    .expr(expr)
}

pub fn print_type(module: &Module, ty: TypeId) -> String {
    let part = |part| print_type(module, part);
    match *module.types.get(ty) {
        Type::Unit => "()".into(),
        Type::Scalar(scalar) => scalar.name().into(),
        Type::Vector(count, scalar) => format!("vec{count}<{}>", part(scalar)),
        Type::Matrix(count, column) => format!("mat{count}<{}>", part(column)),
        Type::Atomic(scalar) => format!("atomic<{}>", part(scalar)),
        Type::Array(element, Some(length)) => format!("[{}; {length}]", part(element)),
        Type::Array(element, None) => format!("[{}]", part(element)),
        Type::Struct { name, .. } => name.into(),
        Type::Handle(handle) => handle.to_string(),
    }
}

struct Printer<'m> {
    module: &'m Module,
    function: &'m Function,
    text: String,
}

impl Printer<'_> {
    fn function(&mut self) {
        let function = self.function;
        let mut is_used = vec![false; function.locals.len()];
        super::each_expr(&function.body, &mut |expr| {
            if let Op::Local(local) = expr.op
                && let Some(is_used) = is_used.get_mut(local as usize)
            {
                *is_used = true;
            }
        });
        let params: Vec<String> = (0..function.params).map(|at| self.declared(at)).collect();
        let output = print_type(self.module, function.output);
        let header = format!("fn {}({}) -> {output} {{", function.name, params.join(", "));
        self.line(0, &header);
        for local in (function.params..is_used.len()).filter(|&local| is_used[local]) {
            self.line(1, &format!("var {}", self.declared(local)));
        }
        self.block(1, &function.body);
        self.line(0, "}");
    }

    fn declared(&self, position: usize) -> String {
        let local = &self.function.locals[position];
        let (name, ty) = (
            self.local(position as LocalId),
            print_type(self.module, local.ty),
        );
        format!("{name}: {}{ty}", if local.is_reference { "&" } else { "" })
    }

    fn local(&self, id: LocalId) -> String {
        let local = self.function.locals.get(id as usize);
        format!("{}%{id}", local.map_or("", |local| local.name))
    }

    fn line(&mut self, depth: usize, text: &str) {
        let _ = writeln!(self.text, "{:width$}{text}", "", width = 4 * depth);
    }

    fn block(&mut self, depth: usize, block: &[Stmt]) {
        for stmt in block {
            let mut heads = self.heads(stmt).into_iter();
            let first = heads.next().unwrap_or_default();
            let [body, others @ ..] = stmt.blocks() else {
                self.line(depth, &first);
                continue;
            };
            self.line(depth, &format!("{first} {{"));
            self.block(depth + 1, body);
            for (head, other) in heads.zip(others).filter(|(_, other)| !other.is_empty()) {
                self.line(depth, &format!("}} {head} {{"));
                self.block(depth + 1, other);
            }
            self.line(depth, "}");
        }
    }

    /// What stands before each block of `stmt`, or all of it if it has none.
    fn heads(&self, stmt: &Stmt) -> Vec<String> {
        let first = match &stmt.kind {
            StmtKind::Assign([place, value]) => {
                format!("{} = {}", self.expr(place), self.expr(value))
            }
            StmtKind::Evaluate(call) => self.expr(call),
            StmtKind::If(condition, _) => {
                return vec![format!("if {}", self.expr(condition)), "else".into()];
            }
            StmtKind::Block(label, _) => format!("'{label}:"),
            StmtKind::Break(label) => format!("break '{label}"),
            StmtKind::Loop(_, Author::User) => "loop".into(),
            StmtKind::Loop(_, Author::Library) => "library loop".into(),
            StmtKind::Return(value) => format!("return {}", self.expr(value)),
            StmtKind::Repeat(_) => return vec!["repeat".into(), "step".into()],
            StmtKind::Switch(selector, values, _) => {
                let cases = values
                    .iter()
                    .map(|case| format!("case {}", self.list(case)));
                let mut heads: Vec<String> = cases.chain(["default".into()]).collect();
                heads[0] = format!("switch {} {}", self.expr(selector), heads[0]);
                return heads;
            }
            StmtKind::Leave => "leave".into(),
            StmtKind::Continue => "continue".into(),
        };
        vec![first]
    }

    fn list(&self, exprs: &[Expr]) -> String {
        let texts: Vec<String> = exprs.iter().map(|expr| self.expr(expr)).collect();
        texts.join(", ")
    }

    fn operand(&self, expr: &Expr, position: usize) -> String {
        match expr.args.get(position) {
            Some(arg) if matches!(arg.op, Op::Binary(_) | Op::Deref | Op::Address(_)) => {
                format!("({})", self.expr(arg))
            }
            Some(arg) => self.expr(arg),
            None => "?".into(),
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        let (module, operand) = (self.module, |position| self.operand(expr, position));
        let ty = || print_type(module, expr.ty);
        let call = |name: &str| format!("{name}({})", self.list(&expr.args));
        let callee = |id| module.functions.get(id as usize).map_or("", |f| f.name);
        match expr.op {
            Op::Literal(bits, _) => match (expr.as_float(), expr.ty.as_scalar()) {
                _ if expr.ty == TypeId::BOOL => (bits != 0).to_string(),
                (_, Some(Scalar::F64)) => format!("{:?}f64", f64::from_bits(bits as u64)),
                (Some(value), _) => format!("{value:?}{}", ty()),
                (_, Some(scalar)) => format!("{}{}", scalar.integer(bits), ty()),
                _ => format!("{bits:#x} as {}", ty()),
            },
            _ if expr.ty == TypeId::UNIT && expr.op == Op::Undefined => "()".into(),
            Op::Zero => format!("zero<{}>", ty()),
            Op::Undefined => format!("undefined<{}>", ty()),
            Op::Local(local) => self.local(local),
            Op::Global(id) => {
                let global = module.globals.get(id as usize);
                format!("{}@{id}", global.map_or("", |global| global.name))
            }
            Op::Field(position) => format!("{}.{position}", operand(0)),
            Op::Index => format!("{}[{}]", operand(0), operand(1)),
            Op::View => call(&format!("view<{}>", ty())),
            Op::Deref => format!("*{}", operand(0)),
            Op::Choice(id) => call(&format!("choice#{id}")),
            Op::Address(Mutability::Shared) => format!("&{}", operand(0)),
            Op::Address(Mutability::Mutable) => format!("&mut {}", operand(0)),
            Op::Construct => call(&ty()),
            Op::Convert => call(&format!("convert<{}>", ty())),
            Op::Neg => format!("-{}", operand(0)),
            Op::Not => format!("!{}", operand(0)),
            Op::Binary(op) => format!("{} {} {}", operand(0), op.symbol(), operand(1)),
            Op::Swizzle(swizzle) => format!("{}.{}", operand(0), swizzle.name()),
            Op::Builtin(builtin) => call(builtin.name()),
            Op::Effect(builtin) => call(&format!("{}!", builtin.name())),
            Op::Call(id) => call(&format!("{}#{id}", callee(id))),
            Op::Invoke(id) => call(&format!("{}#{id}!", callee(id))),
            Op::Pending(id) => call(&format!("pending#{id}!")),
        }
    }
}
