//! Jump threading: where each way out of a statement has just set the tag that the next one tests,
//! the branches of the test move to those ways out.

use crate::ir::{
    Block, Expr, Label, LocalId, Module, Op, Stmt, StmtKind, breaks_to, falls_through,
};

/// Whether `block` is short enough to be repeated.
pub fn is_small(block: &[Stmt]) -> bool {
    block.len() <= 4
        && block
            .iter()
            .all(|stmt| stmt.blocks().is_empty() && stmt.effect().is_none())
}

/// Moves `next` into `stmt` if that resolves its test, and gives whether it did.
pub fn thread(module: &Module, stmt: &mut Stmt, next: &Stmt) -> bool {
    let (StmtKind::If(..) | StmtKind::Block(..), StmtKind::If(condition, arms)) =
        (&stmt.kind, &next.kind)
    else {
        return false;
    };
    let Some(tag) = tested_variable(condition).filter(|&tag| stmt.writes(tag)) else {
        return false;
    };
    let outcome = |value: Option<&Expr>| {
        let mut decided = condition.clone();
        let value = value?;
        decided.rewrite(&mut |expr| {
            if expr.op == Op::Local(tag) {
                *expr = value.clone()
            } else {
                module.fold(expr)
            }
        });
        decided.bits().map(|bits| usize::from(bits == 0))
    };
    let (mut uses, mut known) = ([0, 0], 0);
    let mut count = |before: &mut Block, at: usize| match outcome(last_value(&before[..at], tag)) {
        Some(arm) => (uses[arm], known) = (uses[arm] + 1, known + 1),
        None => uses = uses.map(|count| count + 1),
    };
    let is_possible = Exits {
        tag,
        labels: Vec::new(),
        visit: &mut count,
    }
    .statement(stmt, true);
    let is_cheap = |arm: &Block| arm.is_empty() || is_small(arm) && !falls_through(arm);
    let fits = |arm: usize| uses[arm] <= 1 || is_cheap(&arms[arm]) && uses[arm] <= 8;
    if !is_possible || known == 0 || !fits(0) || !fits(1) {
        return false;
    }
    let mut insert = |before: &mut Block, at: usize| {
        let moved = outcome(last_value(&before[..at], tag))
            .map_or_else(|| vec![next.clone()], |arm| arms[arm].clone());
        if !falls_through(&moved) {
            before.truncate(at);
        }
        before.splice(at..at, moved);
    };
    Exits {
        tag,
        labels: Vec::new(),
        visit: &mut insert,
    }
    .statement(stmt, true)
}

/// The one variable that `condition` depends on.
fn tested_variable(condition: &Expr) -> Option<LocalId> {
    let mut found = None;
    let is_foreign = condition.any(&mut |expr| match expr.op {
        Op::Local(local) => *found.get_or_insert(local) != local,
        op => !matches!(op, Op::Literal(..) | Op::Binary(_) | Op::Not | Op::Convert),
    });
    found.filter(|_| !is_foreign)
}

/// The literal that `block` leaves in `tag`, if that is plain to see.
fn last_value(block: &[Stmt], tag: LocalId) -> Option<&Expr> {
    match &block.iter().rfind(|stmt| stmt.writes(tag))?.kind {
        StmtKind::Assign([_, value]) if value.bits().is_some() => Some(value),
        _ => None,
    }
}

/// Finds the ways out of a statement, each as a block and a position in it.
struct Exits<'v> {
    tag: LocalId,
    /// The blocks whose ends are the end of the statement.
    labels: Vec<Label>,
    visit: &'v mut dyn FnMut(&mut Block, usize),
}

impl Exits<'_> {
    /// Gives `false` if a way out is within a loop, where code must not be moved to.
    fn statement(&mut self, stmt: &mut Stmt, is_last: bool) -> bool {
        match &mut stmt.kind {
            StmtKind::Loop(body, _) => {
                return !self.labels.iter().any(|&label| breaks_to(body, label));
            }
            StmtKind::Block(label, _) if is_last => self.labels.push(*label),
            _ => {}
        }
        stmt.blocks_mut()
            .iter_mut()
            .all(|block| self.block(block, is_last))
    }

    fn block(&mut self, block: &mut Block, is_last: bool) -> bool {
        // Dead code behind a jump would hide that it is a way out.
        let is_jump = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Break(_));
        if let Some(jump) = block.iter().position(is_jump) {
            block.truncate(jump + 1);
        }
        let jumps_out = matches!(block.last(), Some(Stmt { kind: StmtKind::Break(label), .. }) if self.labels.contains(label));
        let end = block.len() - usize::from(jumps_out);
        let is_exit = (is_last || jumps_out) && falls_through(&block[..end]);
        let goes_deeper = is_exit
            && block[..end]
                .last()
                .is_some_and(|last| !last.blocks().is_empty() && last.writes(self.tag));
        for (position, stmt) in block[..end].iter_mut().enumerate() {
            if !self.statement(stmt, goes_deeper && position + 1 == end) {
                return false;
            }
        }
        if is_exit && !goes_deeper {
            (self.visit)(block, end);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_test_moves_to_where_its_tag_is_set() {
        check!("flow", Removes("== 1u32"), |a, b, _| {
            match a.checked_sub(b) {
                Some(gap) => gap * 2,
                None => b,
            }
        });
    }
}
