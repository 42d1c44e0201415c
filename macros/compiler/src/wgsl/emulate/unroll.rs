//! Writes out short loops over narrow integers. Each then has a known place in its word, and the
//! word is loaded once.

use ferroshade_syntax::ast::BinaryOp::{Add, Ge};

use crate::ir::{self, Block, Expr, Module, Op, Space, Stmt, StmtKind};

const MAX_ROUNDS: u32 = 16;
/// Of all the rounds together.
const MAX_OPERATIONS: u32 = 1024;

/// Gives whether anything changed.
pub(super) fn unroll(module: &Module, block: &mut Block) -> bool {
    let mut changed = false;
    for position in 0..block.len() {
        let (before, [stmt, ..]) = block.split_at_mut(position) else {
            break;
        };
        for inner in stmt.blocks_mut() {
            changed |= unroll(module, inner);
        }
        if let StmtKind::Block(label, whole) = &mut stmt.kind
            && let [only] = whole.as_slice()
            && let StmtKind::Loop(body, _) = &only.kind
            && let Some(count) = rounds(before, *label, body)
            && gains(module, body, count)
        {
            *whole = (0..count).flat_map(|_| body.clone()).collect();
            changed = true;
        }
    }
    changed
}

/// How often a loop runs at most, if it counts up between constants and then leaves `exit`.
fn rounds(before: &[Stmt], exit: ir::Label, body: &[Stmt]) -> Option<u32> {
    let [first, middle @ .., last] = body else {
        return None;
    };
    let (StmtKind::If(test, [then, otherwise]), StmtKind::Assign([counter, next])) =
        (&first.kind, &last.kind)
    else {
        return None;
    };
    let Op::Local(local) = counter.op else {
        return None;
    };
    let operand = |expr: &Expr, op| match expr.args.as_slice() {
        [left, right] if expr.op == Op::Binary(op) && left == counter => right.as_word(),
        _ => None,
    };
    let leaves = matches!(then[..], [Stmt { kind: StmtKind::Break(label), .. }] if label == exit);
    if !leaves || !otherwise.is_empty() || middle.iter().any(|stmt| stmt.writes(local)) {
        return None;
    }
    let StmtKind::Assign([place, start]) = &before.iter().rfind(|stmt| stmt.writes(local))?.kind
    else {
        return None;
    };
    let [start, end, step] = [start.as_word()?, operand(test, Ge)?, operand(next, Add)?];
    // Numbers as small as these mean the same in every type, and the counter cannot wrap.
    let is_small = [start, end, step].iter().all(|&number| number <= 64);
    (place == counter && is_small && step > 0).then(|| end.saturating_sub(start).div_ceil(step))
}

/// Whether `body` is small, and takes narrow integers from an array that is no constant table.
fn gains(module: &Module, body: &[Stmt], count: u32) -> bool {
    let (mut size, mut indexes, mut calls) = (0, false, false);
    ir::each_expr(body, &mut |expr| {
        size += 1;
        calls |= matches!(expr.op, Op::Call(_) | Op::Invoke(_));
        indexes |= expr.op == Op::Index
            && module.types.contents(expr.ty).narrow
            && !matches!(expr.root().op, Op::Global(id) if matches!(module.global(id).space, Space::Constant(_)));
    });
    let loops = ir::any_stmt(body, &mut |stmt| matches!(stmt.kind, StmtKind::Loop(..)));
    indexes && !calls && !loops && count <= MAX_ROUNDS && count * size <= MAX_OPERATIONS
}

/// Moves the loads of a read-only buffer in straight code up to the first, so that a driver can overlap them.
pub(super) fn gather_loads(module: &Module, block: &mut Block) {
    let mut gathered: Option<(Op, usize)> = None;
    for position in 0..block.len() {
        for inner in block[position].blocks_mut() {
            gather_loads(module, inner);
        }
        let (place, load) = match &block[position].kind {
            StmtKind::Assign([place, value]) => (place, value),
            StmtKind::Evaluate(_) => continue,
            _ => {
                gathered = None;
                continue;
            }
        };
        let is_fixed = |id| matches!(module.global(id).space, Space::Storage { writable: false });
        let may_change = load.any(&mut |part| match part.op {
            Op::Global(id) => !is_fixed(id),
            op => matches!(op, Op::Call(_)),
        });
        let (Op::Local(variable), buffer @ Op::Global(_), false) =
            (place.op, load.root().op, may_change)
        else {
            continue;
        };
        let is_apart = |stmt: &Stmt| {
            !stmt.exprs().iter().any(|expr| expr.mentions(variable))
                && !load.any(&mut |part| matches!(part.op, Op::Local(id) if stmt.writes(id)))
        };
        let start = match gathered {
            Some((known, end)) if known == buffer && block[end..position].iter().all(is_apart) => {
                end
            }
            _ => position,
        };
        block[start..=position].rotate_right(1);
        gathered = Some((buffer, start + 1));
    }
}
