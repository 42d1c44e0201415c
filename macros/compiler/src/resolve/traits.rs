//! Which traits a method call may use.

use std::rc::Rc;

use ferroshade_syntax::ast::{Tag, Vis};
use ferroshade_syntax::name::Name;

use super::{DefId, Namespace, Origin, Res, Resolver, ScopeId};
use crate::source::CrateKind;

/// Whether a trait is in scope.
#[derive(Clone, Copy, PartialEq)]
pub enum InScope {
    Yes,
    /// The scope has imports that the unit cannot see.
    Maybe,
    No,
}

impl Resolver<'_> {
    /// Whether the methods of the trait `def` can be called in `scope`.
    pub fn trait_in_scope(&mut self, def: DefId, scope: ScopeId) -> InScope {
        let item = self.def(def).item;
        if self.standard_prelude(scope, item.name, Namespace::Type) == Some(Res::Def(def)) {
            return InScope::Yes;
        }
        let mut at = scope;
        while !self.traits_of(at).contains(&def) {
            match self.outside_block(at) {
                Some(parent) => at = parent,
                _ if self.is_open(at)
                    && self
                        .near(at)
                        .is_some_and(|it| self.traits_of(it).contains(&def)) =>
                {
                    return InScope::Maybe;
                }
                // Only what a marked item or a library has can come through a foreign path.
                _ if (self.with_globs(at).is_none()
                    || self.is_open(at)
                    || !self.foreign_globs(scope, at).is_empty())
                    && (self.is_library(def) && item.vis == Vis::Public
                        || self.def(def).mark.is_some()) =>
                {
                    return InScope::Maybe;
                }
                _ => return InScope::No,
            }
        }
        InScope::Yes
    }

    /// The traits that `scope` itself defines or imports.
    fn traits_of(&mut self, scope: ScopeId) -> Rc<[DefId]> {
        if let Some(known) = self.traits.get(&scope) {
            return known.clone();
        }
        let mut traits = Vec::new();
        self.collect_traits(scope, scope, &mut Vec::new(), &mut traits);
        self.traits.entry(scope).or_insert(traits.into()).clone()
    }

    fn collect_traits(
        &mut self,
        module: ScopeId,
        from: ScopeId,
        seen: &mut Vec<ScopeId>,
        traits: &mut Vec<DefId>,
    ) {
        seen.push(module);
        self.expand_calls(module, |call| {
            call.mentions("trait") || call.mentions("use")
        });
        for def in self.items(module) {
            let item = self.def(def).item;
            if !matches!(item.tag, Tag::Trait | Tag::Use | Tag::Glob)
                || !self.is_visible(item.vis, module, from)
            {
                continue;
            }
            let res = match item.tag {
                Tag::Trait => (self.file(def), Some(Res::Def(def))).1,
                Tag::Glob => self.glob(def).filter(|res| matches!(res, Res::Module(_))),
                // The libraries import many functions, and spell their traits as is usual.
                _ if self.is_library(def) && item.name.starts_with(char::is_lowercase) => None,
                _ => match self.import(def, Namespace::Type) {
                    Some(Res::Foreign(id)) => self.link(id, Namespace::Type),
                    res => res.filter(|res| matches!(res, Res::Def(_))),
                },
            };
            match res {
                Some(Res::Def(def)) if self.def(def).item.tag == Tag::Trait => {
                    // What a glob imports is not in scope if its name is hidden.
                    let is_hidden = module != from
                        && item.name != "_"
                        && !matches!(self.origin(from), Origin::Core | Origin::Prelude)
                        && self.declares_other(from, item.name, def);
                    if !is_hidden {
                        traits.push(def);
                    }
                }
                Some(Res::Module(other)) if !seen.contains(&other) => {
                    self.collect_traits(other, from, seen, traits)
                }
                _ => {}
            }
        }
    }

    /// Whether `scope` itself gives `name` to another type or trait than `def`.
    fn declares_other(&mut self, scope: ScopeId, name: Name, def: DefId) -> bool {
        let own = self.declared(scope, name, Namespace::Type);
        matches!(own, Some((Res::Def(other), _)) if other != def && self.def(other).item.tag != Tag::RefusedType)
    }

    /// Hands the type checker the traits that are in scope in `scope`, and asks for the foreign imports
    /// around it that may be traits, since a method is called there.
    pub fn find_traits(&mut self, scope: ScopeId) {
        let (mut pending, mut seen) = (vec![scope], Vec::new());
        let mut around = Vec::from_iter(std::iter::successors(Some(scope), |&it| {
            self.outside_block(it)
        }));
        around.extend(
            self.near(scope)
                .filter(|_| self.is_open(self.nearest_module(scope))),
        );
        for scope in around {
            self.traits_of(scope);
        }
        while let Some(scope) = pending.pop() {
            let is_marked = self
                .crate_of(scope)
                .is_some_and(|it| matches!(it.kind, CrateKind::Own | CrateKind::Marked));
            if seen.contains(&scope) || !is_marked || self.sources.is_final {
                continue;
            }
            seen.push(scope);
            for def in self.imports_of(scope) {
                let is_glob = self.def(def).item.tag == Tag::Glob;
                match if is_glob {
                    self.glob(def)
                } else {
                    self.import(def, Namespace::Type)
                } {
                    Some(Res::Module(other)) if is_glob => pending.push(other),
                    Some(Res::Foreign(id))
                        if !is_glob
                            && self.foreign[id.0].is_item
                            && self.link(id, Namespace::Type) == Some(Res::Unlinked(id)) =>
                    {
                        self.need(id);
                    }
                    _ => {}
                }
            }
            pending.extend(self.outside_block(scope));
        }
    }

    /// The globs of `scope`, and its imports whose names are spelt like a trait's.
    fn imports_of(&self, scope: ScopeId) -> Vec<DefId> {
        let is_candidate = |&def: &DefId| {
            let item = self.def(def).item;
            let is_camel_case = || {
                item.name.starts_with(char::is_uppercase) && item.name.contains(char::is_lowercase)
            };
            matches!(item.tag, Tag::Glob)
                || matches!(item.tag, Tag::Use) && (item.name == "_" || is_camel_case())
        };
        self.items(scope).filter(is_candidate).collect()
    }
}
