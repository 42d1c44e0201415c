//! What a closure does with the places outside it, found as rustc finds it.

use ferroshade_syntax::ast::{Span, UnaryOp};

use super::Checker;
use crate::typeck::tree::{Body, ExprId, Kind, LocalId, Pat, Site, Stmt};
use crate::typeck::{Head, Ty};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    Field(u32),
    /// Through a reference.
    Deref,
}

/// A variable from outside the closure, with fields and references followed from it.
#[derive(Clone)]
pub(super) struct Place {
    pub root: LocalId,
    pub steps: Vec<Step>,
    /// For the variable and after each step, the type and where the closure names that place.
    pub stations: Vec<(Ty, Option<Site>)>,
}

/// In rising order of what it takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mode {
    /// The place is named and not read, as in `let _ = x`.
    Mention,
    /// It is copied, or borrowed with `&`.
    Read,
    Change,
    Move,
}

#[derive(Clone)]
pub(super) struct Use {
    pub place: Place,
    pub mode: Mode,
}

/// What the users of a closure need to know of it.
#[derive(Clone, Default)]
pub(super) struct Summary {
    /// What making it does.
    pub uses: Vec<Use>,
    /// What calling it does with the closure itself.
    pub call: Option<Mode>,
    pub is_copy: bool,
}

impl Place {
    pub fn ty(&self) -> &Ty {
        &self.stations[self.steps.len()].0
    }

    pub fn then(mut self, step: Step, ty: Ty, site: Option<Site>) -> Place {
        self.steps.push(step);
        self.stations.push((ty, site));
        self
    }

    /// Some place that a reference in this one leads to.
    pub fn behind(&self) -> Place {
        self.clone().then(Step::Deref, Ty::UNIT, None)
    }

    /// The place after the first `length` steps.
    pub fn prefix(&self, length: usize) -> Place {
        Place {
            root: self.root,
            steps: self.steps[..length].to_vec(),
            stations: self.stations[..=length].to_vec(),
        }
    }

    pub fn is_within(&self, other: &Place) -> bool {
        self.root == other.root && self.steps.starts_with(&other.steps)
    }
}

/// Finds the uses of one closure.
pub(super) struct Walker<'w, 'p, 'a> {
    pub checker: &'w mut Checker<'p, 'a>,
    pub body: &'w Body,
    /// For each closure that has been done, which all within this one have.
    pub summaries: &'w [Summary],
    /// The variables from this one on are the closure's own.
    pub first_local: LocalId,
    pub uses: Vec<Use>,
}

