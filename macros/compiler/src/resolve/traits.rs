//! Which traits a method call may use.

use std::rc::Rc;

use ferroshade_syntax::ast::{Tag, Vis};
use ferroshade_syntax::name::Name;

use super::{DefId, Namespace, Origin, Res, Resolver, ScopeId};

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
        if self.standard_prelude(item.name, Namespace::Type) == Some(Res::Def(def)) {
            return InScope::Yes;
        }
        let mut at = scope;
        while !self.traits_of(at).contains(&def) {
            match self.outside_block(at) {
                Some(parent) => at = parent,
                _ if (self.is_open(at) || !self.foreign_globs(scope, at).is_empty())
                    && (item.vis == Vis::Public || !self.is_library(def)) =>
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
        for def in self.items(module) {
            let item = self.def(def).item;
            if !matches!(item.tag, Tag::Trait | Tag::Use | Tag::Glob)
                || !self.is_visible(item.vis, module, from)
            {
                continue;
            }
            let res = match item.tag {
                Tag::Trait => Some(Res::Def(def)),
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
                        && matches!(self.origin(from), Origin::Unit(_))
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

    /// Asks for the foreign imports around `scope` that may be traits, since `owner` calls a method
    /// there. Where the unit has host code they may be the host's, so that takes `is_lost`: a call
    /// that could not be resolved without them.
    pub fn need_imported_traits(&mut self, scope: ScopeId, owner: DefId, is_lost: bool) {
        if self.origin(scope) != Origin::Unit(0)
            || !self.links.is_empty()
            || self.units[0].has_cpu_only && !is_lost
        {
            return;
        }
        let (mut pending, mut seen) = (vec![scope], Vec::new());
        while let Some(scope) = pending.pop() {
            if seen.contains(&scope) || self.origin(scope) != Origin::Unit(0) {
                continue;
            }
            seen.push(scope);
            for def in self.imports_of(scope).iter().copied() {
                let item = self.def(def).item;
                match if item.tag == Tag::Glob {
                    self.glob(def)
                } else {
                    self.import(def, Namespace::Type)
                } {
                    Some(Res::Module(other)) if item.tag == Tag::Glob => pending.push(other),
                    Some(Res::Foreign(id))
                        if item.tag == Tag::Use
                            && self.foreign[id.0].is_item
                            && (is_lost || item.vis == Vis::Private) =>
                    {
                        self.need(Some(self.def(owner).top), id);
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
