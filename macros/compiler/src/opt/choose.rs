//! Turns a choice between two cheap values in a loop into `select`, as in `fold` into an `Option`.
//!
//! It runs last, since the other passes see through a branch but not through a `select`.

use ferroshade_syntax::ast::BinaryOp;

use crate::ir::{Block, Builtin, Expr, Module, Op, Stmt, StmtKind, each_outer_loop, replace_stmts};

pub fn choose(module: &Module, block: &mut Block) {
    each_outer_loop(block, &mut |body| {
        replace_stmts(body, &mut |stmt, out| match without_branch(module, &stmt) {
            Some(straight) => out.extend(straight),
            None => out.push(stmt),
        })
    });
}

/// The same as `stmt`, if its arms set one variable to cheap values, after at most one constant
/// that both set alike.
fn without_branch(module: &Module, stmt: &Stmt) -> Option<Block> {
    let StmtKind::If(condition, [then, otherwise]) = &stmt.kind else {
        return None;
    };
    let (tag, a, b) = match (then.as_slice(), otherwise.as_slice()) {
        ([a], [b]) => (None, a, b),
        ([tag, a], [same, b]) if cheap_assignment(tag)? == cheap_assignment(same)? => {
            (Some(tag), a, b)
        }
        _ => return None,
    };
    let ([place, a], [other, b]) = (cheap_assignment(a)?, cheap_assignment(b)?);
    // The constant is now set after the choice, which may have to read its old value.
    let can_wait = |tag: &Stmt| {
        let [variable, value] = tag.exprs() else {
            return false;
        };
        let mut is_variable = |expr: &Expr| expr == variable;
        value.bits().is_some() && [place, a, b].iter().all(|expr| !expr.any(&mut is_variable))
    };
    if place != other || !tag.is_none_or(can_wait) {
        return None;
    }
    let args = vec![b.clone(), a.clone(), condition.clone()];
    let choice = module.builtin(Builtin::Select, args, place.ty);
    let choice = Stmt::assign(place.clone(), choice, stmt.span);
    Some([choice].into_iter().chain(tag.cloned()).collect())
}

/// The two sides of `stmt`, if it sets a scalar variable with one plain instruction at most.
fn cheap_assignment(stmt: &Stmt) -> Option<&[Expr; 2]> {
    let StmtKind::Assign(both @ [place, value]) = &stmt.kind else {
        return None;
    };
    let is_leaf = |expr: &Expr| matches!(expr.op, Op::Local(_) | Op::Literal(..));
    let is_one_step = matches!(
        value.op,
        Op::Builtin(Builtin::Min | Builtin::Max) | Op::Binary(BinaryOp::Add | BinaryOp::Sub)
    ) && value.args.iter().all(is_leaf);
    let is_scalar_variable = matches!(place.op, Op::Local(_)) && place.ty.is_scalar();
    (is_scalar_variable && (is_leaf(value) || is_one_step)).then_some(both)
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_cheap_choice_loses_its_branch() {
        check!("choose", Adds("select"), |a, b, _| {
            let mut n = a;
            for i in 0..b {
                if i & 1 == 0 { n += 3 } else { n = i }
            }
            n
        });
    }
}
