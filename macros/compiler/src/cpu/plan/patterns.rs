//! Blocks, branches and loops, and the patterns that bind their variables.

use std::mem::{replace, take};

use super::taint::contains;
use super::walk::{Fate, Walker};
use super::{Access, Edit, Unseen, Variable};
use crate::typeck::tree::{self, Arm, ExprId, Kind, LocalId, Pat, Stmt};
use crate::typeck::{Head, Ty};

/// What matching a pattern reads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Uses {
    /// It only makes references.
    Nothing,
    /// It reads from the value that is matched.
    Value,
    /// It reads plain data behind a reference in that value.
    Referent,
}

impl Walker<'_, '_, '_> {
    pub fn control(&mut self, expr: ExprId, fate: Fate) {
        let body = self.body;
        match &body.exprs[expr].kind {
            Kind::Block(_, stmts, tail) => {
                stmts.iter().for_each(|stmt| self.statement(stmt, expr));
                tail.iter().for_each(|&tail| self.value(tail, fate));
            }
            Kind::If(condition, then, otherwise) => {
                self.conditional(Some(*condition), *then, Vec::new(), fate);
                otherwise
                    .iter()
                    .for_each(|&otherwise| self.value(otherwise, fate));
            }
            Kind::Let(pat, value) => {
                self.scrutinee(&[pat], *value);
                self.bound.extend(pat.bindings());
            }
            Kind::Match(value, arms) => self.choice(*value, arms, fate),
            Kind::Loop(_, condition, inner) => {
                self.conditional(*condition, *inner, Vec::new(), Fate::NONE)
            }
            Kind::For(_, pat, source, inner) => self.for_loop(pat, *source, *inner),
            _ => {}
        }
        // The value of a `break` has been stored.
        if matches!(
            body.exprs[expr].kind,
            Kind::Loop(..) | Kind::Block(Some(_), ..)
        ) {
            self.use_loans(&body.exprs[expr].ty, fate);
        }
    }

    fn statement(&mut self, stmt: &Stmt, block: ExprId) {
        match stmt {
            Stmt::Expr(expr) => self.value(*expr, Fate::NONE),
            // With no value yet there is nothing to make renewable.
            Stmt::Let(pat, None, _) => {
                self.twin.is_pinned |= pat.bindings().iter().any(|&local| self.tainted[local])
            }
            Stmt::Let(pat, Some(value), otherwise) => {
                self.note_extending(*value);
                let unseen = self.collecting(|this| this.scrutinee(&[pat], *value));
                otherwise
                    .iter()
                    .for_each(|&otherwise| self.value(otherwise, Fate::NONE));
                let variables = self.variables(&pat.bindings(), block);
                if !variables.is_empty() || unseen != Unseen::Nothing {
                    self.edit(*value, Edit::Declare(variables, unseen));
                }
            }
        }
    }

    /// Finds the literals in the value of a `let` whose temporaries Rust keeps alive.
    fn note_extending(&mut self, expr: ExprId) {
        let body = self.body;
        let parts = match &body.exprs[expr].kind {
            Kind::Call(callee, _)
                if !matches!(body.exprs[*callee].ty.head, Head::Constructor(..)) =>
            {
                return;
            }
            Kind::Call(..) | Kind::Construct(..) => {
                self.extending.push(expr);
                body.children(expr)
            }
            Kind::Borrow(..) | Kind::Unsize(_) | Kind::Cast(_) | Kind::Array(_) => {
                body.children(expr)
            }
            Kind::Block(_, _, tail) => tail.iter().copied().collect(),
            Kind::If(..) | Kind::Match(..) => body.children(expr).split_off(1),
            _ => return,
        };
        parts.into_iter().for_each(|part| self.note_extending(part));
    }

    /// Runs `walk`, and gives the accesses in it that no hold has announced.
    pub fn collecting(&mut self, walk: impl FnOnce(&mut Self)) -> Unseen {
        let outer = take(&mut self.unseen);
        walk(self);
        replace(&mut self.unseen, outer)
    }

    /// Those of `locals` that are tainted and that `scope` uses. One that nothing is seen to use may
    /// be named by a format string; any other may have been moved before `scope`.
    pub fn variables(&self, locals: &[LocalId], scope: ExprId) -> Vec<Variable> {
        let body = self.body;
        let is_used = |local| {
            let is_it = |expr: &tree::Expr| matches!(expr.kind, Kind::Local(used) if used == local);
            contains(body, scope, &mut |expr| is_it(&body.exprs[expr]))
                || !body.exprs.iter().any(is_it)
        };
        let locals = locals
            .iter()
            .filter(|&&local| self.tainted[local] && is_used(local));
        locals
            .map(|&local| Variable {
                name: body.locals[local].name,
                span: body.locals[local].span,
                is_mutable: body.locals[local].is_assigned,
            })
            .collect()
    }

    fn enter(&mut self, scope: ExprId, locals: &[LocalId], unseen: Unseen) {
        let variables = self.variables(locals, scope);
        if !variables.is_empty() || unseen != Unseen::Nothing {
            self.edit(scope, Edit::Enter(variables, unseen));
        }
    }

    /// Walks a condition, and the body that sees what it and `bound` bind.
    fn conditional(
        &mut self,
        condition: Option<ExprId>,
        scope: ExprId,
        bound: Vec<LocalId>,
        fate: Fate,
    ) {
        let outer = replace(&mut self.bound, bound);
        let unseen = self.collecting(|this| {
            condition
                .iter()
                .for_each(|&condition| this.value(condition, Fate::NONE))
        });
        let bound = take(&mut self.bound);
        self.value(scope, fate);
        self.bound = outer;
        self.enter(scope, &bound, unseen);
    }

    fn choice(&mut self, value: ExprId, arms: &[Arm], fate: Fate) {
        let pats: Vec<&Pat> = arms.iter().map(|arm| &arm.pat).collect();
        let unseen = self.collecting(|this| this.scrutinee(&pats, value));
        // Until an arm is chosen, the patterns still to be tried refer to the value.
        let is_borrowed = self.reaches(value);
        for arm in arms {
            let outer = replace(&mut self.bound, arm.pat.bindings());
            let in_guard = self.collecting(|this| {
                arm.guard.iter().for_each(|&guard| {
                    this.pending_if(is_borrowed, |this| this.value(guard, Fate::NONE))
                });
            });
            let bound = take(&mut self.bound);
            self.conditional(None, arm.body, bound, fate);
            self.enter(arm.body, &[], unseen.max(in_guard));
            self.bound = outer;
        }
    }

    /// Whether some variable of `pat` will hold references without showing what they refer to.
    fn stores(&mut self, pat: &Pat) -> bool {
        let body = self.body;
        pat.bindings().into_iter().any(|local| {
            self.tainted[local] && self.functions.referent(&body.locals[local].ty).is_none()
        })
    }

    fn scrutinee(&mut self, pats: &[&Pat], value: ExprId) {
        let body = self.body;
        let ty = &body.exprs[value].ty;
        if !self.reaches(value) {
            return self.value(value, Fate::NONE);
        }
        let uses = pats
            .iter()
            .map(|pat| self.uses_of(pat, ty, false))
            .max()
            .unwrap_or(Uses::Nothing);
        let is_whole = pats.iter().all(|pat| takes_all(pat)) || ty.as_scalar().is_some();
        let is_stored = pats.iter().any(|pat| self.stores(pat));
        if !self.is_shared(value) {
            let is_read = uses == Uses::Referent;
            return self.value(
                value,
                Fate {
                    is_read,
                    is_written: false,
                    is_total: is_whole,
                    is_stored,
                },
            );
        }
        let is_mutable = |local: LocalId| body.locals[local].ty.head == Head::Ref(true);
        let mutable = pats.iter().flat_map(|pat| pat.bindings()).any(is_mutable);
        match uses {
            Uses::Nothing => self.reach(value, mutable, Fate::NONE),
            _ => self.access(
                value,
                if is_whole {
                    Access::Read
                } else {
                    Access::MayRead
                },
                mutable,
                Fate::NONE,
            ),
        }
    }

    fn for_loop(&mut self, pat: &Pat, source: ExprId, inner: ExprId) {
        let body = self.body;
        let ty = &body.exprs[source].ty;
        let is_tainted = self.is_tainted(source);
        let is_read = is_tainted && (self.uses_unseen(ty) || derefs(pat));
        // An iterator that reads does so again after each barrier in the loop.
        let is_repeated = is_read && self.waits(inner);
        let is_written = is_tainted && self.has_users_code(ty);
        let fate = Fate {
            is_read,
            is_written,
            is_total: false,
            is_stored: is_repeated || self.stores(pat),
        };
        let unseen = self.collecting(|this| {
            this.value(source, fate);
            this.use_loans(ty, if is_repeated { fate } else { Fate::NONE });
        });
        if is_tainted || self.is_pending {
            self.edit(source, Edit::Iterate);
        }
        self.conditional(None, inner, pat.bindings(), Fate::NONE);
        self.enter(inner, &[], unseen);
    }

    /// What matching `pat` against a `ty` reads, where the value is itself behind a reference if
    /// `is_behind`.
    pub fn uses_of(&mut self, pat: &Pat, ty: &Ty, is_behind: bool) -> Uses {
        let reads = match is_behind && !self.functions.holds(ty) {
            true => Uses::Referent,
            false => Uses::Value,
        };
        let first = ty.args.first().unwrap_or(ty);
        let (own, parts): (Uses, Vec<(&Pat, Ty)>) = match pat {
            Pat::Wild => return Uses::Nothing,
            Pat::Value(_) | Pat::Range { .. } => return reads,
            Pat::Deref(inner) => return self.uses_of(inner, first, true),
            Pat::Bind { by_ref, inner, .. } => (
                if *by_ref { Uses::Nothing } else { reads },
                inner.iter().map(|pat| (&**pat, ty.clone())).collect(),
            ),
            Pat::Fields(variant, fields) => {
                let is_enum = self.functions.is_enum(ty);
                let fields = fields
                    .iter()
                    .map(|(field, pat)| (pat, self.functions.field_type(ty, *variant, *field)));
                (
                    if is_enum { reads } else { Uses::Nothing },
                    fields.collect(),
                )
            }
            Pat::Slice { front, rest, back } => {
                let elements = front.iter().chain(back).map(|pat| (pat, first.clone()));
                (
                    Uses::Nothing,
                    elements
                        .chain(rest.iter().map(|pat| (&**pat, ty.clone())))
                        .collect(),
                )
            }
            Pat::Or(cases) => (
                Uses::Nothing,
                cases.iter().map(|pat| (pat, ty.clone())).collect(),
            ),
        };
        parts
            .into_iter()
            .map(|(pat, ty)| self.uses_of(pat, &ty, is_behind))
            .fold(own, Uses::max)
    }
}

/// Whether `pat` copies all of its value, or of what that refers to.
fn takes_all(pat: &Pat) -> bool {
    match pat {
        Pat::Bind { by_ref, .. } => !by_ref,
        Pat::Deref(inner) => takes_all(inner),
        _ => false,
    }
}

/// Whether the irrefutable `pat` copies something out from behind a reference.
fn derefs(pat: &Pat) -> bool {
    fn copies(pat: &Pat, is_behind: bool) -> bool {
        match pat {
            Pat::Wild | Pat::Value(_) | Pat::Range { .. } => false,
            Pat::Bind { by_ref, inner, .. } => {
                (is_behind && !by_ref) || inner.iter().any(|pat| copies(pat, is_behind))
            }
            Pat::Deref(inner) => copies(inner, true),
            Pat::Fields(_, fields) => fields.iter().any(|field| copies(&field.1, is_behind)),
            Pat::Slice { front, rest, back } => front
                .iter()
                .chain(rest.as_deref())
                .chain(back)
                .any(|pat| copies(pat, is_behind)),
            Pat::Or(cases) => cases.iter().any(|pat| copies(pat, is_behind)),
        }
    }
    copies(pat, false)
}
