//! Rewrites what is valid IR but more than WGSL or its compilers allow.

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::Name;

use crate::ir::{self, Block, Builtin, Expr, Function, Module, Op, Space, Stmt, StmtKind};

/// Tint counts parentheses and braces together towards a limit of 127.
const MAX_EXPRESSION_DEPTH: u32 = 40;

pub fn legalise(module: &Module, function: &mut Function) {
    let mut body = std::mem::take(&mut function.body);
    let mut addressed = vec![false; function.params];
    ir::replace_stmts(&mut body, &mut |mut stmt, out| {
        let (span, is_assignment) = (stmt.span, matches!(stmt.kind, StmtKind::Assign(_)));
        for (position, expr) in stmt.exprs_mut().iter_mut().enumerate() {
            Legaliser {
                module,
                function,
                addressed: &mut addressed,
                span,
                out,
            }
            .expr(expr, is_assignment && position == 0);
        }
        out.push(stmt);
    });
    // A parameter is a value in WGSL, and has no address.
    for param in (0..function.params).filter(|&param| addressed[param]) {
        let local = function.locals[param].clone();
        if !local.is_reference {
            let (original, copy) = (
                Expr::leaf(Op::Local(param as u32), local.ty),
                function.temporary(local.name, local.ty),
            );
            ir::rename_local(&mut body, param as u32, function.locals.len() as u32 - 1);
            body.insert(0, Stmt::assign(copy, original, function.span));
        }
    }
    function.body = body;
}

/// Whether WGSL has no literal for a part of `value`.
pub fn is_unwritable(value: &Expr) -> bool {
    value.any(&mut |part| part.as_float().is_some_and(|part| !part.is_finite()))
}

/// Whether OpenGL ES gives the result of `expr` 16 bits, and so too what is computed from it and
/// constants. A variable has 32.
fn is_imprecise(expr: &Expr) -> bool {
    use Builtin::*;
    matches!(
        expr.op,
        Op::Builtin(
            CountOneBits
                | CountLeadingZeros
                | CountTrailingZeros
                | FirstLeadingBit
                | FirstTrailingBit
                | Unpack2x16float
                | Unpack4x8snorm
                | Unpack4x8unorm
        )
    )
}

struct Legaliser<'l> {
    module: &'l Module,
    function: &'l mut Function,
    /// The parameters that are written, or whose address is taken.
    addressed: &'l mut [bool],
    span: Span,
    out: &'l mut Block,
}

impl Legaliser<'_> {
    /// Gives the depth that remains.
    fn expr(&mut self, expr: &mut Expr, is_place: bool) -> u32 {
        match expr.op {
            Op::Local(local) if is_place && (local as usize) < self.addressed.len() => {
                self.addressed[local as usize] = true
            }
            Op::Literal(bits, Some(_)) if is_unwritable(expr) => expr.op = Op::Literal(bits, None),
            Op::Global(id)
                if let Space::Constant(value) = &self.module.global(id).space
                    && is_unwritable(value) =>
            {
                *expr = value.clone();
                expr.rewrite(&mut |part| {
                    part.op = part.bits().map_or(part.op, |bits| Op::Literal(bits, None))
                });
            }
            _ => {}
        }
        let (holds_place, mut depth) = (is_place || matches!(expr.op, Op::Address(_)), 0);
        for (position, arg) in expr.args.iter_mut().enumerate() {
            depth = depth.max(self.expr(arg, holds_place && position == 0) + 1);
            if is_imprecise(arg) {
                self.set_aside("full", arg);
            }
        }
        if depth < MAX_EXPRESSION_DEPTH || holds_place || expr.is_place() || expr.has_effect() {
            return depth;
        }
        self.set_aside("part", expr);
        0
    }

    /// Computes `expr` into a variable before the statement.
    fn set_aside(&mut self, name: Name, expr: &mut Expr) {
        let part = self.function.temporary(name, expr.ty);
        self.out.push(Stmt::assign(
            part.clone(),
            std::mem::replace(expr, part),
            self.span,
        ));
    }
}
