//! Finds one name: in a scope, through its imports, or outwards from it.

use std::rc::Rc;

use ferroshade_syntax::ast::{self, Ident, ItemKind, Shape, Tag, Vis};
use ferroshade_syntax::name::{Map, Name};
use ferroshade_syntax::vocabulary::Scalar;

use super::{CORE, DefId, Namespace, Origin, PRELUDE, Res, Resolver, ScopeId, ScopeKind};

/// Whether `name` is that of a primitive type of stable Rust.
fn is_primitive(name: &str) -> bool {
    name == "str" || Scalar::named(name).is_some_and(|scalar| scalar != Scalar::F16)
}

/// Whether an item with `tag` has its name in `namespace`.
pub(super) fn occupies(tag: Tag, namespace: Namespace) -> bool {
    match tag {
        Tag::TupleStruct | Tag::Use => true,
        Tag::Fn | Tag::Const | Tag::RefusedValue => namespace == Namespace::Value,
        Tag::Struct | Tag::Enum | Tag::Alias | Tag::Trait | Tag::Mod | Tag::RefusedType => {
            namespace == Namespace::Type
        }
        Tag::InherentImpl | Tag::TraitImpl | Tag::HostImpl | Tag::Glob => false,
    }
}

impl Resolver<'_> {
    /// The items of `scope` called `name`; its glob imports are called `*`.
    pub(super) fn named(&mut self, scope: ScopeId, name: &str) -> Vec<DefId> {
        if self.scopes[scope.0 as usize].by_name.is_none() {
            let mut by_name: Map<Name, Vec<DefId>> = Map::default();
            for def in self.items(scope) {
                let item = self.def(def).item;
                if !matches!(item.tag, Tag::InherentImpl | Tag::TraitImpl) {
                    by_name.entry(item.name).or_default().push(def);
                }
            }
            self.scopes[scope.0 as usize].by_name = Some(Rc::new(by_name));
        }
        let by_name = self.scopes[scope.0 as usize].by_name.as_ref();
        by_name
            .and_then(|by_name| by_name.get(name))
            .cloned()
            .unwrap_or_default()
    }

    /// What `scope` itself defines or imports as `name`.
    pub(super) fn find(
        &mut self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
    ) -> Option<(Res, Vis)> {
        let key = (scope, name, namespace);
        if let Some(&found) = self.found.get(&key) {
            return found;
        }
        if self.searching.contains(&key) {
            self.cycles += 1;
            return None;
        }
        let cycles = self.cycles;
        self.searching.push(key);
        let found = self
            .declared(scope, name, namespace)
            .or_else(|| self.through_globs(scope, name, namespace));
        self.searching.pop();
        if self.cycles == cycles || self.searching.is_empty() {
            self.found.insert(key, found);
        }
        found
    }

    pub(super) fn declared(
        &mut self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
    ) -> Option<(Res, Vis)> {
        // A stand-in for a `#[cfg(test)]` item, or an import whose namespaces are not known, yields
        // to any other item of its name.
        let mut weak = None;
        for def in self.named(scope, name) {
            let item = self.def(def).item;
            let res = match item.tag {
                tag if !occupies(tag, namespace) => None,
                Tag::Use => self.import(def, namespace),
                Tag::Mod => self.module(def).map(Res::Module),
                _ => Some(Res::Def(def)),
            };
            match res {
                Some(Res::Foreign(_)) => weak = res.map(|res| (res, item.vis)),
                Some(res) if matches!(item.tag, Tag::RefusedType | Tag::RefusedValue) => {
                    weak = Some((res, item.vis))
                }
                Some(res) if item.tag == Tag::TupleStruct && namespace == Namespace::Value => {
                    return Some((res, self.constructor_vis(def)));
                }
                Some(res) => return Some((res, item.vis)),
                None => {}
            }
        }
        let is_primitive_module = self.origin(scope) == Origin::Core
            && self.scopes[scope.0 as usize].kind == ScopeKind::Module("primitive");
        if is_primitive_module
            && namespace == Namespace::Type
            && (name == "f16" || is_primitive(name))
        {
            return Some((Res::Primitive(name), Vis::Public));
        }
        weak
    }

    /// A tuple struct can be made only where all of its fields can be named.
    fn constructor_vis(&self, def: DefId) -> Vis {
        let own = self.def(def).item.vis;
        let ItemKind::Adt { adt } = self.kind(def) else {
            return own;
        };
        let mut all: Vec<Vis> = adt.variants[0]
            .fields
            .iter()
            .map(|field| field.vis)
            .collect();
        all.push(own);
        let reach = |vis: &Vis| match vis {
            Vis::Private => 0,
            Vis::Restricted { scope } => 1 + u32::from(*scope == "crate"),
            Vis::Public => 3,
        };
        all.into_iter().min_by_key(reach).unwrap_or(own)
    }

    fn through_globs(
        &mut self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
    ) -> Option<(Res, Vis)> {
        let mut best = None;
        for glob in self.named(scope, "*") {
            let found = match self.glob(glob) {
                Some(Res::Module(module)) => self
                    .find(module, name, namespace)
                    .filter(|&(_, vis)| self.is_visible(vis, module, scope)),
                Some(Res::Def(def)) => {
                    let variant = self.variant(def, name);
                    variant
                        .filter(|&res| self.is_in(res, namespace))
                        .map(|res| (res, Vis::Public))
                }
                _ => None,
            };
            let Some((res, inner_vis)) = found else {
                continue;
            };
            let vis = self.def(glob).item.vis;
            // A glob passes a name on no further than the name itself may go.
            let vis = if vis == Vis::Public && inner_vis != Vis::Private {
                inner_vis
            } else {
                vis
            };
            if best.is_none() || vis == Vis::Public {
                best = Some((res, vis));
            }
            if vis == Vis::Public {
                break;
            }
        }
        best
    }

    /// The variant of the enum `def` that is called `name`.
    pub fn variant(&self, def: DefId, name: Name) -> Option<Res> {
        match self.kind(def) {
            ItemKind::Adt { adt } if self.def(def).item.tag == Tag::Enum => {
                let position = adt
                    .variants
                    .iter()
                    .position(|variant| variant.ident.name == name)?;
                Some(Res::Variant(def, position as u32))
            }
            _ => None,
        }
    }

    /// Whether `res` is in `namespace`, as far as its being a variant goes: one with braces is no value.
    pub(super) fn is_in(&self, res: Res, namespace: Namespace) -> bool {
        !matches!(res, Res::Variant(def, position) if namespace == Namespace::Value
            && matches!(self.kind(def), ItemKind::Adt { adt } if adt.variants[position as usize].shape == Shape::Named))
    }

    /// The module or enum whose contents a glob imports.
    pub(super) fn glob(&mut self, glob: DefId) -> Option<Res> {
        if let Some(&known) = self.globs.get(&glob) {
            return known;
        }
        // Its own path may be looked up through it.
        self.globs.insert(glob, None);
        let searching = std::mem::take(&mut self.searching);
        let res = match self.import(glob, Namespace::Type) {
            Some(Res::Foreign(id)) if self.foreign[id.0].is_item => self.link(id, Namespace::Type),
            res => res,
        };
        self.searching = searching;
        if let Some(Res::Unlinked(id)) = res {
            self.need(None, id);
        }
        self.globs.insert(glob, res);
        res
    }

    /// What the first name of a path means in `scope`. Locals and generics are the caller's.
    pub(super) fn find_outwards(
        &mut self,
        scope: ScopeId,
        ident: Ident,
        namespace: Namespace,
        is_last: bool,
    ) -> Option<Res> {
        if let Some(res) = self.keyword(scope, ident) {
            return Some(res);
        }
        let mut at = scope;
        let found = loop {
            if let Some((res, _)) = self.find(at, ident.name, namespace) {
                break Some(res);
            }
            match self.outside_block(at) {
                Some(parent) => at = parent,
                _ => {
                    break self.language_name(at, ident.name, namespace).or_else(|| {
                        match self.origin(at) {
                            Origin::Unit(_) => self.unseen(scope, ident, namespace, is_last),
                            _ => self.standard_prelude(ident.name, namespace),
                        }
                    });
                }
            }
        };
        match self.foreign_globs(scope, at).first() {
            Some(&glob) => self.beneath_glob(glob, ident, found),
            None => found,
        }
    }

    fn keyword(&mut self, scope: ScopeId, ident: Ident) -> Option<Res> {
        let module = self.nearest_module(scope);
        match (ident.name, self.origin(scope)) {
            (ast::CORE, _) => Some(Res::Module(CORE)),
            ("crate", Origin::Unit(_)) => Some(self.foreign_root(module, ident, false)),
            ("crate", origin) => Some(Res::Module(self.root(origin))),
            ("self", _) => Some(Res::Module(module)),
            ("super", _) => self.parent_module(module, ident),
            _ => None,
        }
    }

    pub(super) fn parent_module(&mut self, module: ScopeId, ident: Ident) -> Option<Res> {
        match self.scopes[module.0 as usize].parent {
            Some(parent) => Some(Res::Module(self.nearest_module(parent))),
            None if matches!(self.origin(module), Origin::Unit(_)) => {
                Some(self.foreign_root(module, ident, false))
            }
            None => None,
        }
    }

    /// A primitive type, or one of the crates that we hold the source of.
    pub(super) fn language_name(
        &self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
    ) -> Option<Res> {
        let origin = self.origin(scope);
        match name {
            _ if namespace == Namespace::Value => None,
            "core" | "std" => Some(Res::Module(CORE)),
            "f16" if origin == Origin::Core => Some(Res::Primitive(name)),
            _ if is_primitive(name) => Some(Res::Primitive(name)),
            _ if matches!(origin, Origin::Unit(unit) if self.units[unit].ferroshade == name) => {
                Some(Res::Module(PRELUDE))
            }
            "ferroshade" => Some(Res::Module(PRELUDE)),
            _ => None,
        }
    }

    pub(super) fn standard_prelude(&mut self, name: Name, namespace: Namespace) -> Option<Res> {
        self.library_item(&["core", "prelude", "v1", name], namespace)
    }

    /// The item `core::module::name`, public or not.
    pub fn core_item(&mut self, module: Name, name: Name) -> Option<DefId> {
        let (Res::Module(module), _) = self.find(CORE, module, Namespace::Type)? else {
            return None;
        };
        match self
            .find(module, name, Namespace::Type)
            .or_else(|| self.find(module, name, Namespace::Value))?
        {
            (Res::Def(def), _) => Some(def),
            _ => None,
        }
    }

    /// The public item of a library at `path`, which starts with `core`, `std` or our crate's name.
    pub fn library_item(&mut self, path: &[Name], namespace: Namespace) -> Option<Res> {
        let mut res = Res::Module(if matches!(path[0], "core" | "std") {
            CORE
        } else {
            PRELUDE
        });
        for (position, &name) in path.iter().enumerate().skip(1) {
            let namespace = if position + 1 == path.len() {
                namespace
            } else {
                Namespace::Type
            };
            res = match res {
                Res::Module(module) => {
                    self.find(module, name, namespace)
                        .filter(|found| found.1 == Vis::Public)?
                        .0
                }
                Res::Def(def) => self.variant(def, name)?,
                _ => return None,
            };
        }
        Some(res)
    }
}
