//! Moves the step of an iterator's counter to the end of its loop, which makes that a `for` loop.

use ferroshade_syntax::ast::BinaryOp;

use super::sweep::Usage;
use crate::ir::{
    Block, Label, LocalId, Op, Stmt, StmtKind, any_stmt, breaks_to, each_expr, rename_local,
};

/// Gives whether anything changed.
pub fn sink_steps(block: &mut Block, usage: &[Usage]) -> bool {
    let mut changed = false;
    for position in 0..block.len() {
        let (before, [stmt, ..]) = block.split_at_mut(position) else {
            break;
        };
        for inner in stmt.blocks_mut() {
            changed |= sink_steps(inner, usage);
        }
        if let Some(body) = loop_body(stmt) {
            let first = before
                .iter()
                .rposition(|stmt| !matches!(stmt.kind, StmtKind::Assign(_)));
            changed |= arrange(
                &mut before[first.map_or(0, |other| other + 1)..],
                body,
                usage,
            );
        }
    }
    changed
}

/// Works on the counters that `starts`, the assignments just before the loop, set. If nothing
/// outside the loop reads a counter, it does not matter that a `break` now skips its step.
fn arrange(starts: &mut [Stmt], body: &mut Block, usage: &[Usage]) -> bool {
    let is_counter = |&local: &LocalId| {
        let usage = usage[local as usize];
        usage.writes == 2 && mentions(body, local) == usage.reads + 1
    };
    let target = |stmt: &Stmt| {
        if let Op::Local(local) = stmt.exprs()[0].op {
            Some(local)
        } else {
            None
        }
    };
    let mut counters: Vec<LocalId> = starts
        .iter()
        .filter_map(target)
        .filter(is_counter)
        .collect();
    // The one that the loop tests is stepped last, and so goes into the header.
    let mut test = None;
    any_stmt(body, &mut |stmt| {
        test = matches!(stmt.kind, StmtKind::If(..)).then(|| stmt.exprs()[0].clone());
        test.is_some()
    });
    counters.sort_by_key(|&counter| !test.as_ref().is_some_and(|test| test.mentions(counter)));
    let mut changed = false;
    for &counter in &counters {
        changed |= sink(body, counter);
    }
    let Some(main) = body
        .last()
        .and_then(stepped)
        .filter(|main| counters.contains(main))
    else {
        return changed;
    };
    let start = |counter| {
        starts
            .iter()
            .rfind(|stmt| target(stmt) == Some(counter))
            .and_then(|stmt| stmt.exprs()[1].bits())
    };
    // `enumerate` and `zip` count in step with their source.
    while let [.., other, last] = body.as_slice()
        && let Some(twin) = stepped(other).filter(|twin| {
            counters.contains(twin) && start(main).is_some() && start(*twin) == start(main)
        })
        && let (step, same) = (&last.exprs()[1], &other.exprs()[1])
        && (step.op, &step.args[1]) == (same.op, &same.args[1])
    {
        body.remove(body.len() - 2);
        rename_local(body, twin, main);
        changed = true;
    }
    if start(main).is_some()
        && let Some(position) = starts.iter().rposition(|stmt| target(stmt) == Some(main))
    {
        starts[position..].rotate_left(1);
    }
    changed
}

/// The body of the loop that `stmt` is, or starts with.
fn loop_body(stmt: &mut Stmt) -> Option<&mut Block> {
    match &mut stmt.kind {
        StmtKind::Loop(body, _) => Some(body),
        StmtKind::Block(_, inner) => loop_body(inner.first_mut()?),
        _ => None,
    }
}

/// The variable that `stmt` steps by a constant, if it does.
pub fn stepped(stmt: &Stmt) -> Option<LocalId> {
    let StmtKind::Assign([counter, next]) = &stmt.kind else {
        return None;
    };
    let is_step = matches!(next.op, Op::Binary(BinaryOp::Add | BinaryOp::Sub))
        && next.args[0] == *counter
        && next.args[1].bits().is_some();
    if let (Op::Local(local), true) = (counter.op, is_step) {
        Some(local)
    } else {
        None
    }
}

fn mentions(block: &[Stmt], local: LocalId) -> u32 {
    let mut count = 0;
    each_expr(block, &mut |expr| {
        count += u32::from(expr.op == Op::Local(local))
    });
    count
}

fn sink(body: &mut Block, counter: LocalId) -> bool {
    let steps = body
        .iter()
        .rev()
        .take_while(|stmt| stepped(stmt).is_some())
        .count();
    let mut last = body.split_off(body.len() - steps);
    // After a `continue`, WGSL can run only one step.
    let step = take_step(body, counter, &mut Vec::new(), last.is_empty());
    let changed = step.is_some();
    body.extend(step);
    body.append(&mut last);
    changed
}

/// Takes the step out of `block` if every round that goes on to the next passes it, and nothing
/// after it reads the counter. `ends` are the blocks whose end is the end of a round.
fn take_step(
    block: &mut Block,
    counter: LocalId,
    ends: &mut Vec<Label>,
    may_continue: bool,
) -> Option<Stmt> {
    let position = block.iter().position(|stmt| stmt.writes(counter))?;
    let is_skipped = ends
        .iter()
        .any(|&label| breaks_to(&block[..position], label));
    if is_skipped || mentions(&block[position + 1..], counter) > 0 {
        return None;
    }
    let is_last = position + 1 == block.len();
    let continues = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Block(..)) && !may_continue;
    if block[position..].iter().any(continues) {
        return None;
    }
    match &mut block[position].kind {
        StmtKind::Block(label, inner) if is_last => {
            ends.push(*label);
            take_step(inner, counter, ends, may_continue)
        }
        _ => (stepped(&block[position]) == Some(counter)).then(|| block.remove(position)),
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn counters_in_step_become_one() {
        check!("counters", Removes("+ 1u32"), |a, _, data| {
            let mut sum = a;
            for (i, item) in data.iter().enumerate() {
                sum += i as u32 * item;
            }
            sum
        });
    }
}
