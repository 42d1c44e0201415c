//! Structs that end in an array, seen through a reference that makes the array a slice.
//!
//! Such a reference is lowered like one to a struct in a buffer, which ends in a run-time array. Once
//! its place is known, so is the length.

use crate::ir::{Builtin, Expr, Function, Module, Op, replace_stmts};

/// Gives each field the type that it has in its place, and each array of fixed size its length.
pub fn measure(module: &Module, function: &mut Function) {
    let mut measure = |expr: &mut Expr| match expr.op {
        Op::Field(position) => expr.ty = module.types.part(expr.args[0].ty, position),
        Op::Builtin(Builtin::ArrayLength) => {
            let array = expr.args[0].args.first();
            if let Some(length) = array.and_then(|array| module.types.count(array.ty)) {
                *expr = Expr::word(length);
            }
        }
        _ => {}
    };
    replace_stmts(&mut function.body, &mut |mut stmt, out| {
        (stmt.exprs_mut().iter_mut()).for_each(|expr| expr.rewrite(&mut measure));
        out.push(stmt);
    });
}
