//! Gives each value of a temporary a variable of its own, where no read can see two of them.
//!
//! Jump threading leaves such temporaries: it moves each test next to the write that decides it.

use super::sweep::Usage;
use crate::ir::{Block, Expr, Function, LocalId, Op, StmtKind, each_stmt};

/// Gives whether anything changed.
pub fn separate(function: &mut Function, usage: &[Usage]) -> bool {
    let is_candidate = |(position, usage): (usize, &Usage)| {
        let local = &function.locals[position];
        position >= function.params && !local.is_named && local.ty.is_scalar() && usage.writes > 1
    };
    let is_separable: Vec<bool> = usage.iter().enumerate().map(is_candidate).collect();
    if !is_separable.contains(&true) {
        return false;
    }
    let mut finder = Finder {
        is_current: vec![false; is_separable.len()],
        is_separable,
    };
    finder.block(&function.body);
    if !finder.is_separable.contains(&true) {
        return false;
    }
    // In the order of the text, the write that a read sees is the latest one.
    let mut latest: Vec<Option<Op>> = vec![None; finder.is_separable.len()];
    let mut body = std::mem::take(&mut function.body);
    rename(&mut body, function, &finder.is_separable, &mut latest);
    function.body = body;
    true
}

struct Finder {
    is_separable: Vec<bool>,
    /// Whether one write, in this block or one around it, is sure to be the last.
    is_current: Vec<bool>,
}

impl Finder {
    fn block(&mut self, block: &Block) {
        let mut written: Vec<LocalId> = Vec::new();
        for stmt in block {
            let (target, reads) = match &stmt.kind {
                StmtKind::Assign(
                    [
                        Expr {
                            op: Op::Local(local),
                            ..
                        },
                        _,
                    ],
                ) => (Some(*local), &stmt.exprs()[1..]),
                _ => (None, stmt.exprs()),
            };
            reads
                .iter()
                .for_each(|expr| expr.each(&mut |part| self.read(part)));
            if let StmtKind::Loop(body, _) = &stmt.kind {
                each_stmt(body, &mut |stmt| {
                    stmt.each_write(&mut |local| self.is_current[local as usize] = false)
                });
            }
            stmt.blocks().iter().for_each(|inner| self.block(inner));
            if let Some(local) = target {
                self.is_current[local as usize] = true;
                written.push(local);
            }
        }
        for local in written {
            self.is_current[local as usize] = false;
        }
    }

    fn read(&mut self, expr: &Expr) {
        match expr.op {
            Op::Local(local) => {
                self.is_separable[local as usize] &= self.is_current[local as usize]
            }
            Op::Address(_) if let Some(local) = expr.args[0].root_local() => {
                self.is_separable[local as usize] = false
            }
            _ => {}
        }
    }
}

fn rename(
    block: &mut Block,
    function: &mut Function,
    is_separable: &[bool],
    latest: &mut [Option<Op>],
) {
    for stmt in block {
        let target = match &stmt.kind {
            StmtKind::Assign(
                [
                    Expr {
                        op: Op::Local(local),
                        ..
                    },
                    _,
                ],
            ) if is_separable[*local as usize] => Some(*local as usize),
            _ => None,
        };
        for expr in &mut stmt.exprs_mut()[usize::from(target.is_some())..] {
            expr.rewrite(&mut |part| {
                if let Op::Local(local) = part.op
                    && let Some(own) = latest[local as usize]
                {
                    part.op = own;
                }
            });
        }
        if let Some(local) = target {
            let own = Op::Local(function.locals.len() as LocalId);
            function.locals.push(function.locals[local].clone());
            (stmt.exprs_mut()[0].op, latest[local]) = (own, Some(own));
        }
        for inner in stmt.blocks_mut() {
            rename(inner, function, is_separable, latest);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn each_value_gets_a_variable() {
        check!("separate", Adds("var holds"), |a, b, _| {
            #[inline(never)]
            fn half(n: u32) -> Option<u32> {
                n.is_multiple_of(2).then_some(n / 2)
            }
            if let Some(p) = half(a)
                && p % 2 == 1
                && let Some(q) = half(b)
                && q > p
            {
                return q - p;
            }
            a % 5
        });
    }
}
