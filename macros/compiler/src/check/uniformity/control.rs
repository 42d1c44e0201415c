//! Branches and loops: how control flow comes to differ, and where variables' values merge.

use std::ops::Range;

use naga::{Block, Expression, Span, Statement, SwitchCase};

use super::function::Analysis;
use super::graph::{Node, Step, Trail, UNIFORM};
use crate::check::behaviour::Behaviour;
use crate::check::ir::{self, Expr};

/// The values of some variables, merged over several paths. Only those that a statement assigns
/// are tracked through it, so a branch does not cost time for every variable of the function.
struct Merge(Vec<(usize, Node)>);

/// A loop or a switch, with the values that jumps carry out of its body.
pub struct Target {
    broken: Merge,
    /// Only a loop has this.
    continued: Option<Merge>,
}

impl Merge {
    fn emptied(&self) -> Self {
        Self(self.0.iter().map(|&(v, _)| (v, UNIFORM)).collect())
    }
}

impl Analysis<'_, '_> {
    pub fn block(&mut self, block: &Block) -> Behaviour {
        self.sequence(block, 0..block.len())
    }

    fn sequence(&mut self, block: &Block, part: Range<usize>) -> Behaviour {
        let mut behaviour = Behaviour::NEXT;
        for (statement, &span) in block.span_iter().take(part.end).skip(part.start) {
            behaviour = behaviour.then(self.statement(statement, span));
            if !behaviour.has(Behaviour::NEXT) {
                break;
            }
        }
        behaviour
    }

    fn statement(&mut self, statement: &Statement, span: Span) -> Behaviour {
        match *statement {
            Statement::Block(ref block) => self.block(block),
            Statement::If {
                condition,
                ref accept,
                ref reject,
            } => {
                let step = if self.is_short_circuit(reject) {
                    let left = ir::written_within(self.survey.function, condition, span);
                    Step::ShortCircuit(left.unwrap_or(span))
                } else if self.is_flag(condition, accept) {
                    Step::Flag(self.condition_span(condition, span))
                } else {
                    Step::Condition(self.condition_span(condition, span))
                };
                self.branches(statement, condition, step, &[accept, reject])
            }
            Statement::Switch {
                selector,
                ref cases,
            } => {
                let step = Step::Condition(self.condition_span(selector, span));
                self.branches(statement, selector, step, &bodies(cases))
            }
            Statement::Loop {
                ref body,
                ref continuing,
                break_if,
            } => self.repeat(statement, span, body, continuing, break_if),
            Statement::Break => {
                if let Some(mut target) = self.targets.pop() {
                    self.merge_into(&mut target.broken);
                    self.targets.push(target);
                }
                Behaviour::BREAK
            }
            Statement::Continue => {
                let mut targets = std::mem::take(&mut self.targets);
                if let Some(merge) = targets.iter_mut().rev().find_map(|t| t.continued.as_mut()) {
                    self.merge_into(merge);
                }
                self.targets = targets;
                Behaviour::CONTINUE
            }
            Statement::Return { value } => {
                self.leave(value);
                Behaviour::RETURN
            }
            _ => {
                self.plain_statement(statement, span);
                Behaviour::NEXT
            }
        }
    }

    /// An `if` or a `switch`.
    fn branches(
        &mut self,
        statement: &Statement,
        condition: Expr,
        step: Step,
        arms: &[&Block],
    ) -> Behaviour {
        let is_switch = matches!(statement, Statement::Switch { .. });
        let before = self.assigned_in(statement);
        let outside = self.control;
        let inside = self.under(condition, step);

        let mut after = before.emptied();
        let mut ends = UNIFORM;
        let mut behaviour = Behaviour::NONE;
        for arm in arms {
            self.control = inside;
            self.restore(&before);
            let arm = if is_switch {
                self.targets.push(Target {
                    broken: after,
                    continued: None,
                });
                let arm = self.block(arm);
                after = self.pop_target().broken;
                arm
            } else {
                self.block(arm)
            };
            if arm.has(Behaviour::NEXT) {
                self.merge_into(&mut after);
            }
            ends = self.graph.join(ends, self.control);
            behaviour = behaviour | arm;
        }
        if is_switch {
            behaviour = behaviour.in_switch();
        }
        self.restore(&after);
        // The invocations meet again only if none of them can have jumped away.
        self.control = if behaviour == Behaviour::NEXT {
            outside
        } else {
            ends
        };
        behaviour
    }

