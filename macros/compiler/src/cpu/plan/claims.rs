//! What a twin tells the runtime about its variables, so that none is used once the variant of an
//! enum has changed under it.
//!
//! Each tainted variable gets a numbered claim. This works statement by statement: what a statement
//! has in its nested blocks and arms belongs to the statements there.

use std::mem::{replace, take};
use std::ops::Range;

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::{Map, Name};

use super::Edit;
use super::taint::{base_of, contains, is_overloaded};
use super::walk::Walker;
use crate::typeck::tree::{Arm, ExprId, Kind, LocalId, Pat, Stmt};

/// How a twin guards against a change of variant.
#[derive(Default)]
pub enum Guard {
    /// Its shared memory has no enum with fields.
    #[default]
    Needless,
    /// It is not seen to wait, so it simply claims everything.
    Everything,
    /// It has a claim for each variable.
    Claims(Box<Claims>),
}

/// The claims of one twin.
#[derive(Default)]
pub struct Claims {
    /// How many there are.
    pub count: usize,
    /// The claims of the variables that show what they refer to, by the token that declares each.
    pub exact: Map<Span, usize>,
    /// The same, by a statement that assigns to the whole variable.
    pub assigned: Map<Span, usize>,
    /// In the order in which they start.
    pub statements: Vec<Statement>,
    /// The claims that a statement, given by its position, has finished with at some point.
    pub done: Map<Point, (usize, Vec<usize>)>,
    /// The variables that come into scope at a point, for the sake of format strings.
    pub declared: Map<Point, Vec<(Name, Option<usize>)>>,
}

/// A place in a body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Point {
    /// The start of this block, or of the arm with this body.
    Start(Span),
    /// The end of the `let` with this value.
    AfterLet(Span),
    /// Between the arguments of this call of a twin and its body.
    Call(Span),
}

/// A statement, the tail of a block or the body of an arm.
#[derive(Default)]
pub struct Statement {
    /// That of its expression, or of the value of a `let`.
    pub span: Span,
    /// The position of the first statement that is not within it.
    pub end: usize,
    /// What is done before it.
    pub derived: Vec<Derived>,
    pub needs: Vec<usize>,
}

/// A claim that is made from others.
pub struct Derived {
    pub claim: usize,
    pub copied: Vec<usize>,
    /// The sources that may be changed, through the new value or on the way to it.
    pub shared: Vec<usize>,
    pub descends: bool,
    /// It changes a variable that exists already.
    pub is_change: bool,
    /// It serves only where the variable cannot be given an exact claim.
    pub is_stand_in: bool,
}

/// Where the references in a value come from.
#[derive(Clone, Default)]
struct Flow {
    /// Each variable, and whether it may be changed.
    sources: Vec<(LocalId, bool)>,
    descends: bool,
}

impl Flow {
    fn add(&mut self, other: Flow) {
        self.sources.extend(other.sources);
        self.descends |= other.descends;
    }
}

/// How a place is used.
#[derive(Clone, Copy, PartialEq)]
enum Usage {
    Value,
    Borrowed,
    Changed,
}

/// The statement that is being walked.
#[derive(Default)]
struct Current {
    derived: Vec<Derived>,
    /// The claim of each variable that it names, in order.
    named: Vec<usize>,
    /// Points that come after a run of those, and before any other of that run's.
    points: Vec<(Point, Range<usize>)>,
    /// The claims of its temporaries.
    temporaries: Vec<usize>,
    /// The variables that its conditions have bound.
    bound: Vec<(LocalId, Flow)>,
    /// Whether the code being walked may run several times for one start of the statement.
    is_repeated: bool,
}

struct Planner<'s, 'w, 'p, 'a> {
    walker: &'s mut Walker<'w, 'p, 'a>,
    claims: Claims,
    /// The claim of each variable that has been met.
    numbers: Vec<Option<usize>>,
    current: Current,
}

/// The claim that nothing is ever put in. With `descends`, it stands for any part of all memory.
const ANYWHERE: usize = 0;

