//! Foreign names that the source file shows to be misspelt, not marked or recursive.
//!
//! Fetching such a name fails with errors about generated code, and leaves every user of the unit
//! with more of them. So it is not fetched, and the one mistake gives one error.

use ferroshade_syntax::ast::{ItemKind, Span};
use ferroshade_syntax::name::Name;

use super::{ForeignId, Origin, Res, Resolver, ScopeId, ScopeKind};
use crate::error::{Errors, recursion};

impl Resolver<'_> {
    /// Reports the use of `id` at `span` if it cannot be fetched, and gives whether it did.
    pub(super) fn report_absence(
        &mut self,
        id: ForeignId,
        span: Span,
        errors: &mut Errors,
    ) -> bool {
        let anchor = self.foreign[id.0].anchor;
        let (Origin::Unit(unit), true) = (self.origin(anchor), self.knows_all(anchor)) else {
            return false;
        };
        let Some(name) = self.outside_name(id) else {
            return false;
        };
        if self.units[unit].surroundings.recursive.contains(&name) {
            errors.refuse_once(span, recursion(name));
            return true;
        }
        let hints = &self.units[unit].surroundings.hints;
        let mut hints = hints.iter().filter(|hint| hint.name == name);
        match (hints.next(), hints.next()) {
            (None, _) => errors.doubt(span, format!("cannot find `{name}` among the items that a shader can use")),
            (Some(only), None) if only.is_unmarked => errors.refuse_once(span, format!("`{name}` is not marked `#[shader]`, so a shader cannot use it; add that attribute to it"),
            ),
            _ => return false,
        }
        true
    }

    /// Whether the hints of its unit list every marked item around `scope`.
    pub(super) fn knows_all(&self, scope: ScopeId) -> bool {
        matches!(self.origin(scope), Origin::Unit(unit) if self.units[unit].surroundings.is_complete)
    }

    /// The name, among those around the unit, that the path `id` has to mean.
    fn outside_name(&mut self, id: ForeignId) -> Option<Name> {
        let foreign = &self.foreign[id.0];
        let (anchor, name) = match foreign.segments.as_slice() {
            _ if foreign.is_absolute => return None,
            [only] => (foreign.anchor, only.name),
            [first, last] if first.name == "self" => (foreign.anchor, last.name),
            _ => return None,
        };
        let is_outside =
            |this: &Self, scope: ScopeId| this.scopes[scope.0 as usize].kind == ScopeKind::Outside;
        if is_outside(self, anchor) {
            return Some(name);
        }
        let parent = self.scopes[anchor.0 as usize].parent?;
        if !is_outside(self, parent) {
            return None;
        }
        match *self.named(anchor, name) {
            [] => self.globs_only_parent(anchor).then_some(name),
            [only]
                if let ItemKind::Use { path } = self.kind(only)
                    && let [first, last, rest @ ..] = path.segments.as_slice()
                    && rest.iter().all(|it| it.ident.name == "self")
                    && first.ident.name == "super" =>
            {
                Some(last.ident.name)
            }
            _ => None,
        }
    }

    /// Whether the globs of `module` reach nothing but libraries and the module around the unit.
    fn globs_only_parent(&mut self, module: ScopeId) -> bool {
        self.named(module, "*")
            .into_iter()
            .all(|glob| match self.glob(glob) {
                Some(Res::Module(other)) => {
                    !matches!(self.origin(other), Origin::Unit(_))
                        || self.scopes[other.0 as usize].kind == ScopeKind::Outside
                }
                _ => false,
            })
    }
}
