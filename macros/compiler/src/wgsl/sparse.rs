//! Constructors that are mostly zeros, such as those of an enum with hundreds of variants.
//!
//! Written out, they would make the text grow with the square of the number of variants.

use ferroshade_syntax::ast::Span;

use crate::ir::{self, Block, Expr, Function, Module, Op, Stmt, Type};

/// A struct's constructor with this many zeros becomes the zero value and an assignment of each other part.
const MIN_ZEROS: usize = 32;

/// Rewrites such constructors in `function`.
pub fn adapt(module: &Module, function: &mut Function) {
    let is_wide = |ty| matches!(module.types.get(ty), Type::Struct { members, .. } if members.len() > MIN_ZEROS);
    if !module.types.all().any(is_wide) {
        return;
    }
    let mut body = std::mem::take(&mut function.body);
    ir::replace_stmts(&mut body, &mut |mut stmt, out| {
        let span = stmt.span;
        for expr in stmt.exprs_mut() {
            spell_out(module, function, expr, span, out);
        }
        out.push(stmt);
    });
    function.body = body;
}

fn spell_out(
    module: &Module,
    function: &mut Function,
    expr: &mut Expr,
    span: Span,
    out: &mut Block,
) {
    for arg in &mut expr.args {
        spell_out(module, function, arg, span, out);
    }
    let is_zero = |part: &Expr| matches!(part.op, Op::Undefined | Op::Zero);
    if expr.op != Op::Construct
        || !matches!(module.types.get(expr.ty), Type::Struct { .. })
        || expr.args.iter().filter(|part| is_zero(part)).count() < MIN_ZEROS
    {
        return;
    }
    let whole = function.temporary("value", expr.ty);
    out.push(Stmt::assign(whole.clone(), Expr::zero(expr.ty), span));
    let parts = (0..).zip(std::mem::replace(expr, whole.clone()).args);
    for (position, part) in parts.filter(|(_, part)| !is_zero(part)) {
        out.push(Stmt::assign(
            module.field(whole.clone(), position),
            part,
            span,
        ));
    }
}
