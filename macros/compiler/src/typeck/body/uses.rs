//! How a closure uses each field of a variable that it captures.

use ferroshade_syntax::ast::Span;

use super::Checker;
use crate::typeck::tree::{Body, ExprId, Kind, LocalId, Pat, Stmt};
use crate::typeck::{Head, Ty};

/// A variable's name in a closure that it is declared outside of.
pub(super) struct Mention {
    /// The name itself.
    pub root: ExprId,
    /// The variable, or the part of it that a closure has taken, and the expression for that.
    pub local: LocalId,
    pub expr: ExprId,
    /// The closures that it is captured through, the innermost first.
    pub closures: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// The place is copied, or borrowed with `&`.
    Read,
    /// It is assigned, or borrowed in a way that may be mutable.
    Change,
    /// It is a reference, and only its target is used.
    Follow,
    Move,
    /// It is a closure, which may be changed or moved.
    Call,
}

pub(super) struct Use {
    /// The fields that lead to the place from the variable.
    pub path: Vec<u32>,
    /// The variable, and each of those fields that an expression rather than a pattern names.
    pub exprs: Vec<ExprId>,
    pub mention: usize,
    pub mode: Mode,
}

impl Use {
    pub fn may_change(&self, place: &[u32]) -> bool {
        matches!(self.mode, Mode::Change | Mode::Call)
            && (self.path.starts_with(place) || place.starts_with(&self.path))
    }
}

/// A path of fields, the type that it leads to, and what is done with it.
type Used = (Vec<u32>, Ty, Mode);

/// For each expression, the one that uses it as a place.
pub(super) struct Users(Vec<Option<ExprId>>);

impl Users {
    pub fn of(body: &Body) -> Self {
        let mut users = vec![None; body.exprs.len()];
        for (user, expr) in body.exprs.iter().enumerate() {
            match expr.kind {
                Kind::Field(place, _)
                | Kind::Index(place, _)
                | Kind::Deref(place)
                | Kind::Borrow(_, place)
                | Kind::Assign(_, place, _)
                | Kind::Call(place, _)
                | Kind::Construct(_, _, Some(place)) => users[place] = Some(user),
                Kind::Binary(op, left, right) if op.is_comparison() => {
                    (users[left], users[right]) = (Some(user), Some(user))
                }
                _ => matches_in(&expr.kind)
                    .into_iter()
                    .for_each(|(place, _)| users[place] = Some(user)),
            }
        }
        Self(users)
    }
}

/// Each expression that `kind` matches, with a pattern for it.
fn matches_in(kind: &Kind) -> Vec<(ExprId, &Pat)> {
    match kind {
        Kind::Let(pat, value) => vec![(*value, pat)],
        Kind::Match(value, arms) => arms.iter().map(|arm| (*value, &arm.pat)).collect(),
        Kind::Block(_, stmts, _) => {
            let lets = stmts.iter().filter_map(|stmt| match stmt {
                Stmt::Let(pat, Some(value), _) => Some((*value, pat)),
                _ => None,
            });
            lets.collect()
        }
        _ => Vec::new(),
    }
}

impl Checker<'_, '_> {
    /// All that `closure`, or one within it, does with `local`.
    pub(super) fn uses(
        &mut self,
        body: &Body,
        users: &Users,
        mentions: &[Mention],
        closure: usize,
        local: LocalId,
    ) -> Vec<Use> {
        let mut uses = Vec::new();
        let all = mentions.iter().enumerate();
        for (position, mention) in all.filter(|(_, mention)| mention.local == local) {
            let Some(depth) = mention.closures.iter().position(|&id| id == closure) else {
                continue;
            };
            let (mut path, mut exprs, mut expr) = (Vec::new(), vec![mention.expr], mention.expr);
            while let Some(user) = users.0[expr]
                && let Kind::Field(_, field) = body.exprs[user].kind
            {
                path.push(field);
                exprs.push(user);
                expr = user;
            }
            let inner = &mention.closures[..depth];
            let is_in_move = inner.iter().any(|&id| body.closures[id].moves);
            for (rest, ty, mode) in self.places_used(body, expr, users.0[expr]) {
                uses.push(Use {
                    path: [&path[..], &rest].concat(),
                    exprs: exprs.clone(),
                    mention: position,
                    mode: if is_in_move { self.by_value(&ty) } else { mode },
                });
            }
        }
        uses
    }

