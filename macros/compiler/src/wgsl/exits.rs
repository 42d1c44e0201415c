//! Keeps long runs of early exits shallow for the driver.
//!
//! Mesa puts all that follows a `return` or `break` under a condition, so each exit in a row costs
//! a level of nesting, and past about 80 levels lavapipe silently computes wrong values. Exits are
//! therefore taken in groups: within one they only leave the group, and one test after it goes on.

use ferroshade_syntax::ast::Span;

use crate::ir::{Block, Expr, Function, Label, Stmt, StmtKind, TypeId, any_stmt, replace_stmts};

/// A block with more exiting statements than this is divided.
const MAX_EXITS: usize = 24;
const EXITS_IN_GROUP: usize = 16;

/// Where a jump leads: the end of a block, or with `None` the end of the function.
type Target = Option<Label>;

/// The places outside `block` that it jumps to.
pub fn targets(block: &[Stmt]) -> Vec<Target> {
    let (mut inside, mut targets) = (Vec::new(), Vec::new());
    any_stmt(block, &mut |stmt| {
        let target = match stmt.kind {
            StmtKind::Break(label) if !inside.contains(&label) => Some(Some(label)),
            StmtKind::Return(_) => Some(None),
            StmtKind::Block(label, _) => {
                inside.push(label);
                None
            }
            _ => None,
        };
        targets.extend(target.filter(|target| !targets.contains(target)));
        false
    });
    targets
}

fn exits(stmt: &Stmt) -> bool {
    !stmt.blocks().is_empty() && !targets(std::slice::from_ref(stmt)).is_empty()
}

/// `block`, in groups if it has many exits. Its last statement stays the last, since the jumps in
/// that may rely on it.
pub fn divide(function: &mut Function, mut block: Block) -> Block {
    let last = block.pop();
    while block.len() > MAX_EXITS && block.iter().filter(|stmt| exits(stmt)).count() > MAX_EXITS {
        let (mut divided, mut group, mut count) = (Vec::new(), Vec::new(), 0);
        for stmt in block {
            count += usize::from(exits(&stmt));
            group.push(stmt);
            if count == EXITS_IN_GROUP {
                divided.extend(gather(function, std::mem::take(&mut group), &[]));
                count = 0;
            }
        }
        divided.extend(group);
        block = divided;
        // With as many targets as exits, another round would gain nothing.
        if targets(&block).len() >= EXITS_IN_GROUP / 2 {
            break;
        }
    }
    block.extend(last);
    block
}

/// Code that does what `group` does, with one jump for each of its targets, all at the end.
/// Reaching that end leaves the blocks in `tail`, which takes no jump.
pub fn gather(function: &mut Function, mut group: Block, tail: &[Label]) -> Block {
    let span = group.first().map_or(Span::NONE, |first| first.span);
    let (end, output) = (function.label(), function.output);
    let flags: Vec<(Target, Expr)> = targets(&group)
        .into_iter()
        .filter(|target| !is_near(target, tail))
        .map(|target| (target, function.temporary("done", TypeId::BOOL)))
        .collect();
    let has_result = output != TypeId::UNIT && flags.iter().any(|flag| flag.0.is_none());
    let result = match has_result {
        true => function.temporary("result", output),
        false => Expr::UNIT,
    };
    replace_stmts(&mut group, &mut |stmt, out| {
        let target = match stmt.kind {
            StmtKind::Break(label) if tail.contains(&label) => {
                let kind = StmtKind::Break(end);
                return out.push(Stmt { kind, ..stmt });
            }
            StmtKind::Break(label) => Some(label),
            StmtKind::Return(_) => None,
            _ => return out.push(stmt),
        };
        let Some((_, flag)) = flags.iter().find(|flag| flag.0 == target) else {
            return out.push(stmt);
        };
        let span = stmt.span;
        if let StmtKind::Return(value) = stmt.kind
            && has_result
        {
            out.push(Stmt::assign(result.clone(), value, span));
        }
        out.push(Stmt::assign(flag.clone(), Expr::boolean(true), span));
        let kind = StmtKind::Break(end);
        out.push(Stmt { kind, span });
    });

    let lower = |(_, flag): &(Target, Expr)| Stmt::assign(flag.clone(), Expr::boolean(false), span);
    let mut out: Block = flags.iter().map(lower).collect();
    let kind = StmtKind::Block(end, group);
    out.push(Stmt { kind, span });
    for (target, flag) in flags {
        let kind = target.map_or_else(|| StmtKind::Return(result.clone()), StmtKind::Break);
        out.push(Stmt::branch(
            flag,
            vec![Stmt { kind, span }],
            Vec::new(),
            span,
        ));
    }
    out
}

/// Whether `stmt` jumps anywhere but to the end of one of the blocks in `tail`.
pub fn jumps_past(stmt: &Stmt, tail: &[Label]) -> bool {
    let targets = targets(std::slice::from_ref(stmt));
    !targets.iter().all(|target| is_near(target, tail))
}

fn is_near(target: &Target, tail: &[Label]) -> bool {
    target.is_some_and(|label| tail.contains(&label))
}
