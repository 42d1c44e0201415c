//! Makes one branch of two tests in a loop, where the second costs less than a branch does.

use ferroshade_syntax::ast::BinaryOp;

use crate::ir::{Block, Expr, Op, StmtKind, TypeId, each_outer_loop, replace_stmts};

pub fn join(block: &mut Block) {
    each_outer_loop(block, &mut |body| {
        replace_stmts(body, &mut |mut stmt, out| {
            if let StmtKind::If(first, [then, otherwise]) = &mut stmt.kind
                && let ([inner], []) = (then.as_mut_slice(), otherwise.as_slice())
                && let StmtKind::If(second, [both, only_first]) = &mut inner.kind
                && only_first.is_empty()
                && is_cheap(second)
            {
                let (span, tests) = (first.span, vec![first.take(), second.take()]);
                // naga makes a branch of `&&` too.
                *first = Expr::new(Op::Binary(BinaryOp::BitAnd), tests, TypeId::BOOL).at(span);
                *then = std::mem::take(both);
            }
            out.push(stmt);
        })
    });
}

/// Whether `test` only compares values that are at hand.
fn is_cheap(test: &Expr) -> bool {
    let is_leaf = |expr: &Expr| matches!(expr.op, Op::Local(_) | Op::Literal(..));
    matches!(test.op, Op::Binary(op) if op.is_comparison()) && test.args.iter().all(is_leaf)
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn two_tests_become_one() {
        check!("join", Removes("if "), |a, b, _| {
            let mut n = 0;
            for i in 0..8 {
                if i > a {
                    n += 0;
                    if i < b {
                        n += i;
                    }
                }
            }
            n
        });
    }
}