/// The claims for the body that `walker` has walked.
pub fn plan(walker: &mut Walker<'_, '_, '_>) -> Claims {
    let body = walker.body;
    let mut planner = Planner {
        walker,
        claims: Claims {
            count: ANYWHERE + 1,
            ..Claims::default()
        },
        numbers: vec![None; body.locals.len()],
        current: Current::default(),
    };
    let params: Vec<LocalId> = body.params.iter().flat_map(Pat::bindings).collect();
    params.iter().for_each(|&local| _ = planner.number(local));
    planner.scope(body.root, &params);
    planner.claims
}

impl Planner<'_, '_, '_, '_> {
    fn span(&self, expr: ExprId) -> Span {
        self.walker.body.exprs[expr].span
    }

    fn holds(&mut self, expr: ExprId) -> bool {
        self.walker
            .functions
            .holds(&self.walker.body.exprs[expr].ty)
    }

    /// Whether the variable shows what it refers to.
    fn is_plain(&mut self, local: LocalId) -> bool {
        let ty = &self.walker.body.locals[local].ty;
        self.walker.functions.referent(ty).is_some()
    }

    /// Whether a value that holds references is more than a plain one.
    fn is_holder(&mut self, expr: ExprId) -> bool {
        let ty = &self.walker.body.exprs[expr].ty;
        self.holds(expr) && self.walker.functions.referent(ty).is_none()
    }

    fn can_change(&mut self, local: LocalId) -> bool {
        self.walker.body.locals[local].is_assigned || !self.is_plain(local)
    }

    fn fresh(&mut self) -> usize {
        self.claims.count += 1;
        self.claims.count - 1
    }

    /// Gives a variable its claim, if it is tainted.
    fn number(&mut self, local: LocalId) -> Option<usize> {
        let claim = self.walker.tainted[local].then(|| self.fresh())?;
        if self.is_plain(local) {
            let span = self.walker.body.locals[local].span;
            self.claims.exact.insert(span, claim);
        }
        self.numbers[local] = Some(claim);
        Some(claim)
    }

    fn declare(&mut self, point: Point, locals: &[LocalId]) {
        let declared =
            |&local: &LocalId| (self.walker.body.locals[local].name, self.numbers[local]);
        let known = self.claims.declared.entry(point).or_default();
        known.extend(locals.iter().map(declared));
    }

    /// Walks a block that sees `locals`, which a pattern has just bound.
    fn scope(&mut self, block: ExprId, locals: &[LocalId]) {
        self.declare(Point::Start(self.span(block)), locals);
        self.value(block);
    }

    fn statement(&mut self, expr: ExprId, walk: impl FnOnce(&mut Self)) {
        let (position, outer) = (self.claims.statements.len(), take(&mut self.current));
        self.claims.statements.push(Statement::default());
        walk(self);
        let own = replace(&mut self.current, outer);
        for (point, run) in own.points {
            let is_elsewhere = |claim: &usize| {
                own.named[..run.start].contains(claim) || own.named[run.end..].contains(claim)
            };
            let mut done = distinct(own.named[run.clone()].to_vec());
            done.retain(|claim| !is_elsewhere(claim));
            if !done.is_empty() {
                self.claims.done.insert(point, (position, done));
            }
        }
        self.claims.statements[position] = Statement {
            span: self.span(expr),
            end: self.claims.statements.len(),
            derived: own.derived,
            needs: distinct([own.named, own.temporaries].concat()),
        };
    }

    fn expression_statement(&mut self, expr: ExprId) {
        let body = self.walker.body;
        self.statement(expr, |this| {
            if let Kind::Assign(None, place, value) = body.exprs[expr].kind
                && let Kind::Local(local) = body.exprs[place].kind
                && let Some(claim) = this.numbers[local].filter(|_| this.is_plain(local))
            {
                // The old reference is overwritten and not used, unless the value leaves early.
                let mut flow = this.value(value);
                flow.sources.push((local, false));
                this.derive(claim, &flow, true).is_change = true;
                this.claims.assigned.insert(this.span(expr), claim);
            } else {
                this.value(expr);
            }
        });
    }

