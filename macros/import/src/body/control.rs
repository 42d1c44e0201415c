//! Blocks, branches and loops.

use std::ops::Range;

use naga::{BinaryOperator, Block, Expression, Literal, Statement, SwitchCase, SwitchValue};

use super::Body;
use super::expr::{Code, Rank};
use crate::items::indented;
use crate::walk::{self, Expr, Root};

/// What a `break` or a `continue` can stand in.
pub struct Target {
    kind: Kind,
    is_named: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Loop,
    /// A block around the body of a loop. `continue` leaves it, and so comes to the `continuing`.
    Round,
    /// A block around a `match`, for a `break` to leave.
    Switch,
}

impl Body<'_> {
    /// Writes a part of `block`. With `is_last`, the function ends after it.
    pub(super) fn statements(&mut self, block: &Block, part: Range<usize>, is_last: bool) {
        for (at, (statement, &span)) in block
            .span_iter()
            .enumerate()
            .skip(part.start)
            .take(part.len())
        {
            if let Some(range) = span.to_range().filter(|_| !self.is_inline) {
                let notes = self.unit.notes(range.start).into_iter();
                let is_first = self.lines.is_empty();
                self.lines
                    .extend(notes.skip_while(|it| is_first && it.is_empty()));
            }
            self.declare_for(statement);
            self.unit.go_to(span);
            let diverges = walk::diverges(statement);
            let is_last = is_last && (diverges || at + 1 == part.end);
            match *statement {
                Statement::Emit(ref range) => range.clone().for_each(|expr| self.emit(expr)),
                Statement::Block(ref inner) => {
                    let kept = self.scope.len();
                    self.statements(inner, 0..inner.len(), is_last);
                    self.close(kept);
                }
                Statement::If {
                    condition,
                    ref accept,
                    ref reject,
                } => match self.flag_of(statement) {
                    Some(flag) => self.short_circuit(flag, condition, accept),
                    None => self.branch(condition, [accept, reject], is_last),
                },
                Statement::Switch {
                    selector,
                    ref cases,
                } => self.switch(selector, cases, is_last),
                Statement::Loop {
                    ref body,
                    ref continuing,
                    break_if,
                } => {
                    let counter = self.counter_of(statement);
                    self.repeat(body, continuing, break_if, counter);
                }
                Statement::Break => self.jump(true),
                Statement::Continue => self.jump(false),
                Statement::Return { value: None } if is_last => {}
                Statement::Return { value: None } => self.lines.push("return;".into()),
                Statement::Return { value: Some(value) } => {
                    self.prepare(&[value]);
                    let value = self.typed(value).text;
                    self.lines.push(if is_last {
                        value
                    } else {
                        format!("return {value};")
                    });
                }
                Statement::Kill
                    if is_last && self.source.is_some_and(|it| it.0.result.is_some()) =>
                {
                    self.lines.push(self.unit.prelude("discard_now") + "()");
                }
                _ => self.simple(statement, span),
            }
            if diverges {
                break;
            }
        }
        let spans = block.span_iter().take(part.end);
        if let Some(last) = spans.filter_map(|it| it.1.to_range()).last()
            && !self.is_inline
        {
            self.lines.extend(self.unit.last_notes(last.end));
        }
    }

    /// The lines that `write` adds, in a scope of their own.
    fn apart(&mut self, write: &mut dyn FnMut(&mut Self)) -> Vec<String> {
        let (outer, kept) = (std::mem::take(&mut self.lines), self.scope.len());
        self.latest = None;
        write(self);
        self.close(kept);
        self.latest = None;
        std::mem::replace(&mut self.lines, outer)
    }

    fn enclose(&mut self, head: &str, inner: Vec<String>) {
        self.lines.push(format!("{head} {{"));
        self.lines.extend(indented(inner));
        self.lines.push("}".into());
    }

    fn branch(&mut self, condition: Expr, arms: [&Block; 2], is_last: bool) {
        self.prepare(&[condition]);
        let is_reversed = arms[0].is_empty() && !arms[1].is_empty();
        let test = self.test(condition, !is_reversed).text;
        let [mut first, mut second] =
            arms.map(|arm| self.apart(&mut |this| this.statements(arm, 0..arm.len(), is_last)));
        if is_reversed {
            std::mem::swap(&mut first, &mut second);
        }
        self.enclose(&format!("if {test}"), first);
        let Some(start) = second.first() else { return };
        self.lines.pop();
        if start.starts_with("if ")
            && second[1..]
                .iter()
                .all(|it| it.is_empty() || it.starts_with([' ', '}']))
        {
            second[0].insert_str(0, "} else ");
            self.lines.extend(second);
        } else {
            self.enclose("} else", second);
        }
    }

    /// If `statement` is what naga makes of `&&` or `||`: the expression that has its result, and what
    /// that is when the right side is skipped.
    pub(super) fn flag_of(&self, statement: &Statement) -> Option<(Expr, bool)> {
        if let Statement::If { reject, .. } = statement
            && let [Statement::Store { pointer, value }] = reject[..]
            && let Expression::LocalVariable(local) = self.arena[pointer]
            && let Expression::Literal(Literal::Bool(otherwise)) = self.arena[value]
        {
            return Some((*self.flags.get(&local)?, otherwise));
        }
        None
    }

    fn short_circuit(&mut self, (result, is_or): (Expr, bool), condition: Expr, right: &Block) {
        let Some(&Statement::Store { value, .. }) = right.last() else {
            return;
        };
        let mut has_effect = false;
        walk::each_statement(right, &mut |it| {
            has_effect |= self.unit.usages.has_effect(it)
        });
        self.settle();
        self.count(&[condition]);
        if has_effect {
            self.fix_waiting();
        }
        let left = self.test(condition, !is_or);
        let waiting = std::mem::take(&mut self.waiting);
        let was_inline = std::mem::replace(&mut self.is_inline, true);
        let mut last = Code::atom(String::new());
        let before = self.apart(&mut |this| {
            this.statements(right, 0..right.len() - 1, false);
            this.prepare(&[value]);
            last = this.expr(value);
        });
        (self.waiting, self.is_inline) = (waiting, was_inline);
        if !before.is_empty() {
            last = Code::atom(format!("{{ {} {} }}", before.join(" "), last.text));
        }
        let (sign, rank) = if is_or {
            ("||", Rank::Or)
        } else {
            ("&&", Rank::And)
        };
        self.hold(result, Code::infix(left, sign, last, rank), has_effect);
    }

    fn label(&self, depth: usize) -> String {
        let kind = self.targets[depth].kind;
        let name = ["'rounds", "'round", "'cases"][kind as usize];
        match self.targets[..depth]
            .iter()
            .filter(|it| it.kind == kind)
            .count()
        {
            0 => name.into(),
            count => format!("{name}_{count}"),
        }
    }

    /// The lines that `write` adds within a target of this `kind`, and its label if they name it.
    fn within(&mut self, kind: Kind, write: &mut dyn FnMut(&mut Self)) -> (String, Vec<String>) {
        let is_named = kind != Kind::Loop;
        self.targets.push(Target { kind, is_named });
        let (lines, label) = (self.apart(write), self.label(self.targets.len() - 1));
        let is_named = self.targets.pop().is_some_and(|it| it.is_named);
        (
            if is_named {
                label + ": "
            } else {
                String::new()
            },
            lines,
        )
    }

    fn jump(&mut self, is_break: bool) {
        let passed = if is_break { Kind::Round } else { Kind::Switch };
        let Some(depth) = self.targets.iter().rposition(|it| it.kind != passed) else {
            return;
        };
        let is_loop = self.targets[depth].kind == Kind::Loop;
        let word = if is_loop && !is_break {
            "continue"
        } else {
            "break"
        };
        if is_loop && depth + 1 == self.targets.len() {
            return self.lines.push(format!("{word};"));
        }
        self.targets[depth].is_named = true;
        self.lines.push(format!("{word} {};", self.label(depth)));
    }

    fn switch(&mut self, selector: Expr, cases: &[SwitchCase], is_last: bool) {
        let length = |case: &SwitchCase| {
            case.body.len() - usize::from(matches!(case.body.last(), Some(Statement::Break)))
        };
        let is_left = cases
            .iter()
            .any(|it| it.body[..length(it)].iter().any(walk::breaks));
        self.settle();
        self.prepare(&[selector]);
        let head = format!("match {}", self.expr(selector).text);
        let mut write = |this: &mut Self| {
            let (mut arms, mut default, mut values) = (Vec::new(), Vec::new(), Vec::new());
            for case in cases {
                values.push(match case.value {
                    SwitchValue::I32(value) => value.to_string(),
                    SwitchValue::U32(value) => value.to_string(),
                    SwitchValue::Default => "_".into(),
                });
                // The values of one `case` are cases with no body that fall through.
                if case.fall_through {
                    continue;
                }
                let (part, is_last) = (0..length(case), is_last && !is_left);
                let body =
                    this.apart(&mut |this| this.statements(&case.body, part.clone(), is_last));
                let values = std::mem::take(&mut values);
                match values.iter().any(|it| it == "_") {
                    true => default = body,
                    false => arms.push((values.join(" | "), body)),
                }
            }
            if arms.is_empty() {
                return this.lines.extend(default);
            }
            arms.push(("_".into(), default));
            let arms = this.apart(&mut |this| {
                for (pattern, body) in std::mem::take(&mut arms) {
                    this.enclose(&format!("{pattern} =>"), body);
                }
            });
            this.enclose(&head, arms);
        };
        if is_left {
            let (label, lines) = self.within(Kind::Switch, &mut write);
            self.enclose(label.trim_end(), lines);
        } else {
            write(self);
        }
    }

    /// The variable that the last line declares and its first value, if only `statement` uses it.
    fn counter_of(&mut self, statement: &Statement) -> Option<(Root, Code)> {
        let (variable, start, _) = self.latest.take().filter(|it| it.2 == self.lines.len())?;
        let root = walk::root(self.arena, variable)?;
        let uses = self.uses_in(std::slice::from_ref(statement), root);
        (uses == self.all_uses[variable.index()]).then_some((root, start))
    }

    fn uses_in(&self, block: &[Statement], variable: Root) -> usize {
        let mut count = 0;
        walk::each_statement(block, &mut |statement| {
            let used = walk::used(self.arena, statement).into_iter();
            count += used.filter(|&it| self.whole(it) == Some(variable)).count();
        });
        count
    }

    /// Writes a loop, which may turn out to be a `for` with this `counter`.
    fn repeat(
        &mut self,
        body: &Block,
        continuing: &Block,
        break_if: Option<Expr>,
        counter: Option<(Root, Code)>,
    ) {
        let is_operand = |it: &Statement| {
            matches!(it, Statement::Emit(_) | Statement::Call { .. }) || self.flag_of(it).is_some()
        };
        let mut next = body.iter().take_while(|it| is_operand(it)).count();
        let (mut head, mut is_counted) = ("loop".to_owned(), false);
        let (label, lines) = self.within(Kind::Loop, &mut |this| {
            let was_inline = this.is_inline;
            this.is_inline = body.get(next).and_then(exit_test).is_some();
            this.statements(body, 0..next, false);
            this.is_inline = was_inline;
            if let Some((condition, outcome)) = body.get(next).and_then(exit_test)
                && this.lines.is_empty()
            {
                next += 1;
                this.prepare(&[condition]);
                head = format!("while {}", this.test(condition, outcome).text);
                if let Some((counter, start)) = counter.clone()
                    && outcome
                    && break_if.is_none()
                    && let Some(end) = this.end_of_count(counter, condition, continuing)
                {
                    let is_used = this.uses_in(&body[next..], counter) > 0;
                    let name = if is_used { &this.roots[&counter] } else { "_" };
                    let start = start.operand(Rank::Or);
                    (head, is_counted) = (format!("for {name} in {start}..{end}"), true);
                }
            }
            if is_counted || continuing.is_empty() && break_if.is_none() {
                return this.statements(body, next..body.len(), false);
            }
            this.round(body, next);
            if body.iter().any(walk::continues) || !body.iter().any(walk::diverges) {
                this.statements(continuing, 0..continuing.len(), false);
                if let Some(condition) = break_if {
                    this.prepare(&[condition]);
                    this.enclose(
                        &format!("if {}", this.expr(condition).text),
                        vec!["break;".into()],
                    );
                }
            }
        });
        if is_counted {
            self.lines.pop();
            self.scope.pop();
        }
        self.enclose(&format!("{label}{head}"), lines);
    }

    /// Writes `body` from `start` on, such that a `continue` comes to what is written next.
    fn round(&mut self, body: &Block, start: usize) {
        let first = body.iter().position(walk::continues).unwrap_or(body.len());
        self.statements(body, start..first, false);
        if first < body.len() {
            // The names stay taken, so that `continuing` cannot mistake one that a `continue` skips.
            let outer = std::mem::take(&mut self.lines);
            let (kind, is_named) = (Kind::Round, true);
            self.targets.push(Target { kind, is_named });
            self.latest = None;
            self.statements(body, first..body.len(), false);
            let label = self.label(self.targets.len() - 1);
            self.targets.pop();
            let lines = std::mem::replace(&mut self.lines, outer);
            self.enclose(&format!("{label}:"), lines);
        }
    }

    /// The end of the range that `counter` goes through, if a loop does no more with it than this:
    /// it goes on while `condition` finds it below a fixed number, and adds one in `continuing`.
    fn end_of_count(&self, counter: Root, condition: Expr, continuing: &Block) -> Option<String> {
        let is_counter = |place| matches!(self.arena[place], Expression::LocalVariable(it) if Root::Local(it) == counter);
        let is_read =
            |it| matches!(self.arena[it], Expression::Load { pointer } if is_counter(pointer));
        let [ref before @ .., Statement::Store { pointer, value }] = continuing[..] else {
            return None;
        };
        let is_step = matches!(self.arena[value], Expression::Binary { op: BinaryOperator::Add, left, right }
            if is_read(left) && self.integer(right) == Some(1));
        let writes = self.usage()?.writes.iter().filter(|&&it| it == counter);
        let Expression::Binary { op, left, right } = self.arena[condition] else {
            return None;
        };
        let is_plain = before.iter().all(|it| matches!(it, Statement::Emit(_)));
        if !(is_plain && is_counter(pointer) && is_step && writes.count() == 1 && is_read(left)) {
            return None;
        }
        match op {
            BinaryOperator::Less if !self.reads(right) => Some(self.typed(right).operand(Rank::Or)),
            // At the greatest number, WGSL's loop would never end.
            BinaryOperator::LessEqual if self.integer(right)? < i16::MAX.into() => {
                Some(format!("={}", self.typed(right).operand(Rank::Or)))
            }
            _ => None,
        }
    }
}

/// If `statement` does nothing but leave a loop: its condition, and the outcome with which that goes on.
fn exit_test(statement: &Statement) -> Option<(Expr, bool)> {
    let Statement::If {
        condition,
        accept,
        reject,
    } = statement
    else {
        return None;
    };
    match (&accept[..], &reject[..]) {
        ([], [Statement::Break]) => Some((*condition, true)),
        ([Statement::Break], []) => Some((*condition, false)),
        _ => None,
    }
}
