//! Forms that FXC gets right, and that cost other compilers nothing.
//!
//! FXC is the compiler that DirectX 12 uses where DXC is not installed. `ui-tests/directx` runs it.

mod orderings;
mod stores;

use ferroshade_syntax::ast::BinaryOp;

use super::Bodies;
use crate::ir::{self, Builtin, Expr, FunctionId, Module, Op, TypeId};

/// `exported` are the functions that WGSL of the user's may call.
pub fn adapt(module: &mut Module, bodies: &mut Bodies, exported: &[FunctionId]) {
    stores::adapt(module, bodies, exported);
    let origins = orderings::Origins::of(module, bodies, exported);
    for (id, function) in bodies {
        ir::replace_stmts(&mut function.body, &mut |mut stmt, out| {
            for expr in stmt.exprs_mut() {
                expr.rewrite(&mut |expr| {
                    origins.separate(module, *id, expr);
                    hide_float_bits(module, expr);
                });
            }
            out.push(stmt);
        });
    }
}

/// Makes the integer `expr` into `expr ^ 0`, which every optimiser but FXC's sees through.
fn hide(expr: &mut Expr) {
    let (ty, span) = (expr.ty, expr.span);
    let args = vec![expr.take(), Expr::zero(ty)];
    *expr = Expr::new(Op::Binary(BinaryOp::BitXor), args, ty).at(span);
}

/// FXC moves the `-` or `abs` of a float into the integer instruction that takes its bits, and then
/// stops with an internal error.
fn hide_float_bits(module: &Module, expr: &mut Expr) {
    if matches!(expr.op, Op::Builtin(Builtin::Bitcast))
        && module.types.scalar(expr.args[0].ty) == TypeId::F32
        && !module.types.scalar(expr.ty).is_float()
    {
        hide(expr);
    }
}
