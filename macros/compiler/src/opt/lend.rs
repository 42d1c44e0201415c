//! Lends calls a copy of a variable that they only read.
//!
//! WGSL takes any call that is given a pointer to write through it. So a variable stops being uniform
//! when only some invocations make such a call. A copy may cost time, so this is for shaders that
//! would be refused otherwise.

use crate::ir::{self, Expr, Function, Mutability, Op, Stmt};

/// Gives whether it changed anything.
pub fn lend_copies(function: &mut Function) -> bool {
    let (mut body, locals) = (std::mem::take(&mut function.body), function.locals.len());
    ir::replace_stmts(&mut body, &mut |mut stmt, out| {
        let span = stmt.span;
        let mut lend = |expr: &mut Expr| {
            if expr.op == Op::Address(Mutability::Shared)
                && let Some(local) = expr.args[0].root_local()
                && !function.locals[local as usize].is_reference
            {
                let variable = expr.args[0].root_mut();
                let copy = function.temporary("lent", variable.ty);
                out.push(Stmt::assign(
                    copy.clone(),
                    std::mem::replace(variable, copy),
                    span,
                ));
            }
        };
        stmt.exprs_mut()
            .iter_mut()
            .for_each(|expr| expr.rewrite(&mut lend));
        out.push(stmt);
    });
    function.body = body;
    function.locals.len() > locals
}
