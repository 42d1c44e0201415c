//! Raw pointers. Each is a struct of the library around a reference, and can do no more than that.

use ferroshade_syntax::ast::Span;

use super::Checker;
use crate::typeck::tree::{ExprId, Kind};
use crate::typeck::{Head, Ty};

pub(super) const ARITHMETIC: &str = "a shader cannot do pointer arithmetic, since a GPU has no addresses; use a reference or an index";
const CAST: &str = "a shader cannot cast to a raw pointer of another type; use `transmute`, `to_bits` or `from_le_bytes` on the value";

impl Checker<'_, '_> {
    /// Whether `ty` allows writing, if it is a raw pointer.
    pub(super) fn raw_pointer(&mut self, ty: &Ty) -> Option<bool> {
        let Head::Adt(def) = self.types.shallow(ty).head else {
            return None;
        };
        let names = &self.types.program.names;
        match names.def(def).item.name {
            "ConstPointer" if names.is_library(def) => Some(false),
            "MutPointer" if names.is_library(def) => Some(true),
            _ => None,
        }
    }

    /// If `expr` is a raw pointer, makes it the reference within, and gives the type of that.
    pub(super) fn open_raw(&mut self, expr: ExprId) -> Option<Ty> {
        let ty = self.types.shallow(&self.ty(expr));
        let reference = Ty::reference(self.raw_pointer(&ty)?, ty.args[0].clone());
        self.wrap(expr, |raw| Kind::Field(raw, 0), reference.clone());
        Some(reference)
    }

    /// `expr as target`, which is a raw pointer. Whether two pointers' targets are alike shows only
    /// once they are concrete.
    pub(super) fn cast_to_raw(&mut self, expr: ExprId, target: Ty, span: Span) -> ExprId {
        let source = self.resolved(&self.ty(expr));
        if self.raw_pointer(&source).is_some() {
            self.open_casts.push((expr, target.clone()));
            return self.add(Kind::Cast(expr), target, span);
        }
        if !matches!(source.head, Head::Ref(_) | Head::Error) {
            return self.refuse(span, ARITHMETIC);
        }
        // A reference to an array may be cast to a pointer to its first element.
        if let Head::Ref(mutable) = source.head
            && self.types.shallow(&source.args[0]).head == Head::Array
            && let element = self.types.shallow(&source.args[0]).args[0].clone()
            && self.resolved(&element) == self.resolved(&target.args[0])
        {
            let slice = Ty::new(Head::Slice, vec![element]);
            self.wrap(expr, Kind::Unsize, Ty::reference(mutable, slice.clone()));
            self.coerce_to_raw(expr, &Ty::new(target.head, vec![slice]));
            return self.add(Kind::Cast(expr), target, span);
        }
        match self.try_coerce(expr, &target) {
            true => self.add(Kind::Block(None, Vec::new(), Some(expr)), target, span),
            false => self.refuse(span, CAST),
        }
    }

    /// Checks the cast of the raw pointer `expr`. It keeps its own target, if nothing names another.
    pub(super) fn close_raw_cast(&mut self, expr: ExprId, target: &Ty) {
        let [source, target] = [&self.ty(expr), target].map(|ty| self.resolved(ty));
        if self.raw_pointer(&target).is_none() {
            self.refuse(self.body.exprs[expr].span, ARITHMETIC);
        } else if self.types.is_unknown(&target.args[0]) {
            self.types.unify(&source.args[0], &target.args[0]);
        }
    }

    /// Coerces a reference or a `*mut` to `target`, if that is a raw pointer.
    pub(super) fn coerce_to_raw(&mut self, expr: ExprId, target: &Ty) -> bool {
        let Some(mutable) = self.raw_pointer(target) else {
            return false;
        };
        self.open_raw(expr);
        let fits = self.try_coerce(expr, &Ty::reference(mutable, target.args[0].clone()));
        if fits {
            let construct = |reference| Kind::Construct(0, vec![(0, reference)], None);
            self.wrap(expr, construct, target.clone());
        }
        fits
    }
}
