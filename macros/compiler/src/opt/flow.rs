//! Simplifies control flow, above all by turning jumps out of blocks into `if` and `else`.

use std::slice;

use ferroshade_syntax::ast::BinaryOp;

use super::thread;
use crate::ir::{
    Author, Behaviour, Block, Builtin, Expr, Function, Label, Module, Op, Stmt, StmtKind, TypeId,
    any_stmt, breaks_to, each_stmt, falls_through, replace_stmts,
};

/// More early exits than this in a row stay jumps, since each would nest the rest one deeper.
const MAX_NESTED_EXITS: usize = 6;
/// Nor is code moved into an `else` once it is this deep, or every round would add to that.
const MAX_MOVED_DEPTH: usize = 10;

/// Gives whether anything changed.
pub fn simplify(module: &Module, function: &mut Function) -> bool {
    let mut body = std::mem::take(&mut function.body);
    let is_convergent = module.has_convergent_call(&body);
    let mut flow = Flow {
        module,
        function,
        changed: false,
        is_convergent,
    };
    flow.block(&mut body, &[]);
    let changed = flow.changed;
    function.body = body;
    changed
}

struct Flow<'m> {
    module: &'m Module,
    function: &'m mut Function,
    changed: bool,
    /// Invocations meet again at the end of a block, so a jump must not be sent on past it.
    is_convergent: bool,
}

fn jump(label: Label, like: &Stmt) -> Stmt {
    Stmt {
        kind: StmtKind::Break(label),
        span: like.span,
    }
}

fn is_deeper(block: &[Stmt], depth: usize) -> bool {
    let mut inner = block.iter().flat_map(Stmt::blocks);
    inner.any(|inner| depth == 0 || is_deeper(inner, depth - 1))
}

fn breaks_to_any(block: &[Stmt], labels: &[Label]) -> bool {
    !labels.is_empty()
        && any_stmt(
            block,
            &mut |stmt| matches!(stmt.kind, StmtKind::Break(label) if labels.contains(&label)),
        )
}

/// The arm that goes on, if it is more than a further test and the other one jumps far away.
fn only_way_on(arms: &[Block; 2], is_last: bool, tail: &[Label]) -> Option<usize> {
    let leaving = arms.iter().position(|arm| !falls_through(arm))?;
    let is_plain = match (arms[leaving].as_slice(), arms[1 - leaving].as_slice()) {
        (_, []) => false,
        (
            [
                Stmt {
                    kind: StmtKind::Break(_),
                    ..
                },
            ],
            _,
        ) if leaving == 1 => true,
        (
            _,
            [
                Stmt {
                    kind: StmtKind::If(..),
                    ..
                },
            ],
        ) => false,
        _ => !is_last,
    };
    (is_plain && !breaks_to_any(&arms[leaving], tail)).then_some(1 - leaving)
}

/// Replaces each jump to `label` by `with`.
fn redirect(block: &mut Block, label: Label, with: &[Stmt]) {
    replace_stmts(block, &mut |stmt, out| match stmt.kind {
        StmtKind::Break(target) if target == label => out.extend_from_slice(with),
        _ => out.push(stmt),
    });
}

