//! Which values of a body are *tainted*: may hold a reference to shared memory.

use super::walk::Walker;
use crate::typeck::Head;
use crate::typeck::tree::{Body, ExprId, Kind, Pat, Stmt};

/// The place that `place` is a field, element or target of.
pub fn base_of(body: &Body, place: ExprId) -> Option<ExprId> {
    match body.exprs[place].kind {
        Kind::Field(base, _) | Kind::Index(base, _) | Kind::Deref(base) => Some(base),
        _ => None,
    }
}

/// The variable or temporary from which the path to `place` starts.
pub fn root_of(body: &Body, place: ExprId) -> ExprId {
    base_of(body, place).map_or(place, |base| root_of(body, base))
}

/// Whether `test` holds for `expr` or anything within it.
pub fn contains(body: &Body, expr: ExprId, test: &mut dyn FnMut(ExprId) -> bool) -> bool {
    test(expr)
        || body
            .children(expr)
            .into_iter()
            .any(|child| contains(body, child, test))
}

impl Walker<'_, '_, '_> {
    /// Whether the value of `expr` is tainted.
    pub fn is_tainted(&mut self, expr: ExprId) -> bool {
        let body = self.body;
        if !self.functions.holds(&body.exprs[expr].ty) {
            return false;
        }
        match &body.exprs[expr].kind {
            Kind::Local(local) => self.tainted[*local],
            Kind::Field(..) | Kind::Index(..) | Kind::Deref(_) => self.reaches(expr),
            Kind::Borrow(_, place) => self.reaches(*place),
            Kind::Closure => body
                .closure(expr)
                .iter()
                .flat_map(|closure| &closure.captures)
                .any(|capture| self.tainted[capture.root]),
            Kind::Block(..) | Kind::If(..) | Kind::Match(..) | Kind::Loop(..) => contains(
                body,
                expr,
                &mut |inner| matches!(body.exprs[inner].kind, Kind::Local(local) if self.tainted[local]),
            ),
            _ => body
                .children(expr)
                .into_iter()
                .any(|child| self.is_tainted(child)),
        }
    }

    /// Whether the path to `place` starts from something tainted.
    pub fn reaches(&mut self, place: ExprId) -> bool {
        self.is_tainted(root_of(self.body, place))
    }

    /// Whether `place` may be plain data in shared memory.
    pub fn is_shared(&mut self, place: ExprId) -> bool {
        let body = self.body;
        let mut path = super::order::path(body, place);
        let leaves_root = |step: ExprId| {
            matches!(body.exprs[step].kind, Kind::Deref(_)) || is_overloaded(body, step)
        };
        path.any(leaves_root) && self.reaches(place) && !self.functions.holds(&body.exprs[place].ty)
    }

    /// Taints every variable that something tainted can flow into.
    pub fn spread_taint(&mut self) {
        loop {
            let before = self.tainted.clone();
            self.spread(self.body.root, true);
            if self.tainted == before {
                return;
            }
        }
    }

    /// `is_exposed` is false for an operand of a call that is given nothing tainted.
    fn spread(&mut self, expr: ExprId, is_exposed: bool) {
        let body = self.body;
        let mut exposes = true;
        match &body.exprs[expr].kind {
            Kind::Block(_, stmts, _) => {
                for stmt in stmts {
                    if let Stmt::Let(pat, Some(value), _) = stmt {
                        self.bind_from(pat, *value);
                    }
                }
            }
            Kind::Let(pat, value) | Kind::For(_, pat, value, _) => self.bind_from(pat, *value),
            Kind::Match(value, arms) => {
                arms.iter().for_each(|arm| self.bind_from(&arm.pat, *value))
            }
            Kind::Assign(_, place, value) if self.is_tainted(*value) => self.taint_root(*place),
            Kind::Borrow(true, place) if is_exposed => self.taint_root(*place),
            Kind::Closure if is_exposed => body
                .closure(expr)
                .iter()
                .flat_map(|closure| &closure.params)
                .for_each(|pat| self.taint(pat)),
            Kind::Call(..) => {
                exposes = body
                    .children(expr)
                    .into_iter()
                    .any(|operand| self.is_tainted(operand))
            }
            Kind::Unsize(_) => exposes = is_exposed,
            _ => {}
        }
        for child in body.children(expr) {
            self.spread(child, exposes);
        }
    }

    fn bind_from(&mut self, pat: &Pat, value: ExprId) {
        // A `ref mut` exposes what it is matched against, as `&mut` does.
        if super::payloads::borrows(pat) && self.is_in_mutable_variable(value) {
            self.taint_root(value);
        }
        if self.reaches(value) {
            self.taint(pat);
        }
    }

    fn is_in_mutable_variable(&self, place: ExprId) -> bool {
        let root = &self.body.exprs[root_of(self.body, place)];
        matches!(root.kind, Kind::Local(local) if self.body.locals[local].is_assigned)
    }

    pub fn taint(&mut self, pat: &Pat) {
        for local in pat.bindings() {
            self.tainted[local] |= self.functions.holds(&self.body.locals[local].ty);
        }
    }

    fn taint_root(&mut self, place: ExprId) {
        if let Kind::Local(local) = self.body.exprs[root_of(self.body, place)].kind {
            self.tainted[local] |= self.functions.holds(&self.body.exprs[place].ty);
        }
    }
}

/// Whether this step of a place is a call of `Index` or `Deref`, which borrows its base.
pub fn is_overloaded(body: &Body, step: ExprId) -> bool {
    match body.exprs[step].kind {
        Kind::Deref(base) => !matches!(body.exprs[base].ty.head, Head::Ref(_)),
        Kind::Index(base, index) => {
            !super::types::is_sequence(&body.exprs[base].ty)
                || body.exprs[index].ty.as_scalar().is_none()
        }
        _ => false,
    }
}