    /// What `user` does with the place `expr`, or with fields of it.
    fn places_used(&mut self, body: &Body, expr: ExprId, user: Option<ExprId>) -> Vec<Used> {
        let (ty, mut found) = (&body.exprs[expr].ty, Vec::new());
        let mode = match user.map(|user| &body.exprs[user].kind) {
            Some(Kind::Deref(_)) if matches!(ty.head, Head::Ref(_)) => Mode::Follow,
            Some(Kind::Call(..)) => Mode::Call,
            Some(Kind::Borrow(false, _) | Kind::Binary(..)) => Mode::Read,
            Some(Kind::Construct(_, given, _)) => {
                for (field, ty) in (0..).zip(self.types.program.fields_of(ty, 0)) {
                    if given.iter().all(|given| given.0 != field) {
                        found.push((vec![field], ty.clone(), self.by_binding(&ty)));
                    }
                }
                return found;
            }
            Some(kind @ (Kind::Match(..) | Kind::Let(..) | Kind::Block(..))) => {
                for (_, pat) in matches_in(kind).into_iter().filter(|pair| pair.0 == expr) {
                    self.matched(body, pat, &[], ty, &mut found);
                }
                return found;
            }
            Some(_) => Mode::Change,
            None => self.by_value(ty),
        };
        vec![(Vec::new(), ty.clone(), mode)]
    }

    /// Adds the places that `pat` uses of the one at `path`, which has the type `ty`.
    fn matched(&mut self, body: &Body, pat: &Pat, path: &[u32], ty: &Ty, found: &mut Vec<Used>) {
        let is_enum =
            matches!(ty.head, Head::Adt(def) if self.types.program.adt(def).variants.len() > 1);
        let mut modes = vec![Mode::Read];
        match pat {
            Pat::Wild => return,
            Pat::Or(cases) => {
                return cases
                    .iter()
                    .for_each(|case| self.matched(body, case, path, ty, found));
            }
            Pat::Fields(variant, fields) if !is_enum => {
                let types = self.types.program.fields_of(ty, *variant);
                for (field, pat) in fields {
                    let ty = types.get(*field as usize).cloned().unwrap_or(Ty::ERROR);
                    self.matched(body, pat, &[path, &[*field]].concat(), &ty, found);
                }
                return;
            }
            Pat::Deref(_) => modes[0] = Mode::Follow,
            _ => self.bindings_in(body, pat, &mut modes),
        }
        found.extend(
            modes
                .into_iter()
                .map(|mode| (path.to_vec(), ty.clone(), mode)),
        );
    }

    /// Adds what each variable of `pat` does with the matched place.
    fn bindings_in(&mut self, body: &Body, pat: &Pat, modes: &mut Vec<Mode>) {
        let inner: Vec<&Pat> = match pat {
            Pat::Bind {
                local,
                by_ref,
                inner,
            } => {
                let ty = &body.locals[*local].ty;
                modes.push(match by_ref {
                    true if ty.head == Head::Ref(true) => Mode::Change,
                    true => Mode::Read,
                    false => self.by_binding(ty),
                });
                inner.as_deref().into_iter().collect()
            }
            Pat::Fields(_, fields) => fields.iter().map(|field| &field.1).collect(),
            Pat::Slice { front, rest, back } => {
                front.iter().chain(rest.as_deref()).chain(back).collect()
            }
            Pat::Or(cases) => cases.iter().collect(),
            _ => Vec::new(),
        };
        inner
            .into_iter()
            .for_each(|pat| self.bindings_in(body, pat, modes));
    }

    /// How a place of type `ty` is used as an operand, where Rust reborrows a reference.
    fn by_value(&mut self, ty: &Ty) -> Mode {
        match ty.head {
            Head::Ref(_) => Mode::Follow,
            _ => self.by_binding(ty),
        }
    }

    fn by_binding(&mut self, ty: &Ty) -> Mode {
        match ty.head {
            Head::Ref(true) => Mode::Follow,
            Head::Closure(..) | Head::Opaque(..) => Mode::Call,
            _ if self.is_surely_copy(ty) => Mode::Read,
            _ => Mode::Move,
        }
    }

    /// The solver takes every type to be `Copy`, since the impl may be out of the shader's sight.
    fn is_surely_copy(&mut self, ty: &Ty) -> bool {
        match ty.head {
            Head::Ref(is_mutable) => !is_mutable,
            Head::Adt(def) if !self.types.program.adt(def).is_copy => false,
            Head::Array => self.is_surely_copy(&ty.args[0]),
            Head::Adt(_) | Head::Tuple => ty.args.iter().all(|arg| self.is_surely_copy(arg)),
            Head::Param(_) | Head::Assoc(_) | Head::Opaque(..) | Head::Closure(..) => {
                let copy = self.types.program.language_item("marker::Copy");
                let bounds = self.types.bounds_on(ty, copy, Span::NONE, 0);
                bounds.iter().any(|bound| bound.args()[0] == *ty)
            }
            _ => true,
        }
    }
}