impl Walker<'_, '_, '_> {
    fn record(&mut self, place: Option<Place>, mode: Mode) {
        self.uses.extend(place.map(|place| Use { place, mode }));
    }

    /// Evaluates `expr` for its value.
    pub fn value(&mut self, expr: ExprId) {
        let body = self.body;
        match &body.exprs[expr].kind {
            Kind::Local(_) | Kind::Field(..) | Kind::Index(..) | Kind::Deref(_) => {
                let place = self.place(expr, false);
                self.consume(place);
            }
            Kind::Borrow(true, place) => self.borrow(*place, Mode::Change),
            Kind::Borrow(false, place) | Kind::Unary(UnaryOp::Discriminant, place) => {
                self.borrow(*place, Mode::Read);
            }
            Kind::Binary(op, left, right) if op.is_comparison() => {
                self.borrow(*left, Mode::Read);
                self.borrow(*right, Mode::Read);
            }
            Kind::Assign(_, place, value) => {
                self.borrow(*place, Mode::Change);
                self.value(*value);
            }
            Kind::Call(callee, args) => {
                match self
                    .checker
                    .call_mode(&body.exprs[*callee].ty, self.summaries)
                {
                    Mode::Move => self.value(*callee),
                    mode => self.borrow(*callee, mode),
                }
                args.iter().for_each(|&arg| self.value(arg));
            }
            Kind::Construct(_, fields, Some(base)) => {
                fields.iter().for_each(|field| self.value(field.1));
                self.rest_of_fields(expr, fields, *base);
            }
            Kind::Closure => {
                if let Head::Closure(_, id) = body.exprs[expr].ty.head {
                    let uses = self.summaries[id as usize].uses.iter();
                    let outer = uses.filter(|used| used.place.root < self.first_local);
                    self.uses.extend(outer.cloned());
                }
            }
            Kind::Let(pat, value) => self.matching(*value, &[pat]),
            Kind::Match(scrutinee, arms) => {
                self.matching(*scrutinee, &Vec::from_iter(arms.iter().map(|arm| &arm.pat)));
                for arm in arms {
                    arm.guard
                        .iter()
                        .chain([&arm.body])
                        .for_each(|&part| self.value(part));
                }
            }
            Kind::Block(_, stmts, tail) => {
                stmts.iter().for_each(|stmt| self.statement(stmt));
                tail.iter().for_each(|&tail| self.value(tail));
            }
            _ => (body.children(expr).into_iter()).for_each(|child| self.value(child)),
        }
    }

    fn statement(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Expr(expr) => self.value(*expr),
            Stmt::Let(pat, value, otherwise) => {
                value.iter().for_each(|&value| self.matching(value, &[pat]));
                otherwise.iter().for_each(|&block| self.value(block));
            }
        }
    }

    fn borrow(&mut self, expr: ExprId, mode: Mode) {
        let place = self.place(expr, mode == Mode::Change);
        self.record(place, mode);
    }

    /// The place outside the closure that `expr` is, if it is one. A place ends at an index, and at
    /// a `Deref` impl, where the whole is borrowed.
    fn place(&mut self, expr: ExprId, is_changed: bool) -> Option<Place> {
        let (ty, site) = (self.body.exprs[expr].ty.clone(), Some(Site::Expr(expr)));
        let mode = if is_changed { Mode::Change } else { Mode::Read };
        match self.body.exprs[expr].kind {
            Kind::Local(root) => {
                return (root < self.first_local).then(|| Place {
                    root,
                    steps: Vec::new(),
                    stations: vec![(ty, site)],
                });
            }
            Kind::Field(base, field) => {
                return Some(
                    self.place(base, is_changed)?
                        .then(Step::Field(field), ty, site),
                );
            }
            Kind::Deref(base) if matches!(self.body.exprs[base].ty.head, Head::Ref(_)) => {
                return Some(self.place(base, is_changed)?.then(Step::Deref, ty, site));
            }
            Kind::Deref(base) => self.borrow(base, mode),
            Kind::Index(base, index) => {
                self.borrow(base, mode);
                self.value(index);
            }
            _ => self.value(expr),
        }
        None
    }

    /// Takes the value out of `place`. Rust reborrows a reference instead.
    fn consume(&mut self, place: Option<Place>) {
        let Some(place) = place else { return };
        let ty = place.ty().clone();
        let (place, mode) = match ty.head {
            Head::Ref(is_mutable) => (
                place.then(Step::Deref, ty.args[0].clone(), None),
                if is_mutable { Mode::Change } else { Mode::Read },
            ),
            _ => (place, self.taking(&ty)),
        };
        self.record(Some(place), mode);
    }

    fn taking(&mut self, ty: &Ty) -> Mode {
        match self.checker.is_copy(ty, self.summaries) {
            true => Mode::Read,
            false => Mode::Move,
        }
    }

    fn field_types(&mut self, ty: &Ty, variant: u32) -> Vec<Ty> {
        let types = &mut self.checker.types;
        let declared = types.program.fields_of(ty, variant).into();
        let normalised = types.normalise_all(&declared, Span::NONE, 0);
        types.solve();
        normalised.iter().map(|field| types.deep(field)).collect()
    }

    /// The `..base` of the struct literal `expr`.
    fn rest_of_fields(&mut self, expr: ExprId, given: &[(u32, ExprId)], base: ExprId) {
        let Some(base) = self.place(base, false) else {
            return;
        };
        for (field, ty) in (0..).zip(self.field_types(base.ty(), 0)) {
            if given.iter().all(|given| given.0 != field) {
                let (mode, site) = (self.taking(&ty), Some(Site::Rest(expr, field)));
                self.record(Some(base.clone().then(Step::Field(field), ty, site)), mode);
            }
        }
        self.record(Some(base), Mode::Mention);
    }

    fn matching(&mut self, scrutinee: ExprId, pats: &[&Pat]) {
        // A lone name is lowered as a value, and moves a reference as surely as it could reborrow it.
        if let [
            Pat::Bind {
                by_ref: false,
                inner: None,
                ..
            },
        ] = pats
        {
            return self.value(scrutinee);
        }
        let is_changed = pats.iter().any(|pat| self.body.borrows_mutably(pat));
        if let Some(place) = self.place(scrutinee, is_changed) {
            pats.iter().for_each(|pat| self.pattern(pat, &place));
            self.record(Some(place), Mode::Mention);
        }
    }

    fn pattern(&mut self, pat: &Pat, place: &Place) {
        let ty = place.ty();
        let has_tag = matches!(ty.head, Head::Adt(def) if self.checker.types.program.adt(def).variants.len() > 1);
        let within = |step, ty, inner| place.clone().then(step, ty, Some(Site::pat(inner)));
        match pat {
            Pat::Wild => {}
            Pat::Or(cases) => cases.iter().for_each(|case| self.pattern(case, place)),
            Pat::Deref(inner) => {
                self.pattern(inner, &within(Step::Deref, ty.args[0].clone(), inner));
            }
            Pat::Fields(variant, fields) if !has_tag => {
                let types = self.field_types(ty, *variant);
                for (field, inner) in fields {
                    let ty = types[*field as usize].clone();
                    self.pattern(inner, &within(Step::Field(*field), ty, inner));
                }
            }
            _ => {
                // What it changes may be behind a reference, and then the place itself is only read.
                if self.body.borrows_mutably(pat) {
                    self.record(Some(place.behind()), Mode::Change);
                }
                let mut mode = Mode::Read;
                pat.walk(&mut |part| {
                    if let Pat::Bind { local, by_ref, .. } = *part {
                        let ty = &self.body.locals[local].ty;
                        let own = match by_ref {
                            true if ty.head == Head::Ref(true) => Mode::Change,
                            true => Mode::Read,
                            false => self.taking(ty),
                        };
                        mode = mode.max(own);
                    }
                    !matches!(part, Pat::Deref(_))
                });
                self.record(Some(place.clone()), mode);
            }
        }
    }
}