impl Flow<'_> {
    /// Reaching the end of `block` is the same as leaving any of the blocks in `tail`.
    fn block(&mut self, block: &mut Block, tail: &[Label]) {
        // The statements still to do, the next one last.
        let mut rest = std::mem::take(block);
        rest.reverse();
        while let Some(mut stmt) = rest.pop() {
            if !matches!(stmt.kind, StmtKind::Assign(_) | StmtKind::Evaluate(_)) {
                if let Some(replacement) = self.reshape(&mut stmt, &mut rest, tail) {
                    self.changed = true;
                    rest.extend(replacement.into_iter().rev());
                    continue;
                }
                let next_jump = rest.last().and_then(|next| {
                    if let StmtKind::Break(label) = next.kind {
                        Some([label])
                    } else {
                        None
                    }
                });
                let own_tail = if rest.is_empty() {
                    tail
                } else {
                    next_jump.as_ref().map_or(&[][..], |label| label)
                };
                let done = self.finish(stmt, own_tail);
                if !falls_through(&done) {
                    self.changed |= !rest.is_empty();
                    rest.clear();
                }
                block.extend(done);
            } else {
                block.push(stmt);
            }
        }
    }

    /// Changes `stmt` in view of the statements after it. What it gives is looked at afresh.
    fn reshape(&mut self, stmt: &mut Stmt, rest: &mut Block, tail: &[Label]) -> Option<Block> {
        if let Some(next) = rest.last()
            && thread::thread(self.module, stmt, next)
        {
            rest.pop();
            self.changed = true;
        }
        // The two halves of a `zip` often make the same test.
        if let StmtKind::If(condition, [then, otherwise]) = &stmt.kind
            && let Some(StmtKind::If(next, _)) = rest.last_mut().map(|next| &mut next.kind)
            && next == condition
            && otherwise.is_empty()
            && !falls_through(then)
        {
            *next = Expr::boolean(false);
        }
        let span = stmt.span;
        match &mut stmt.kind {
            StmtKind::Break(label) if tail.contains(label) => {
                rest.clear();
                Some(Vec::new())
            }
            StmtKind::If(condition, arms) if let Some(bits) = condition.bits() => {
                Some(std::mem::take(&mut arms[usize::from(bits == 0)]))
            }
            // What follows an early exit need not be in its `else`, and later passes see more if not.
            StmtKind::If(_, arms)
                if let Some(staying) = only_way_on(arms, rest.is_empty(), tail) =>
            {
                rest.extend(arms[staying].drain(..).rev());
                self.changed = true;
                None
            }
            StmtKind::If(_, arms) if !rest.is_empty() && !tail.is_empty() => {
                let leaving = arms
                    .iter()
                    .position(|arm| !falls_through(arm) && breaks_to_any(arm, tail))?;
                let exits = rest
                    .iter()
                    .filter(|stmt| breaks_to_any(slice::from_ref(stmt), tail))
                    .take(MAX_NESTED_EXITS)
                    .count();
                if exits < MAX_NESTED_EXITS && !is_deeper(rest, MAX_MOVED_DEPTH) {
                    arms[1 - leaving].extend(rest.drain(..).rev());
                    self.changed = true;
                }
                None
            }
            // A little code between a loop and the end of a function moves to the loop's own exit,
            // which spares its other exits a flag.
            StmtKind::Block(label, body)
                if !rest.is_empty()
                    && thread::is_small(rest)
                    && !self.is_convergent
                    && !falls_through(body)
                    && breaks_to_any(body, tail) =>
            {
                let mut exits = 0;
                each_stmt(body, &mut |stmt| {
                    exits += usize::from(
                        matches!(stmt.kind, StmtKind::Break(target) if target == *label),
                    )
                });
                (exits == 1).then(|| {
                    let onward = Stmt {
                        kind: StmtKind::Break(tail[0]),
                        span,
                    };
                    redirect(
                        body,
                        *label,
                        &rest.drain(..).rev().chain([onward]).collect::<Block>(),
                    );
                    std::mem::take(body)
                })
            }
            _ => None,
        }
    }

    /// Simplifies the blocks within `stmt`, and then `stmt` itself.
    fn finish(&mut self, mut stmt: Stmt, tail: &[Label]) -> Block {
        match &mut stmt.kind {
            StmtKind::If(_, arms) => {
                arms.iter_mut().for_each(|arm| self.block(arm, tail));
                return self.branch(stmt);
            }
            StmtKind::Loop(body, _) => {
                self.merge_loops(body);
                self.block(body, &[]);
            }
            StmtKind::Block(label, body) => {
                let label = *label;
                self.block(body, &[tail, &[label]].concat());
                let mut body = std::mem::take(body);
                let first = body
                    .iter()
                    .position(|inner| breaks_to(slice::from_ref(inner), label));
                if let (Some(_), Some(&outer), false) = (first, tail.last(), self.is_convergent) {
                    redirect(&mut body, label, &[jump(outer, &stmt)]);
                } else if let Some(first) = first {
                    stmt.kind = StmtKind::Block(label, body.split_off(first));
                    self.changed |= first > 0;
                    body.push(stmt);
                    return body;
                }
                self.changed = true;
                return body;
            }
            _ => {}
        }
        vec![stmt]
    }

    fn branch(&mut self, stmt: Stmt) -> Block {
        let StmtKind::If(condition, [then, otherwise]) = stmt.kind else {
            return vec![stmt];
        };
        let (module, span) = (self.module, stmt.span);
        let assignment = |arm: &Block| match arm.as_slice() {
            [
                Stmt {
                    kind: StmtKind::Assign(both),
                    ..
                },
            ] if both[1].ty == TypeId::BOOL
                && matches!(both[0].op, Op::Local(_))
                && !both[1].has_effect() =>
            {
                Some(both.clone())
            }
            _ => None,
        };
        let logic = |op, left: Expr, right| {
            let span = left.span;
            module.binary(op, left, right).at(span)
        };
        let simpler = match (assignment(&then), assignment(&otherwise)) {
            _ if then.is_empty() && otherwise.is_empty() => None,
            _ if then.is_empty() => Some(Stmt::branch(
                module.not(condition.clone()).at(condition.span),
                otherwise,
                then,
                span,
            )),
            (Some([place, a]), Some([other, b]))
                if place == other && (a.bits().is_some() || b.bits().is_some()) =>
            {
                let value = match (a.bits(), b.bits()) {
                    (_, Some(0)) => logic(BinaryOp::And, condition, a),
                    (Some(1), _) => logic(BinaryOp::Or, condition, b),
                    (Some(_), _) => logic(BinaryOp::And, module.not(condition), b),
                    _ => logic(BinaryOp::Or, module.not(condition), a),
                };
                Some(Stmt::assign(place, value, span))
            }
            _ => return vec![Stmt::branch(condition, then, otherwise, span)],
        };
        self.changed = true;
        simpler.into_iter().collect()
    }

    /// Where a loop starts with a library's loop, as in `for` over `filter`, repeating the inner
    /// one is the same as repeating the outer one.
    fn merge_loops(&mut self, body: &mut Block) {
        fn head(block: &mut Block) -> &mut Block {
            if !matches!(
                block.first(),
                Some(Stmt {
                    kind: StmtKind::Block(..),
                    ..
                })
            ) {
                return block;
            }
            head(&mut block[0].blocks_mut()[0])
        }
        if !matches!(
            head(body).first(),
            Some(Stmt {
                kind: StmtKind::Loop(_, Author::Library),
                ..
            })
        ) {
            return;
        }
        // Invocations leave the inner loop together, which a barrier after it relies on.
        if self.module.has_convergent_call(body) {
            return;
        }
        let (again, start) = (self.function.label(), head(body));
        let mut inner = start.swap_remove(0);
        *start = std::mem::take(&mut inner.blocks_mut()[0]);
        if falls_through(start) {
            start.push(jump(again, &inner));
        }
        *body = vec![Stmt {
            kind: StmtKind::Block(again, std::mem::take(body)),
            span: inner.span,
        }];
        self.changed = true;
    }
}

impl Module {
    fn has_convergent_call(&self, block: &[Stmt]) -> bool {
        any_stmt(block, &mut |stmt| {
            stmt.effect().is_some_and(|call| self.is_convergent(call))
        })
    }

    /// Whether `call` waits for other invocations or exchanges values with them.
    pub fn is_convergent(&self, call: &Expr) -> bool {
        match call.op {
            Op::Effect(builtin) => {
                builtin.facts() != Behaviour::Effect && builtin != Builtin::TextureLoad
            }
            Op::Invoke(id) => self.functions[id as usize].is_convergent,
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_jump_becomes_an_else() {
        check!("flow", Removes("break"), |a, b, _| {
            let mut n = a;
            'skip: {
                if b > 4 {
                    break 'skip;
                }
                n += 9;
            }
            n
        });
    }

    #[test]
    fn the_loop_of_a_filter_is_merged() {
        check!("flow", Removes("library loop"), |a, _, data| {
            let mut sum = 0;
            for item in data.iter().filter(|item| **item > a) {
                sum = sum * 3 + item;
            }
            sum
        });
    }
}
