//! Puts the value of a temporary that is used once into the statement that uses it.

use super::sweep::Usage;
use crate::ir::{Block, Expr, Function, Local, LocalId, Module, Op, Stmt, StmtKind, falls_through};

/// How many statements a value may be moved past.
const REACH: usize = 24;

/// Gives whether anything has become constant.
pub fn forward(module: &Module, function: &mut Function, usage: &[Usage]) -> bool {
    let mut forwarder = Forwarder {
        module,
        locals: &mut function.locals,
        params: function.params,
        usage,
        uncovered: false,
        coalesced: Vec::new(),
    };
    forwarder.block(&mut function.body);
    forwarder.uncovered
}

struct Forwarder<'m> {
    module: &'m Module,
    locals: &'m mut [Local],
    params: usize,
    usage: &'m [Usage],
    uncovered: bool,
    /// The variables that have more writes now than were counted.
    coalesced: Vec<Op>,
}

impl Forwarder<'_> {
    fn block(&mut self, block: &mut Block) {
        // The statements that follow the current one, the nearest last.
        let mut later: Block = Vec::with_capacity(block.len());
        while let Some(mut stmt) = block.pop() {
            for inner in stmt.blocks_mut() {
                self.block(inner);
            }
            while later
                .last()
                .is_some_and(|next| self.coalesce(&mut stmt, next))
            {
                later.pop();
            }
            if !self.try_move(&mut stmt, &mut later) {
                later.push(stmt);
            }
        }
        later.reverse();
        *block = later;
    }

    /// Where each branch of `stmt` ends by setting a temporary that `next` only copies, sets the
    /// copy instead.
    fn coalesce(&mut self, stmt: &mut Stmt, next: &Stmt) -> bool {
        fn last_writes<'s>(
            stmt: &'s mut Stmt,
            (temporary, copy): (Op, LocalId),
            found: &mut Vec<&'s mut Expr>,
        ) -> bool {
            match &mut stmt.kind {
                StmtKind::Assign([place, _]) if place.op == temporary => {
                    found.push(place);
                    true
                }
                StmtKind::If(_, arms) => arms.iter_mut().all(|arm| {
                    // The other parts of a value that was split are set after this one.
                    let is_apart = |stmt: &&mut Stmt| {
                        matches!(&stmt.kind, StmtKind::Assign([place, value])
                            if place.op != temporary && !place.mentions(copy) && !value.mentions(copy))
                    };
                    !falls_through(arm)
                        || arm
                            .iter_mut()
                            .rfind(|stmt| !is_apart(stmt))
                            .is_some_and(|last| last_writes(last, (temporary, copy), found))
                }),
                _ => false,
            }
        }
        let (StmtKind::If(..), StmtKind::Assign([copy, source])) = (&stmt.kind, &next.kind) else {
            return false;
        };
        let (Op::Local(target), Op::Local(local)) = (copy.op, source.op) else {
            return false;
        };
        let (usage, mut places) = (self.usage[local as usize], Vec::new());
        let is_sole = usage.reads == 1
            && !self.coalesced.contains(&source.op)
            && !self.locals[local as usize].is_reference;
        if !is_sole
            || !last_writes(stmt, (source.op, target), &mut places)
            || places.len() as u32 != usage.writes
        {
            return false;
        }
        places.into_iter().for_each(|place| place.op = copy.op);
        self.coalesced.push(copy.op);
        self.uncovered = true;
        true
    }

    fn try_move(&mut self, stmt: &mut Stmt, later: &mut [Stmt]) -> bool {
        let StmtKind::Assign(
            [
                Expr {
                    op: Op::Local(local),
                    ..
                },
                value,
            ],
        ) = &mut stmt.kind
        else {
            return false;
        };
        let (local, usage) = (*local, self.usage[*local as usize]);
        if usage.reads != 1
            || usage.writes != 1
            || (local as usize) < self.params
            || value.mentions(local)
            || self.coalesced.contains(&Op::Local(local))
        {
            return false;
        }
        let is_copied_at_once = later.last().is_some_and(|next| match &next.kind {
            StmtKind::Assign([place, source]) => {
                source.op == Op::Local(local) && matches!(place.op, Op::Local(_))
            }
            StmtKind::Return(result) => result.op == Op::Local(local),
            _ => false,
        });
        if self.locals[local as usize].is_named || value.has_effect() && !is_copied_at_once {
            return false;
        }
        for next in later.iter_mut().rev().take(REACH) {
            if next.exprs().iter().any(|expr| expr.mentions(local)) {
                self.insert(next, local, value);
                return true;
            }
            if !next.blocks().is_empty() || !next.falls_through() || self.disturbs(next, value) {
                break;
            }
        }
        false
    }

    fn insert(&mut self, stmt: &mut Stmt, local: LocalId, value: &mut Expr) {
        let mut is_inserted = false;
        for expr in stmt.exprs_mut() {
            expr.rewrite(&mut |expr| match expr.op {
                Op::Local(id) if id == local => {
                    *expr = if value.span.is_none() {
                        value.take().at(expr.span)
                    } else {
                        value.take()
                    };
                    is_inserted = true;
                }
                Op::Field(_) | Op::Not | Op::Construct
                    if is_inserted
                        && matches!(
                            expr.args.first().map(|arg| arg.op),
                            Some(Op::Construct | Op::Binary(_) | Op::Not | Op::Field(_))
                        ) =>
                {
                    let before = expr.op;
                    self.module.fold(expr);
                    self.uncovered |= expr.op != before;
                }
                _ => {}
            });
        }
    }

    /// Whether `stmt` may change what `value` reads.
    fn disturbs(&self, stmt: &Stmt, value: &Expr) -> bool {
        let mut disturbs = false;
        stmt.each_write(&mut |local| disturbs |= value.mentions(local));
        let writes_memory = stmt.effect().is_some()
            || matches!(&stmt.kind, StmtKind::Assign([place, _]) if place.root_local().is_none());
        let reads_memory = &mut |expr: &Expr| match expr.op {
            Op::Global(id) => self.module.global(id).space.is_writable(),
            op => matches!(op, Op::Call(_)),
        };
        disturbs || writes_memory && value.any(reads_memory)
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_temporary_moves_into_its_one_use() {
        check!("forward", Removes("twice_result"), |a, b, _| {
            fn twice(n: u32) -> u32 {
                2 * n
            }
            twice(a) + b
        });
    }

    #[test]
    fn a_value_stays_ahead_of_a_change() {
        check!("forward", Avoids("return n"), |a, b, _| {
            let mut n = a + b;
            let old = core::mem::replace(&mut n, 1);
            old * 3 + n
        });
    }
}