    /// Makes `claim` from `flow` before the statement. Nothing can be put in through a plain value.
    fn derive(&mut self, claim: usize, flow: &Flow, is_plain: bool) -> &mut Derived {
        let (mut copied, mut shared, mut descends) = (Vec::new(), Vec::new(), flow.descends);
        for &(local, is_changed) in &flow.sources {
            let list = if is_changed && !is_plain {
                &mut shared
            } else {
                &mut copied
            };
            list.extend(self.numbers[local]);
            // A copy that is made before a loop would miss what the loop puts in the variable.
            if self.current.is_repeated && (is_plain || !is_changed) && self.can_change(local) {
                copied.push(ANYWHERE);
                descends = true;
            }
        }
        self.current.derived.push_mut(Derived {
            claim,
            copied: distinct(copied),
            shared: distinct(shared),
            descends,
            is_change: false,
            is_stand_in: is_plain,
        })
    }

    /// Notes that an operation may put any reference of `flow` in those of its sources that it changes.
    fn mix(&mut self, flow: &Flow) {
        let Some(&(changed, _)) = flow.sources.iter().find(|source| source.1) else {
            return;
        };
        if flow.descends || flow.sources.iter().any(|source| source.0 != changed) {
            let claim = self.fresh();
            self.derive(claim, flow, false).is_change = true;
        }
    }

    /// Has the whole statement need what `flow` leads to, for a temporary that stays while it waits.
    fn keep(&mut self, flow: &Flow) {
        if !flow.sources.is_empty() {
            let claim = self.fresh();
            self.derive(claim, flow, true).is_stand_in = false;
            self.current.temporaries.push(claim);
        }
    }

    fn bind(&mut self, pat: &Pat, flow: &Flow, matched: Option<ExprId>) {
        let unknown = crate::typeck::Ty::ERROR;
        let ty = matched.map_or(&unknown, |value| &self.walker.body.exprs[value].ty);
        let binds_field = self.walker.functions.binds_field(pat, ty);
        for local in pat.bindings() {
            let Some(claim) = self.number(local) else {
                continue;
            };
            let (mut flow, is_plain) = (flow.clone(), self.is_plain(local));
            // No enum in shared memory has a reference in it, so only a plain one can be its field.
            flow.descends |= is_plain && binds_field;
            self.derive(claim, &flow, is_plain);
            flow.sources
                .iter_mut()
                .for_each(|source| source.1 &= !is_plain);
            self.current.bound.push((local, flow));
        }
    }

    /// Walks a condition or a guard. If it has statements, they need the claims of what was bound
    /// before any can be made exact.
    fn condition(&mut self, expr: ExprId, is_repeated: bool) {
        let before = self.claims.statements.len();
        let outer = self.current.is_repeated;
        self.current.is_repeated |= is_repeated;
        self.value(expr);
        self.current.is_repeated = outer;
        if self.claims.statements.len() > before {
            (self.current.derived.iter_mut()).for_each(|derived| derived.is_stand_in = false);
        }
    }

    /// Notes that `point` comes after all that was named from position `start` up to now.
    fn mark(&mut self, point: Point, start: usize) {
        if !self.current.is_repeated {
            let run = start..self.current.named.len();
            self.current.points.push((point, run));
        }
    }

    /// The flow out of a variable.
    fn source(&mut self, local: LocalId, is_changed: bool) -> Flow {
        if let Some((_, flow)) = self.current.bound.iter().find(|bound| bound.0 == local) {
            return flow.clone();
        }
        let source = self.numbers[local].map(|_| (local, is_changed && self.can_change(local)));
        Flow {
            sources: source.into_iter().collect(),
            descends: false,
        }
    }

    fn name(&mut self, local: LocalId) {
        // What a condition has bound is under a hold until the body starts.
        if self.current.bound.iter().all(|bound| bound.0 != local) {
            self.current.named.extend(self.numbers[local]);
        }
    }

