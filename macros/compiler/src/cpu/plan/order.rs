//! Evaluates operands ahead of the references that would be waiting for them.
//!
//! In `put(&mut tile[i], f())` the reference is made first and is pending while `f` runs. With `i`
//! and `f()` *lifted* in front of the call, in their order, nothing is, so `f` may wait. It also
//! lets `tile.rotate_left(tile.len() / 2)` announce its borrow, which Rust would otherwise refuse.

use super::Edit;
use super::taint::{base_of, contains, is_overloaded, root_of};
use super::walk::{Fate, Walker};
use crate::typeck::Head;
use crate::typeck::tree::{Body, ExprId, Kind};

/// Whether `place` is reached from a variable with no call, so with no temporary reference.
pub fn is_direct(body: &Body, place: ExprId) -> bool {
    matches!(body.exprs[root_of(body, place)].kind, Kind::Local(_))
        && !path(body, place).any(|step| is_overloaded(body, step))
}

/// `place`, its base, and so on to its root.
pub fn path(body: &Body, place: ExprId) -> impl Iterator<Item = ExprId> {
    std::iter::successors(Some(place), |&step| base_of(body, step))
}

impl Walker<'_, '_, '_> {
    /// Walks what can be lifted out of a call, if that is of use, and says whether it did.
    pub fn lift_arguments(&mut self, args: &[ExprId]) -> bool {
        let body = self.body;
        let mut is_useful = false;
        for (position, &arg) in args.iter().enumerate() {
            let mut later = args[position + 1..].iter().copied();
            is_useful = is_useful
                || (self.is_tainted(arg)
                    && (self.is_two_phase(arg, later.clone())
                        || later.any(|other| self.waits(other))));
        }
        if !is_useful {
            return false;
        }
        let parts = |&arg: &ExprId| match body.exprs[arg].kind {
            Kind::Closure => Some(Vec::new()),
            _ if self.functions.is_data(&body.exprs[arg].ty) => {
                (self.unadjusted(arg).0 == arg).then(|| vec![arg])
            }
            _ => self.indices(arg),
        };
        let Some(parts) = args.iter().map(parts).collect::<Option<Vec<_>>>() else {
            return false;
        };
        self.lift(&parts.concat(), Fate::NONE);
        true
    }

    /// The indices in order, if they are all that is evaluated to name or borrow this place.
    pub fn indices(&self, expr: ExprId) -> Option<Vec<ExprId>> {
        match self.body.exprs[expr].kind {
            Kind::Local(_) => Some(Vec::new()),
            Kind::Index(base, index)
                if !is_overloaded(self.body, expr)
                    || super::types::is_sequence(&self.body.exprs[base].ty) =>
            {
                Some([self.indices(base)?, vec![index]].concat())
            }
            Kind::Field(base, _)
            | Kind::Deref(base)
            | Kind::Borrow(_, base)
            | Kind::Unsize(base)
                if !is_overloaded(self.body, expr) =>
            {
                self.indices(base)
            }
            _ => None,
        }
    }

    /// Walks `parts` now, as they will be evaluated, and not again in their places.
    pub fn lift(&mut self, parts: &[ExprId], fate: Fate) {
        for &part in parts {
            self.value(part, fate);
            self.edit(part, Edit::Lift);
            self.lifted.push(part);
        }
    }

    /// Whether `expr` is seen to call something that waits.
    pub fn waits(&mut self, expr: ExprId) -> bool {
        let body = self.body;
        contains(body, expr, &mut |inner| {
            self.functions.names_waiting(&body.exprs[inner].ty)
        })
    }

    /// Whether `operand` is a `&mut` that Rust lets the `later` operands read through until the call.
    pub fn is_two_phase(&self, operand: ExprId, mut later: impl Iterator<Item = ExprId>) -> bool {
        let place = self.unadjusted(operand).0;
        self.body.exprs[operand].ty.head == Head::Ref(true)
            && later.any(|other| !self.lifted.contains(&other) && self.overlaps(place, other))
    }

    /// Whether `expr` names a place that may be a part of `place`, or the other way round.
    pub fn overlaps(&self, place: ExprId, expr: ExprId) -> bool {
        let body = self.body;
        let Some((root, fields)) = field_path(body, place) else {
            return false;
        };
        // A base is seen after the place that it is the base of, and says less.
        let mut bases = Vec::new();
        contains(body, expr, &mut |inner| {
            bases.extend(base_of(body, inner));
            let path = field_path(body, inner).filter(|_| !bases.contains(&inner));
            path.is_some_and(|(other, others)| {
                other == root && fields.iter().zip(&others).all(|(a, b)| a == b)
            })
        })
    }
}

/// The variable of a place, and the fields that lead from it up to the first index.
fn field_path(body: &Body, place: ExprId) -> Option<(usize, Vec<u32>)> {
    let Kind::Local(local) = body.exprs[root_of(body, place)].kind else {
        return None;
    };
    let mut fields = Vec::new();
    for step in path(body, place) {
        match body.exprs[step].kind {
            Kind::Field(_, field) => fields.insert(0, field),
            Kind::Deref(_) if !is_overloaded(body, step) => {}
            Kind::Local(_) => {}
            _ => fields.clear(),
        }
    }
    Some((local, fields))
}
