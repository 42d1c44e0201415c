//! Replaces labelled blocks by what WGSL has: `break`, `continue`, `switch` and, at worst, flags.

use std::slice;

use ferroshade_syntax::ast::{BinaryOp, Span};

use super::exits;
use crate::ir::{
    Block, END, Expr, Function, Label, Module, Op, Stmt, StmtKind, TypeId, any_stmt, breaks_to,
};
use crate::opt::counters::stepped;

/// Each `else if` counts towards Tint's limit on nesting, so a longer chain is laid out flat.
const MAX_CHAIN: usize = 24;
/// The values that WGSL guarantees a `switch`, beside its default. Further ones go into that.
const MAX_VALUES: usize = 1022;

/// A loop or `switch` that is being built.
struct Construct {
    /// The blocks that leaving it leaves.
    exits: Vec<Label>,
    /// For a loop, the blocks whose end is the end of a round.
    rounds: Option<Vec<Label>>,
    /// The blocks that jumps within it go on to leave, by way of their flags.
    passing: Vec<Label>,
}

struct Structurer<'m> {
    module: &'m Module,
    function: &'m mut Function,
    open: Vec<Construct>,
    flags: Vec<(Label, Expr)>,
    is_convergent: bool,
    is_entry: bool,
    /// The label that stands for returning, and the variable for the result, once they are needed.
    late_return: Option<(Label, Expr)>,
}

/// `is_convergent` tells whether anything in the shader needs uniformity.
pub fn structure(module: &Module, function: &mut Function, is_convergent: bool, is_entry: bool) {
    let body = std::mem::take(&mut function.body);
    let mut body = Structurer {
        module,
        function,
        open: Vec::new(),
        flags: Vec::new(),
        is_convergent,
        is_entry,
        late_return: None,
    }
    .block(body, &[END]);
    // naga wants a `return` after a loop that is only left by one.
    if function.output != TypeId::UNIT && !returns(&body) {
        body.push(stmt(
            StmtKind::Return(Expr::zero(function.output)),
            Span::NONE,
        ));
    }
    function.body = body;
}

fn returns(block: &[Stmt]) -> bool {
    block.last().is_some_and(|last| match &last.kind {
        StmtKind::If(..) | StmtKind::Switch(..) => last
            .blocks()
            .iter()
            .all(|inner| returns(inner) && !leaves(inner)),
        kind => matches!(kind, StmtKind::Return(_)),
    })
}

/// Whether a `break` in `block` leaves the construct around it.
fn leaves(block: &[Stmt]) -> bool {
    block.iter().any(|stmt| match &stmt.kind {
        StmtKind::If(_, arms) => arms.iter().any(|arm| leaves(arm)),
        kind => matches!(kind, StmtKind::Leave),
    })
}

fn stmt(kind: StmtKind, span: Span) -> Stmt {
    Stmt { kind, span }
}

fn ends_in_jump(block: &[Stmt]) -> bool {
    block.last().is_some_and(|last| {
        matches!(
            last.kind,
            StmtKind::Leave | StmtKind::Continue | StmtKind::Return(_)
        )
    })
}

/// Whether every jump to `label` is the last thing in `block`, or leaves a loop that is.
fn only_at_end(block: &[Stmt], label: Label) -> bool {
    let Some((last, before)) = block.split_last() else {
        return true;
    };
    !breaks_to(before, label)
        && (matches!(last.kind, StmtKind::Loop(..))
            || last.blocks().iter().all(|inner| only_at_end(inner, label)))
}

/// The selector and values of a condition such as `x == 1 || x == 2`.
fn cases_of<'e>(condition: &'e Expr, values: &mut Vec<Expr>) -> Option<&'e Expr> {
    match (condition.op, condition.args.as_slice()) {
        (Op::Binary(BinaryOp::Or), [a, b]) => {
            cases_of(a, values).filter(|&a| cases_of(b, values) == Some(a))
        }
        (Op::Binary(BinaryOp::Eq), [selector, value])
            if value.bits().is_some() && matches!(value.ty, TypeId::U32 | TypeId::I32) =>
        {
            values.push(value.clone());
            Some(selector)
        }
        _ => None,
    }
}