    /// The variables that `expr` names and that have been met before it.
    fn outer_variables(&self, expr: ExprId) -> Vec<LocalId> {
        let (body, mut found) = (self.walker.body, Vec::new());
        contains(body, expr, &mut |inner| {
            if let Kind::Local(local) = body.exprs[inner].kind {
                found.extend(self.numbers[local].map(|_| local));
            }
            false
        });
        distinct(found)
    }

    /// The flow out of a closure or of nested statements, which may be from anything in them.
    fn whole(&mut self, expr: ExprId) -> Flow {
        let mut flow = Flow::default();
        if self.holds(expr) {
            for local in self.outer_variables(expr) {
                flow.add(self.source(local, true));
            }
        }
        flow
    }

    fn value(&mut self, expr: ExprId) -> Flow {
        let body = self.walker.body;
        let mut flow = match &body.exprs[expr].kind {
            Kind::Local(_) | Kind::Field(..) | Kind::Index(..) | Kind::Deref(_) => {
                self.place(expr, Usage::Value)
            }
            Kind::Borrow(true, place) => self.place(*place, Usage::Changed),
            Kind::Borrow(false, place) => self.place(*place, Usage::Borrowed),
            Kind::Let(pat, value) => {
                let flow = self.place(*value, Usage::Changed);
                self.bind(pat, &flow, Some(*value));
                flow
            }
            Kind::Closure => {
                (self.outer_variables(expr).into_iter()).for_each(|local| self.name(local));
                let mut flow = self.whole(expr);
                flow.descends |= self.walker.functions.descends_at(body, expr);
                flow
            }
            Kind::Block(..) | Kind::If(..) | Kind::Match(..) | Kind::Loop(..) | Kind::For(..) => {
                let mut flow = self.whole(expr);
                flow.descends |=
                    !flow.sources.is_empty() && self.walker.functions.descends_within(body, expr);
                self.control(expr, self.current.named.len());
                flow
            }
            _ => self.operation(expr),
        };
        if !self.holds(expr) {
            flow = Flow::default();
        }
        flow
    }

    fn operation(&mut self, expr: ExprId) -> Flow {
        let body = self.walker.body;
        let (kind, start) = (&body.exprs[expr].kind, self.current.named.len());
        let (operands, mut flow) = (body.children(expr), Flow::default());
        for (position, &operand) in operands.iter().enumerate() {
            flow.add(match kind {
                Kind::Assign(..) | Kind::Call(..) if position == 0 => {
                    self.place(operand, Usage::Changed)
                }
                _ => self.value(operand),
            });
        }
        let mut edits = self
            .walker
            .twin
            .edits
            .get(&self.span(expr))
            .into_iter()
            .flatten();
        if matches!(kind, Kind::Call(..)) && edits.any(|edit| matches!(edit, Edit::CallTwin(_))) {
            match operands.iter().any(|&operand| self.is_holder(operand)) {
                true => self.keep(&flow),
                false => self.mark(Point::Call(self.span(expr)), start),
            }
        }
        let is_store = match kind {
            Kind::Assign(_, place, _) => self.holds(*place),
            _ => matches!(
                kind,
                Kind::Call(..) | Kind::Unary(..) | Kind::Binary(..) | Kind::Try(_)
            ),
        };
        if !flow.sources.is_empty() && is_store {
            flow.descends |= self.walker.functions.descends_at(body, expr);
            self.mix(&flow);
        }
        flow
    }

    fn place(&mut self, place: ExprId, usage: Usage) -> Flow {
        let is_changed = match usage {
            Usage::Value => self.is_holder(place),
            Usage::Borrowed => false,
            Usage::Changed => self.holds(place),
        };
        self.path(place, usage, is_changed)
    }