    fn repeat(
        &mut self,
        statement: &Statement,
        span: Span,
        body: &Block,
        continuing: &Block,
        break_if: Option<Expr>,
    ) -> Behaviour {
        let mut heads = self.assigned_in(statement);
        for (_, node) in &mut heads.0 {
            *node = self.graph.open(*node);
        }
        self.restore(&heads);
        let outside = self.control;
        let head = self.graph.open(outside);
        self.control = head;

        // In a `for` or `while`, naga puts the test first and the written body last, as one block.
        let text = ir::text(self.program.wgsl, span);
        let test_end = if text.starts_with("loop") {
            0
        } else {
            body.len().saturating_sub(1)
        };
        self.targets.push(Target {
            broken: heads.emptied(),
            continued: Some(heads.emptied()),
        });
        let test = self.sequence(body, 0..test_end);
        let mut tested = heads.emptied();
        self.merge_into(&mut tested);
        let mut behaviour = test.then(self.sequence(body, test_end..body.len()));
        let Target {
            mut broken,
            continued,
        } = self.pop_target();

        if behaviour.has(Behaviour::NEXT | Behaviour::CONTINUE)
            && let Some(mut continued) = continued
        {
            if behaviour.has(Behaviour::NEXT) {
                self.merge_into(&mut continued);
            }
            self.restore(&continued);
            self.block(continuing);
            if let Some(condition) = break_if {
                let step = Step::Condition(self.condition_span(condition, span));
                self.control = self.under(condition, step);
                self.merge_into(&mut broken);
                behaviour = behaviour | Behaviour::BREAK;
            }
            self.graph.close(head, self.control);
        } else {
            // The body always leaves. Tint still feeds what the test assigned back to the top,
            // and in a `while` the control flow too.
            self.restore(&tested);
            if text.starts_with("while") {
                self.graph.close(head, self.control);
            }
        }
        for &(variable, node) in &heads.0 {
            self.graph.close(node, self.variables[variable]);
        }

        self.restore(&broken);
        if !behaviour.has(Behaviour::RETURN) {
            self.control = outside;
        }
        behaviour.in_loop()
    }

    fn pop_target(&mut self) -> Target {
        self.targets.pop().expect("each loop and switch pushes one")
    }

    /// The control flow of code that `condition` guards.
    fn under(&mut self, condition: Expr, step: Step) -> Node {
        let value = self.values[condition.index()];
        let condition = self.graph.through(Trail::step(step), value);
        self.graph.join(self.control, condition)
    }

    /// The variables that `statement` may assign, with their present values.
    fn assigned_in(&self, statement: &Statement) -> Merge {
        let mut assigned = Vec::new();
        ir::each_inner_statement(statement, &mut |statement, _| {
            let pointers = match statement {
                Statement::Store { pointer, .. } => std::slice::from_ref(pointer),
                Statement::Call { arguments, .. } => arguments,
                _ => return,
            };
            for &pointer in pointers {
                assigned.extend(self.variable(pointer).map(|(variable, _)| variable));
            }
        });
        assigned.sort_unstable();
        assigned.dedup();
        Merge(assigned.iter().map(|&v| (v, self.variables[v])).collect())
    }

    fn merge_into(&mut self, merge: &mut Merge) {
        for (variable, node) in &mut merge.0 {
            *node = self.graph.join(*node, self.variables[*variable]);
        }
    }

    fn restore(&mut self, values: &Merge) {
        for &(variable, node) in &values.0 {
            self.variables[variable] = node;
        }
    }

    /// naga turns `&&` and `||` into an `if` that stores to a variable with no name.
    fn is_short_circuit(&self, reject: &Block) -> bool {
        let function = self.survey.function;
        let [Statement::Store { pointer, .. }] = reject[..] else {
            return false;
        };
        matches!(
            function.expressions[pointer],
            Expression::LocalVariable(local) if function.local_variables[local].name.is_none()
        )
    }

    fn is_flag(&self, condition: Expr, accept: &Block) -> bool {
        let expressions = &self.survey.function.expressions;
        matches!(accept.last(), Some(Statement::Break | Statement::Continue))
            && matches!(
                expressions[condition],
                Expression::Load { pointer } if matches!(expressions[pointer], Expression::LocalVariable(_))
            )
    }

    /// Where the condition of the statement at `span` is written.
    fn condition_span(&self, condition: Expr, span: Span) -> Span {
        let header = ir::text(self.program.wgsl, span).split('{').next();
        let header = header.unwrap_or_default().trim_end();
        let keyword = ["if ", "switch "]
            .into_iter()
            .find(|keyword| header.starts_with(keyword));
        match (keyword, span.to_range()) {
            (Some(keyword), Some(range)) => {
                ir::span(range.start + keyword.len(), range.start + header.len())
            }
            _ => ir::written_within(self.survey.function, condition, span).unwrap_or(span),
        }
    }
}

/// naga gives every selector of a case but the last an empty body that falls through.
fn bodies(cases: &[SwitchCase]) -> Vec<&Block> {
    let cases = cases.iter().filter(|case| !case.fall_through);
    cases.map(|case| &case.body).collect()
}
