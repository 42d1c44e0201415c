//! Statements, and ways to walk them.

use std::slice;

use ferroshade_syntax::ast::Span;

use super::{Expr, LocalId, Mutability, Op};

/// Names a [`StmtKind::Block`].
pub type Label = u32;
pub type Block = Vec<Stmt>;

/// The label of no block, which stands for the end of the function.
pub const END: Label = 0;

/// Who wrote a piece of code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Author {
    User,
    Library,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    /// A place and its new value.
    Assign([Expr; 2]),
    /// A call whose result is not used.
    Evaluate(Expr),
    If(Expr, [Block; 2]),
    /// Rust's `break`, `continue` and inlined `return` all leave one of these.
    Block(Label, Block),
    Break(Label),
    /// Repeats its body for ever.
    Loop(Block, Author),
    /// The value has the unit type if there is none.
    Return(Expr),
    /// The remaining kinds are WGSL's, which replace blocks just before emission. This is a loop's
    /// body, and the step that `continue` goes to.
    Repeat([Block; 2]),
    /// A selector, the values of each case, and the cases with the default last.
    Switch(Expr, Vec<Vec<Expr>>, Vec<Block>),
    Leave,
    Continue,
}

impl Stmt {
    pub fn assign(place: Expr, value: Expr, span: Span) -> Stmt {
        Stmt {
            kind: StmtKind::Assign([place, value]),
            span,
        }
    }

    pub fn branch(condition: Expr, then: Block, otherwise: Block, span: Span) -> Stmt {
        Stmt {
            kind: StmtKind::If(condition, [then, otherwise]),
            span,
        }
    }

    /// The expressions of the statement itself, without those in its blocks.
    pub fn exprs(&self) -> &[Expr] {
        match &self.kind {
            StmtKind::Assign(both) => both,
            StmtKind::Evaluate(expr)
            | StmtKind::If(expr, _)
            | StmtKind::Return(expr)
            | StmtKind::Switch(expr, ..) => slice::from_ref(expr),
            _ => &[],
        }
    }

    pub fn exprs_mut(&mut self) -> &mut [Expr] {
        match &mut self.kind {
            StmtKind::Assign(both) => both,
            StmtKind::Evaluate(expr)
            | StmtKind::If(expr, _)
            | StmtKind::Return(expr)
            | StmtKind::Switch(expr, ..) => slice::from_mut(expr),
            _ => &mut [],
        }
    }

    pub fn blocks(&self) -> &[Block] {
        match &self.kind {
            StmtKind::If(_, both) | StmtKind::Repeat(both) => both,
            StmtKind::Block(_, body) | StmtKind::Loop(body, _) => slice::from_ref(body),
            StmtKind::Switch(_, _, cases) => cases,
            _ => &[],
        }
    }

    pub fn blocks_mut(&mut self) -> &mut [Block] {
        match &mut self.kind {
            StmtKind::If(_, both) | StmtKind::Repeat(both) => both,
            StmtKind::Block(_, body) | StmtKind::Loop(body, _) => slice::from_mut(body),
            StmtKind::Switch(_, _, cases) => cases,
            _ => &mut [],
        }
    }

    /// The call with effects that the statement makes, if it makes one.
    pub fn effect(&self) -> Option<&Expr> {
        match &self.kind {
            StmtKind::Assign([_, call]) | StmtKind::Evaluate(call) | StmtKind::Return(call)
                if call.has_effect() =>
            {
                Some(call)
            }
            _ => None,
        }
    }

    /// Calls `visit` on each variable that the statement itself may change.
    pub fn each_write(&self, visit: &mut impl FnMut(LocalId)) {
        if let StmtKind::Assign([place, _]) = &self.kind
            && let Some(local) = place.root_local()
        {
            visit(local);
        }
        if let Some(call) = self.effect() {
            let mutable = call
                .args
                .iter()
                .filter(|arg| matches!(arg.op, Op::Address(Mutability::Mutable)));
            mutable
                .filter_map(|arg| arg.args[0].root_local())
                .for_each(visit);
        }
    }

    /// Whether the statement, or any within it, may change `local`.
    pub fn writes(&self, local: LocalId) -> bool {
        any_stmt(slice::from_ref(self), &mut |stmt| {
            let mut found = false;
            stmt.each_write(&mut |written| found |= written == local);
            found
        })
    }

    /// Whether the statement after this one can be reached from it.
    pub fn falls_through(&self) -> bool {
        match &self.kind {
            StmtKind::Break(_)
            | StmtKind::Return(_)
            | StmtKind::Loop(..)
            | StmtKind::Leave
            | StmtKind::Continue => false,
            StmtKind::If(_, [then, otherwise]) => falls_through(then) || falls_through(otherwise),
            StmtKind::Block(label, body) => falls_through(body) || breaks_to(body, *label),
            _ => true,
        }
    }
}

/// Whether the end of `block` can be reached.
pub fn falls_through(block: &[Stmt]) -> bool {
    block.last().is_none_or(Stmt::falls_through)
}

pub fn breaks_to(block: &[Stmt], label: Label) -> bool {
    any_stmt(
        block,
        &mut |stmt| matches!(stmt.kind, StmtKind::Break(target) if target == label),
    )
}

/// Whether `test` holds for any statement in `block`, at any depth.
pub fn any_stmt(mut block: &[Stmt], test: &mut impl FnMut(&Stmt) -> bool) -> bool {
    while let [stmt, rest @ ..] = block {
        if test(stmt) {
            return true;
        }
        let mut inner = stmt.blocks();
        while let [first, others @ ..] = inner {
            if any_stmt(first, test) {
                return true;
            }
            inner = others;
        }
        block = rest;
    }
    false
}

/// Calls `visit` on every statement in `block`, each before those within it.
pub fn each_stmt(block: &[Stmt], visit: &mut impl FnMut(&Stmt)) {
    any_stmt(block, &mut |stmt| {
        visit(stmt);
        false
    });
}

/// Calls `visit` on every expression in `block`, at any depth.
pub fn each_expr(block: &[Stmt], visit: &mut impl FnMut(&Expr)) {
    each_stmt(block, &mut |stmt| {
        let mut exprs = stmt.exprs();
        while let [first, others @ ..] = exprs {
            first.each(visit);
            exprs = others;
        }
    });
}

/// Replaces every statement in `block`, after those within it, by what `replace` appends.
pub fn replace_stmts(block: &mut Block, replace: &mut impl FnMut(Stmt, &mut Block)) {
    let capacity = block.len();
    for mut stmt in std::mem::replace(block, Vec::with_capacity(capacity)) {
        let mut inner = stmt.blocks_mut();
        while let [first, others @ ..] = inner {
            replace_stmts(first, replace);
            inner = others;
        }
        replace(stmt, block);
    }
}

/// Calls `visit` on the body of each loop in `block` that is within no other.
pub fn each_outer_loop(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    for stmt in block {
        if let StmtKind::Loop(body, _) = &mut stmt.kind {
            visit(body);
        } else {
            for inner in stmt.blocks_mut() {
                each_outer_loop(inner, visit);
            }
        }
    }
}

/// Makes every use of the variable `from` in `block` one of `to`.
pub fn rename_local(block: &mut Block, from: LocalId, to: LocalId) {
    replace_stmts(block, &mut |mut stmt, out| {
        for expr in stmt.exprs_mut() {
            expr.rewrite(&mut |part| {
                if part.op == Op::Local(from) {
                    part.op = Op::Local(to)
                }
            });
        }
        out.push(stmt);
    });
}