    fn path(&mut self, place: ExprId, usage: Usage, is_changed: bool) -> Flow {
        let body = self.walker.body;
        let Some(base) = base_of(body, place) else {
            let Kind::Local(local) = body.exprs[place].kind else {
                return self.value(place);
            };
            self.name(local);
            return self.source(local, is_changed);
        };
        let is_call = is_overloaded(body, place);
        let changes_base = is_call && usage == Usage::Changed && self.holds(base);
        let mut flow = self.path(base, usage, is_changed || changes_base);
        if let Kind::Index(_, index) = body.exprs[place].kind {
            flow.add(self.value(index));
        }
        if is_call && !flow.sources.is_empty() {
            flow.descends |= self.walker.functions.descends_at(body, place);
            if changes_base {
                self.mix(&flow);
            }
        }
        flow
    }

    /// Walks a block, a branch or a loop. What was named from `start` on is a part of its head.
    fn control(&mut self, expr: ExprId, start: usize) {
        let body = self.walker.body;
        match &body.exprs[expr].kind {
            Kind::Block(_, stmts, tail) => {
                stmts.iter().for_each(|stmt| self.block_statement(stmt));
                tail.iter()
                    .for_each(|&tail| self.expression_statement(tail));
            }
            Kind::If(condition, then, otherwise) => {
                self.condition(*condition, false);
                self.scope(*then, &self.let_variables(*condition));
                otherwise
                    .iter()
                    .for_each(|&other| self.control(other, start));
                for &branch in otherwise.iter().chain([then]) {
                    self.mark(Point::Start(self.span(branch)), start);
                }
            }
            Kind::Match(value, arms) => self.choice(*value, arms, start),
            Kind::Loop(_, condition, inner) => {
                condition
                    .iter()
                    .for_each(|&test| self.condition(test, true));
                let bound = condition.map(|condition| self.let_variables(condition));
                self.scope(*inner, &bound.unwrap_or_default());
            }
            Kind::For(_, pat, source, inner) => {
                let mut flow = self.value(*source);
                flow.descends |= !flow.sources.is_empty()
                    && self.walker.functions.leads_in(&body.exprs[*source].ty);
                self.mix(&flow);
                self.keep(&flow);
                self.bind(pat, &flow, None);
                self.mark(Point::Start(self.span(*inner)), start);
                self.scope(*inner, &pat.bindings());
            }
            _ => _ = self.value(expr),
        }
    }

    fn block_statement(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Expr(expr) => self.expression_statement(*expr),
            Stmt::Let(_, None, _) => {}
            Stmt::Let(pat, Some(value), otherwise) => self.statement(*value, |this| {
                let usage = match super::payloads::borrows(pat) {
                    true => Usage::Changed,
                    false => Usage::Value,
                };
                let flow = this.place(*value, usage);
                if let Some(otherwise) = *otherwise {
                    this.mark(Point::Start(this.span(otherwise)), 0);
                    this.value(otherwise);
                }
                this.bind(pat, &flow, Some(*value));
                this.declare(Point::AfterLet(this.span(*value)), &pat.bindings());
            }),
        }
    }

    fn choice(&mut self, value: ExprId, arms: &[Arm], start: usize) {
        let flow = self.place(value, Usage::Changed);
        for arm in arms {
            self.bind(&arm.pat, &flow, Some(value));
            let mut bound = arm.pat.bindings();
            if let Some(guard) = arm.guard {
                // It runs once for each alternative of the pattern.
                self.condition(guard, true);
                bound.extend(self.let_variables(guard));
            }
            self.declare(Point::Start(self.span(arm.body)), &bound);
            self.expression_statement(arm.body);
        }
        for arm in arms {
            self.mark(Point::Start(self.span(arm.body)), start);
        }
    }

    /// The variables that a chain of `let`s binds.
    fn let_variables(&self, condition: ExprId) -> Vec<LocalId> {
        match &self.walker.body.exprs[condition].kind {
            Kind::Let(pat, _) => pat.bindings(),
            Kind::Binary(_, left, right) => {
                [self.let_variables(*left), self.let_variables(*right)].concat()
            }
            _ => Vec::new(),
        }
    }
}

fn distinct(mut numbers: Vec<usize>) -> Vec<usize> {
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