impl Structurer<'_> {
    /// Reaching the end of `block` leaves the blocks in `tail`.
    fn block(&mut self, block: Block, tail: &[Label]) -> Block {
        let block = exits::divide(self.function, block);
        let (mut out, count) = (Vec::new(), block.len());
        for (position, next) in block.into_iter().enumerate() {
            self.statement(
                next,
                if position + 1 == count { tail } else { &[] },
                &mut out,
            );
        }
        out
    }

    fn statement(&mut self, next: Stmt, tail: &[Label], out: &mut Block) {
        let span = next.span;
        match next.kind {
            StmtKind::Return(Expr {
                ty: TypeId::UNIT, ..
            }) if tail.contains(&END) => {}
            StmtKind::Return(value) if !self.may_return() => {
                let (function, ty) = (&mut *self.function, value.ty);
                let (label, result) = self
                    .late_return
                    .get_or_insert_with(|| match ty {
                        TypeId::UNIT => (function.label(), Expr::UNIT),
                        _ => (function.label(), function.temporary("result", ty)),
                    })
                    .clone();
                out.extend((ty != TypeId::UNIT).then(|| Stmt::assign(result, value, span)));
                self.jump(label, true, span, out);
            }
            StmtKind::Break(label) if tail.contains(&label) => {}
            StmtKind::Break(label) => self.jump(label, true, span, out),
            StmtKind::If(..) => self.chain(next, tail, out),
            StmtKind::Block(label, body) => {
                let is_plain = only_at_end(&body, label);
                self.labelled(label, body, is_plain, tail, span, out)
            }
            // FXC insists on unrolling a loop that never repeats, and cannot.
            StmtKind::Loop(body, _) if !crate::ir::falls_through(&body) => {
                let label = self.function.label();
                self.once(label, body, tail, span, out)
            }
            StmtKind::Loop(body, _) => self.repeat(body, tail, span, out),
            _ => out.push(next),
        }
    }

    /// When FXC inlines a function, it can lose a `return` from within two loops or `switch`es.
    fn may_return(&self) -> bool {
        self.is_entry || self.open.len() < 2
    }

    fn jump(&mut self, label: Label, sets_flag: bool, span: Span, out: &mut Block) {
        if let Some((_, result)) = self.late_return.as_ref().filter(|late| late.0 == label)
            && self.may_return()
        {
            return out.push(stmt(StmtKind::Return(result.clone()), span));
        }
        let rounds = self
            .open
            .iter()
            .rev()
            .find_map(|construct| construct.rounds.as_ref());
        if rounds.is_some_and(|rounds| rounds.contains(&label)) {
            return out.push(stmt(StmtKind::Continue, span));
        }
        if let Some(innermost) = self.open.last_mut()
            && !innermost.exits.contains(&label)
        {
            if !innermost.passing.contains(&label) {
                innermost.passing.push(label);
            }
            if sets_flag {
                out.push(Stmt::assign(self.flag(label), Expr::boolean(true), span));
            }
        }
        out.push(stmt(StmtKind::Leave, span));
    }

    fn flag(&mut self, label: Label) -> Expr {
        if let Some(known) = self.flags.iter().find(|flag| flag.0 == label) {
            return known.1.clone();
        }
        let flag = self.function.temporary("done", TypeId::BOOL);
        self.flags.push((label, flag.clone()));
        flag
    }

    /// Builds a loop or `switch`, and then passes on the jumps that only came through it.
    fn construct(
        &mut self,
        tail: &[Label],
        rounds: Option<Vec<Label>>,
        span: Span,
        out: &mut Block,
        build: impl FnOnce(&mut Self) -> StmtKind,
    ) {
        self.open.push(Construct {
            exits: tail.to_vec(),
            rounds,
            passing: Vec::new(),
        });
        out.push(stmt(build(self), span));
        for label in self
            .open
            .pop()
            .into_iter()
            .flat_map(|construct| construct.passing)
        {
            let mut onward = Vec::new();
            self.jump(label, false, span, &mut onward);
            out.push(Stmt::branch(self.flag(label), onward, Vec::new(), span));
        }
    }

    /// Runs `build`, and lowers the flags of `labels` before what it adds.
    fn with_flags(
        &mut self,
        labels: &[Label],
        span: Span,
        out: &mut Block,
        build: impl FnOnce(&mut Self, &mut Block),
    ) {
        let start = out.len();
        build(self, out);
        // The start of a counter stays next to its loop.
        let is_for = start > 0
            && matches!(
                (&out[start - 1].kind, out.get(start).map(|next| &next.kind)),
                (StmtKind::Assign(_), Some(StmtKind::Repeat(_)))
            );
        let start = start - usize::from(is_for);
        for (_, flag) in self.flags.iter().filter(|flag| labels.contains(&flag.0)) {
            out.insert(
                start,
                Stmt::assign(flag.clone(), Expr::boolean(false), span),
            );
        }
    }

    /// `is_plain` tells that no jump in `body` needs a construct to leave it.
    fn labelled(
        &mut self,
        label: Label,
        body: Block,
        is_plain: bool,
        tail: &[Label],
        span: Span,
        out: &mut Block,
    ) {
        let tail = [tail, &[label]].concat();
        self.with_flags(&[label], span, out, |this, out| {
            if is_plain {
                return out.extend(this.block(body, &tail));
            }
            this.construct(&tail, None, span, out, |this| {
                StmtKind::Switch(Expr::word(0), Vec::new(), vec![this.block(body, &tail)])
            });
        });
    }

    /// Code whose jumps to `label` or to `tail` may stand anywhere in it.
    fn once(&mut self, label: Label, body: Block, tail: &[Label], span: Span, out: &mut Block) {
        let is_plain = tail
            .iter()
            .chain([&label])
            .all(|&it| only_at_end(&body, it));
        self.labelled(label, body, is_plain, tail, span, out);
    }

    fn repeat(&mut self, mut body: Block, tail: &[Label], span: Span, out: &mut Block) {
        let step = body
            .pop_if(|last| stepped(last).is_some())
            .into_iter()
            .collect();
        let mut rounds = Vec::new();
        // Invocations meet again after a `switch` that some have left, but not after a `continue`.
        let can_continue = !self.is_convergent;
        while let Some(Stmt {
            kind: StmtKind::Block(label, inner),
            ..
        }) = body.pop_if(|last| can_continue && matches!(last.kind, StmtKind::Block(..)))
        {
            rounds.push(label);
            body.extend(inner);
        }
        self.construct(tail, Some(rounds.clone()), span, out, |this| {
            let mut round = Vec::new();
            this.with_flags(&rounds, span, &mut round, |this, round| {
                round.extend(this.block(body, &rounds))
            });
            StmtKind::Repeat([round, step])
        });
    }

    /// An `if`, with all the `else if`s behind it.
    fn chain(&mut self, first: Stmt, tail: &[Label], out: &mut Block) {
        let (mut length, mut link) = (0, slice::from_ref(&first));
        while let Some(Stmt {
            kind: StmtKind::If(_, [_, otherwise]),
            ..
        }) = link.last()
        {
            (length, link) = (length + 1, otherwise);
        }
        let span = first.span;
        if self.suits_switch(&first, tail, length) {
            if length > MAX_CHAIN && exits::jumps_past(&first, tail) {
                let gathered = exits::gather(self.function, vec![first], tail);
                return out.extend(self.block(gathered, tail));
            }
            return self.switch(first, tail, out);
        }
        if length > MAX_CHAIN {
            let (label, mut flat) = (self.function.label(), vec![first]);
            while let Some(Stmt {
                kind: StmtKind::If(_, [then, otherwise]),
                ..
            }) = flat.last_mut()
                && !otherwise.is_empty()
            {
                if crate::ir::falls_through(then) {
                    then.push(stmt(StmtKind::Break(label), span));
                }
                let rest = std::mem::take(otherwise);
                flat.extend(rest);
            }
            return self.once(label, flat, tail, span, out);
        }
        let StmtKind::If(mut condition, arms) = first.kind else {
            return;
        };
        let [mut then, mut otherwise] = arms.map(|arm| self.block(arm, tail));
        let only_leaves = matches!(
            otherwise.as_slice(),
            [Stmt {
                kind: StmtKind::Leave,
                ..
            }]
        );
        if then.is_empty()
            || only_leaves
            || ends_in_jump(&otherwise) && !ends_in_jump(&then) && otherwise.len() <= then.len()
        {
            condition = self.module.not(condition.clone()).at(condition.span);
            std::mem::swap(&mut then, &mut otherwise);
        }
        let after = if ends_in_jump(&then) {
            std::mem::take(&mut otherwise)
        } else {
            Vec::new()
        };
        out.extend((!then.is_empty()).then(|| Stmt::branch(condition, then, otherwise, span)));
        out.extend(after);
    }

    /// A `break` in a `switch` cannot leave a loop, so a short chain that has one stays a chain.
    fn suits_switch(&self, first: &Stmt, tail: &[Label], length: usize) -> bool {
        let (mut selector, mut cases, mut link) = (None, 0, slice::from_ref(first));
        while let [
            Stmt {
                kind: StmtKind::If(condition, [_, otherwise]),
                ..
            },
        ] = link
            && cases_of(condition, &mut Vec::new())
                .is_some_and(|own| *selector.get_or_insert(own) == own)
        {
            (cases, link) = (cases + 1, otherwise);
        }
        let is_outer = |label: &Label| {
            !tail.contains(label)
                && self
                    .open
                    .iter()
                    .any(|construct| construct.exits.contains(label))
        };
        let leaves_loop = || {
            any_stmt(
                slice::from_ref(first),
                &mut |stmt| matches!(&stmt.kind, StmtKind::Break(label) if is_outer(label)),
            )
        };
        cases >= 3 && (length > MAX_CHAIN || !leaves_loop())
    }

    fn switch(&mut self, first: Stmt, tail: &[Label], out: &mut Block) {
        let span = first.span;
        let (mut selector, mut all_values, mut cases) =
            (None::<Expr>, Vec::<Vec<Expr>>::new(), Vec::new());
        let (mut rest, mut count) = (vec![first], 0);
        while let [
            Stmt {
                kind: StmtKind::If(condition, [then, otherwise]),
                ..
            },
        ] = rest.as_mut_slice()
        {
            let mut written = Vec::new();
            if !cases_of(condition, &mut written).is_some_and(|own| {
                selector.get_or_insert_with(|| own.clone().at(condition.span)) == own
            }) {
                break;
            }
            if count > 0 && count + written.len() > MAX_VALUES {
                break;
            }
            count += written.len();
            // Rust takes the first of two equal values, where WGSL refuses them.
            let mut values: Vec<Expr> = Vec::new();
            for value in written {
                if !all_values
                    .iter()
                    .flatten()
                    .chain(&values)
                    .any(|known| known.bits() == value.bits())
                {
                    values.push(value);
                }
            }
            if !values.is_empty() {
                all_values.push(values);
                cases.push(std::mem::take(then));
            }
            rest = std::mem::take(otherwise);
        }
        cases.push(rest);
        self.construct(tail, None, span, out, |this| {
            StmtKind::Switch(
                selector.unwrap_or(Expr::word(0)),
                all_values,
                cases
                    .into_iter()
                    .map(|case| this.block(case, tail))
                    .collect(),
            )
        });
    }
}
