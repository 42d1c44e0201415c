//! `Drop`, which a shader never runs. A value may have one only if running it would change nothing.

use ferroshade_syntax::ast::Span;

use super::Lowering;
use crate::ir::TypeId;
use crate::resolve::{DefId, Origin};
use crate::typeck::{Head, Ty};

impl Lowering<'_, '_> {
    /// Refuses to make a value of `ty`, which is `lowered`, if its `Drop` could have an effect.
    pub(super) fn refuse_destructor(&mut self, ty: &Ty, lowered: TypeId) {
        let Head::Adt(adt) = ty.head else { return };
        if self.program.names.is_library(adt) {
            return;
        }
        let Some(drop) = self.program.destructor(adt) else {
            return;
        };
        // A shader has no globals, so all that lasts is behind a reference, or is a built-in's doing.
        if self.module.types.contents(lowered).pointer || self.may_call_builtin(drop) {
            let name = self.program.names.def(adt).item.name;
            self.refuse(Span::NONE, format!("a shader cannot make a `{name}`, since its `Drop` would not run; use a type without one, and call the clean-up code yourself"));
        }
    }

    fn may_call_builtin(&mut self, function: DefId) -> bool {
        if self.program.names.is_portable(function) {
            return false;
        }
        let errors = self.program.errors.list.len();
        let body = self.program.body(function).filter(|body| !body.has_errors);
        self.program.errors.list.truncate(errors);
        let names = &self.program.names;
        let is_outside_core = |head| matches!(head, Head::Item(def) if names.origin(names.def(def).scope) != Origin::Core);
        body.is_none_or(|body| body.exprs.iter().any(|expr| is_outside_core(expr.ty.head)))
    }
}
