//! Globs in function bodies, which hide what is outside them, and may be foreign.

use ferroshade_syntax::ast::{Ident, Span};

use super::{Assumption, Claim, ForeignId, Namespace, Res, Resolver, ScopeId, ScopeKind};

impl Resolver<'_> {
    /// The globs of foreign modules in the blocks from `scope` out to, but without, `end`.
    pub(super) fn foreign_globs(&mut self, mut scope: ScopeId, end: ScopeId) -> Vec<ForeignId> {
        let mut found = Vec::new();
        while let Some(parent) = self.outside_block(scope)
            && scope != end
            && self.scope(scope).kind == ScopeKind::Block
        {
            for glob in self.named(scope, "*") {
                if let Some(Res::Foreign(id)) = self.glob(glob) {
                    found.push(id);
                }
            }
            scope = parent;
        }
        found
    }

    /// A glob in the block `scope` that cannot be followed: a second foreign one, or one of a
    /// module that has such globs itself.
    pub fn unclear_glob(&mut self, scope: ScopeId) -> Option<Span> {
        let is_crowded = self.foreign_globs(scope, self.nearest_module(scope)).len() > 1;
        let unclear = self
            .named(scope, "*")
            .into_iter()
            .rfind(|&glob| match self.glob(glob) {
                Some(Res::Module(module)) => self.is_open(module),
                res => is_crowded && matches!(res, Some(Res::Foreign(_))),
            });
        unclear.map(|glob| self.def(glob).item.span)
    }

    /// What `ident` means beneath the foreign `glob`, given what it would mean without.
    pub(super) fn beneath_glob(
        &mut self,
        glob: ForeignId,
        ident: Ident,
        otherwise: Option<Res>,
    ) -> Option<Res> {
        let is_unseen = |id: ForeignId| {
            matches!(
                self.foreign[id.0].segments[..],
                [_] | [Ident { name: "self", .. }, _]
            )
        };
        if otherwise.is_none_or(|res| matches!(res, Res::Foreign(id) if is_unseen(id))) {
            return Some(self.foreign_step(glob, ident));
        }
        if !matches!(otherwise, Some(Res::Primitive(_))) && !matches!(ident.name, "std" | "core") {
            self.assume_of_glob(glob, ident, Claim::Agrees);
        }
        otherwise
    }

    /// Whether a block from `scope` out to, but without, `end` has an item or import called `ident`.
    /// That hides a variable or generic parameter of `end`.
    pub fn blocks_hide(
        &mut self,
        scope: ScopeId,
        end: ScopeId,
        ident: Ident,
        namespace: Namespace,
    ) -> bool {
        if scope == end
            || ident.name.starts_with('$')
            || ident.name.starts_with("impl #")
            || ident.name == "self"
        {
            return false;
        }
        let mut at = scope;
        while let Some(parent) = self.outside_block(at)
            && at != end
        {
            if self
                .find(at, ident.name, namespace)
                .is_some_and(|it| !matches!(it.0, Res::Missing(_)))
            {
                return true;
            }
            at = parent;
        }
        let claim = match namespace {
            Namespace::Value => Claim::NoValue,
            _ => Claim::NoType,
        };
        for glob in self.foreign_globs(scope, end) {
            self.assume_of_glob(glob, ident, claim);
        }
        false
    }

    /// Has rustc confirm `claim` about what `glob` imports as `ident`.
    pub(super) fn assume_of_glob(&mut self, glob: ForeignId, ident: Ident, claim: Claim) {
        let glob = &self.foreign[glob.0];
        let path = glob.segments.iter().map(|segment| segment.name).collect();
        self.assume(Assumption {
            anchor: glob.anchor,
            name: ident.name,
            span: ident.span,
            claim,
            path,
        });
    }
}
