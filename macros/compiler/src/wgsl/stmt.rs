//! The text of statements.

use ferroshade_syntax::ast::BinaryOp;

use super::Writer;
use super::declare::Declarations;
use crate::ir::{Expr, Function, LocalId, Op, Stmt, StmtKind, Type, TypeId, any_stmt};

/// The function whose statements are being written.
#[derive(Clone, Copy)]
pub(super) struct Within<'f> {
    pub function: &'f Function,
    pub declarations: &'f Declarations,
}

impl Writer<'_> {
    pub(super) fn line(&mut self) {
        self.out.text.push('\n');
        for _ in 0..self.indent {
            self.out.text.push_str("    ");
        }
    }

    /// Writes a comment where the statements of an inlined function begin.
    fn name_origin(&mut self, function: &Function, stmt: &Stmt) {
        let mut inlined = function.inlined.iter();
        let origin =
            inlined.find(|(extent, _)| (extent.first..=extent.last).contains(&stmt.span.first));
        let name = origin.map(|origin| origin.1);
        if std::mem::replace(&mut self.inlined, name) != name
            && let Some(name) = name
        {
            self.line();
            self.put(&format!("// {name}, inlined"));
        }
    }

    /// The statements of a block, and the brace that closes it.
    pub(super) fn block_contents(&mut self, within: Within<'_>, stmts: &[Stmt]) {
        let (mut declared, mut rest) = (Vec::new(), stmts);
        self.indent += 1;
        while let [stmt, others @ ..] = rest {
            rest = others;
            self.name_origin(within.function, stmt);
            let mut initialised = None;
            for &local in within.declarations.before(stmt) {
                self.locals[local as usize] = self
                    .names
                    .claim(within.function.locals[local as usize].name);
                declared.push(local);
                match &stmt.kind {
                    StmtKind::Assign([place, value])
                        if place.op == Op::Local(local)
                            && !value.mentions(local)
                            && (within.declarations.is_set_once[local as usize]
                                || !self.has_builtin_struct(value)) =>
                    {
                        initialised = Some(local)
                    }
                    _ => self.bare_declaration(local, within.function.locals[local as usize].ty),
                }
            }
            let counted = rest.split_first().filter(|(next, others)| {
                initialised.is_some_and(|counter| is_only_for(counter, next, others))
            });
            for &local in counted
                .iter()
                .flat_map(|(next, _)| within.declarations.before(next))
            {
                self.locals[local as usize] = self
                    .names
                    .claim(within.function.locals[local as usize].name);
                declared.push(local);
                self.bare_declaration(local, within.function.locals[local as usize].ty);
            }
            self.line();
            let start = self.out.text.len();
            match (initialised, counted) {
                (Some(counter), Some((next, others))) => {
                    self.repeat(within, next, Some(stmt));
                    self.names.release(&self.locals[counter as usize]);
                    declared.retain(|&local| local != counter);
                    rest = others;
                }
                (Some(_), _) => {
                    self.declaration(within, stmt);
                    self.put(";");
                }
                _ => self.statement(within, stmt),
            }
            self.source(start, stmt.span);
        }
        self.indent -= 1;
        declared
            .into_iter()
            .for_each(|local| self.names.release(&self.locals[local as usize]));
        if !stmts.is_empty() {
            self.line();
        }
        self.put("}");
    }

    fn block(&mut self, within: Within<'_>, stmts: &[Stmt]) {
        self.put(" {");
        self.block_contents(within, stmts);
    }

    fn bare_declaration(&mut self, local: LocalId, ty: TypeId) {
        self.line();
        self.put(&format!("var {}: ", self.locals[local as usize]));
        self.ty(ty);
        self.put(";");
    }

    fn declaration(&mut self, within: Within<'_>, stmt: &Stmt) {
        let StmtKind::Assign(
            [
                place @ Expr {
                    op: Op::Local(local),
                    ..
                },
                value,
            ],
        ) = &stmt.kind
        else {
            return;
        };
        // naga folds through a `let` of a constant, and then refuses what Rust would never run.
        let is_let =
            within.declarations.is_set_once[*local as usize] && !self.is_const_expression(value);
        self.put(if is_let { "let " } else { "var " });
        self.expr(place);
        self.put(" = ");
        self.expr(value);
    }

    fn assignment(&mut self, place: &Expr, value: &Expr) {
        self.expr(place);
        match value.op {
            Op::Binary(op)
                if !op.is_comparison()
                    && !matches!(op, BinaryOp::And | BinaryOp::Or)
                    && value.args[0] == *place =>
            {
                self.put(&format!(" {}= ", op.symbol()));
                self.expr(&value.args[1]);
            }
            _ => {
                self.put(" = ");
                self.expr(value);
            }
        }
    }

    /// Whether `value` is of one of WGSL's own structs, which no variable can be declared with.
    fn has_builtin_struct(&self, value: &Expr) -> bool {
        matches!(value.op, Op::Effect(_))
            && matches!(
                self.module.types.get(value.ty),
                Type::Struct { name: "", .. }
            )
    }

    /// Assigns such a value to a variable of a struct with the same members.
    fn copy_result(&mut self, place: &Expr, call: &Expr) {
        let (types, whole) = (&self.module.types, self.names.claim("whole"));
        self.put(&format!("{{ let {whole} = "));
        self.expr(call);
        if let Type::Struct { members, .. } = types.get(call.ty) {
            for (position, &(name, ty)) in members.iter().enumerate() {
                self.put("; ");
                self.expr(&self.module.field(place.clone(), position as u32));
                self.put(" = ");
                self.ty(ty);
                self.put(&format!("({whole}.{name})"));
            }
        }
        self.put("; }");
        self.names.release(&whole);
    }

    /// A condition or selector, which a check may have to point at.
    fn condition(&mut self, condition: &Expr) {
        let start = self.out.text.len();
        self.expr(condition);
        self.source(start, condition.span);
    }

    fn statement(&mut self, within: Within<'_>, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Assign([place, value]) if self.has_builtin_struct(value) => {
                return self.copy_result(place, value);
            }
            StmtKind::Assign([place, value]) => self.assignment(place, value),
            StmtKind::Evaluate(call) => {
                self.put(
                    if matches!(call.op, Op::Effect(_)) && call.ty != TypeId::UNIT {
                        "_ = "
                    } else {
                        ""
                    },
                );
                self.expr(call);
            }
            StmtKind::Return(Expr {
                ty: TypeId::UNIT, ..
            }) => self.put("return"),
            StmtKind::Return(value) => {
                self.put("return ");
                self.expr(value);
            }
            StmtKind::Continue => self.put("continue"),
            StmtKind::If(condition, [then, otherwise]) => {
                self.put("if ");
                self.condition(condition);
                self.block(within, then);
                return match otherwise.as_slice() {
                    [] => {}
                    [
                        next @ Stmt {
                            kind: StmtKind::If(..),
                            ..
                        },
                    ] if within.declarations.before(next).is_empty() => {
                        self.put(" else ");
                        self.statement(within, next);
                    }
                    _ => {
                        self.put(" else");
                        self.block(within, otherwise);
                    }
                };
            }
            StmtKind::Repeat(_) => return self.repeat(within, stmt, None),
            StmtKind::Switch(selector, values, cases) => {
                return self.switch(within, selector, values, cases);
            }
            _ => self.put("break"),
        }
        self.put(";");
    }

    fn repeat(&mut self, within: Within<'_>, stmt: &Stmt, start: Option<&Stmt>) {
        let StmtKind::Repeat([body, step]) = &stmt.kind else {
            return;
        };
        let (test, body) = match body.as_slice() {
            [
                first @ Stmt {
                    kind: StmtKind::If(ends, [then, otherwise]),
                    ..
                },
                rest @ ..,
            ] if matches!(
                then.as_slice(),
                [Stmt {
                    kind: StmtKind::Leave,
                    ..
                }]
            ) && otherwise.is_empty()
                && within.declarations.before(first).is_empty() =>
            {
                (Some(self.module.not(ends.clone()).at(ends.span)), rest)
            }
            body => (None, body),
        };
        if let [
            Stmt {
                kind: StmtKind::Assign([counter, next]),
                ..
            },
        ] = step.as_slice()
        {
            self.put("for (");
            start
                .into_iter()
                .for_each(|start| self.declaration(within, start));
            self.put("; ");
            test.iter().for_each(|test| self.condition(test));
            self.put("; ");
            self.assignment(counter, next);
            self.put(")");
        } else {
            self.put(if test.is_some() { "while " } else { "loop" });
            test.iter().for_each(|test| self.condition(test));
        }
        self.block(within, body);
    }

    fn switch(
        &mut self,
        within: Within<'_>,
        selector: &Expr,
        values: &[Vec<Expr>],
        cases: &[Vec<Stmt>],
    ) {
        self.put("switch ");
        self.condition(selector);
        self.put(" {");
        self.indent += 1;
        for (position, case) in cases.iter().enumerate() {
            self.line();
            self.put(if position < values.len() {
                "case "
            } else {
                "default"
            });
            for (position, value) in values.get(position).into_iter().flatten().enumerate() {
                self.put(if position > 0 { ", " } else { "" });
                self.expr(value);
            }
            self.put(":");
            self.block(within, case);
        }
        self.indent -= 1;
        self.line();
        self.put("}");
    }
}

/// Whether `next` is a loop that steps `counter`, which nothing after it uses.
fn is_only_for(counter: LocalId, next: &Stmt, after: &[Stmt]) -> bool {
    matches!(&next.kind, StmtKind::Repeat([_, step]) if step.first().is_some_and(|step| step.writes(counter)))
        && !any_stmt(after, &mut |stmt| {
            stmt.exprs().iter().any(|expr| expr.mentions(counter))
        })
}
