//! Removes assignments to variables that nothing depends on, and counts the uses of the others.

use crate::ir::{Expr, Function, LocalId, Op, StmtKind, each_stmt, replace_stmts};

/// How one variable is used.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub reads: u32,
    /// Taking its address counts too, since that needs it to stay a variable.
    pub writes: u32,
}

pub fn sweep(function: &mut Function) -> Vec<Usage> {
    let live = live_variables(function);
    // The caller reads what a reference parameter stands for.
    let mut usage: Vec<Usage> = function
        .locals
        .iter()
        .map(|local| Usage {
            reads: u32::from(local.is_reference),
            writes: 0,
        })
        .collect();
    replace_stmts(&mut function.body, &mut |mut stmt, out| {
        if let StmtKind::Assign([place, value]) = &mut stmt.kind {
            let target = place.root_local();
            let is_idle = matches!(value.op, Op::Undefined)
                || matches!(value.op, Op::Local(_)) && value == place;
            if is_idle || target.is_some_and(|local| !live[local as usize]) {
                if !value.has_effect() {
                    return;
                }
                stmt.kind = StmtKind::Evaluate(value.take());
            } else if let Some(local) = target {
                usage[local as usize].writes += if matches!(place.op, Op::Local(_)) {
                    1
                } else {
                    2
                };
                usage[local as usize].reads = usage[local as usize].reads.wrapping_sub(1);
            }
        }
        for expr in stmt.exprs() {
            expr.each(&mut |expr| match expr.op {
                Op::Local(local) => {
                    usage[local as usize].reads = usage[local as usize].reads.wrapping_add(1)
                }
                Op::Address(_) if let Some(local) = expr.args[0].root_local() => {
                    usage[local as usize].writes += 2
                }
                _ => {}
            });
        }
        out.push(stmt);
    });
    usage
}

fn live_variables(function: &Function) -> Vec<bool> {
    let mut sources: Vec<Vec<LocalId>> = vec![Vec::new(); function.locals.len()];
    let mut pending: Vec<LocalId> = (0..function.params as u32).collect();
    let collect = |expr: &Expr, into: &mut Vec<LocalId>| {
        expr.each(&mut |expr| {
            if let Op::Local(local) = expr.op {
                into.push(local);
            }
        });
    };
    each_stmt(&function.body, &mut |stmt| match &stmt.kind {
        StmtKind::Assign([place, value]) if let Some(local) = place.root_local() => {
            if !matches!(place.op, Op::Local(_)) {
                collect(place, &mut sources[local as usize]);
            }
            collect(
                value,
                if value.has_effect() {
                    &mut pending
                } else {
                    &mut sources[local as usize]
                },
            );
        }
        _ => stmt
            .exprs()
            .iter()
            .for_each(|expr| collect(expr, &mut pending)),
    });
    let mut live = vec![false; sources.len()];
    while let Some(local) = pending.pop() {
        if !live[local as usize] {
            live[local as usize] = true;
            pending.append(&mut sources[local as usize]);
        }
    }
    live
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn what_only_feeds_itself_is_dropped() {
        check!("sweep", Removes("_idle"), |a, b, _| {
            let (mut _idle, mut sum) = (b, 0);
            for i in 0..a {
                _idle ^= i;
                sum += i;
            }
            sum
        });
    }
}
