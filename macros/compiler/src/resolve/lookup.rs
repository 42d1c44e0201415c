//! Finds one name: in a scope, through its imports, or outwards from it.

use ferroshade_syntax::ast::{self, EXTERN, Ident, Item, ItemKind, Shape, Tag, Vis};
use ferroshade_syntax::name::{Map, Name};
use ferroshade_syntax::vocabulary::Scalar;

use super::{CORE, DefId, Namespace, Origin, PRELUDE, Res, Resolver, ScopeId, ScopeKind};
use crate::source::STD_MACROS;

/// What the calls of a scope that cannot be expanded are filed under.
const CALLS: Name = "!";

/// Whether `name` is that of a primitive type of stable Rust.
fn is_primitive(name: &str) -> bool {
    name == "str" || Scalar::named(name).is_some_and(|scalar| scalar != Scalar::F16)
}

/// Whether an item with `tag` has its name in `namespace`. A `macro_rules!` has only textual scope.
fn occupies(tag: Tag, namespace: Namespace) -> bool {
    match tag {
        Tag::Use => true,
        Tag::TupleStruct => namespace != Namespace::Macro,
        Tag::Fn | Tag::Const | Tag::RefusedValue => namespace == Namespace::Value,
        Tag::Struct | Tag::Enum | Tag::Alias | Tag::Trait | Tag::Mod | Tag::RefusedType => {
            namespace == Namespace::Type
        }
        Tag::InherentImpl | Tag::TraitImpl | Tag::Glob | Tag::Macro | Tag::Call => false,
    }
}

/// The name under which a scope files `item`.
pub(super) fn key(item: &Item) -> Name {
    match item.tag {
        Tag::InherentImpl | Tag::TraitImpl => "",
        Tag::Call => CALLS,
        _ => item.name,
    }
}

impl Resolver<'_> {
    /// The items of `scope` called `name`; its glob imports are called `*`.
    pub(super) fn named(&mut self, scope: ScopeId, name: &str) -> Vec<DefId> {
        if self.expands && !self.scope(scope).calls.is_empty() {
            self.expand_calls(scope, |call| call.mentions(name));
        }
        if self.scope(scope).by_name.is_none() {
            let mut by_name: Map<Name, Vec<DefId>> = Map::default();
            for def in self
                .items(scope)
                .filter(|_| self.scope(scope).kind != ScopeKind::Graft)
            {
                let key = key(self.defs[def.0 as usize].item);
                if !key.is_empty() {
                    by_name.entry(key).or_default().push(def);
                }
            }
            self.scopes[scope.0 as usize].by_name = Some(by_name);
        }
        let by_name = self.scope(scope).by_name.as_ref();
        by_name
            .and_then(|by_name| by_name.get(name))
            .cloned()
            .unwrap_or_default()
    }

    /// The stand-ins for the calls in the converted items of `scope` that could not be expanded.
    pub(super) fn unexpanded(&mut self, scope: ScopeId) -> Vec<DefId> {
        self.named(scope, CALLS)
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
                Tag::Mod => self.open_module(def).map(Res::Module),
                Tag::Trait => (self.file(def), Some(Res::Def(def))).1,
                _ if self
                    .node(def)
                    .is_some_and(|node| node.attrs.under.is_some()) =>
                {
                    Some(self.written_by_macro(scope, name).unwrap_or(Res::Def(def)))
                }
                _ => Some(Res::Def(def)),
            };
            match res {
                Some(Res::Foreign(_) | Res::Missing(_)) => weak = res.map(|res| (res, item.vis)),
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
        if weak.is_some() || matches!(self.origin(scope), Origin::Core | Origin::Prelude) {
            return weak;
        }
        let found = match namespace {
            Namespace::Macro => self.exported(scope, name),
            _ => self.declared_by_macro(scope, name),
        };
        found.map(|res| (res, Vis::Public))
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
        // rustc calls it ambiguous if a glob brings in a macro with the name of one of std's.
        if namespace == Namespace::Macro && STD_MACROS.contains(&name) {
            return None;
        }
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
            let (res, vis) = (self.anchored(res, scope, name), self.def(glob).item.vis);
            // A glob passes a name on no further than the name itself may go.
            let vis = if vis == Vis::Public && inner_vis != Vis::Private {
                inner_vis
            } else {
                vis
            };
            // Two globs that disagree are an error, so one that is certain decides.
            let is_sure = !matches!(res, Res::Foreign(_) | Res::Missing(_) | Res::Procedural);
            let replaces = |(known, _)| is_sure && (known != res || vis != Vis::Private);
            if best.is_none_or(replaces) {
                best = Some((res, vis));
            }
            if is_sure && vis == Vis::Public {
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
            self.need(id);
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
                _ if namespace == Namespace::Macro => break self.macro_prelude(at, ident),
                _ if self.is_open(at) => break self.unseen(scope, ident, namespace, is_last),
                _ => {
                    let found = self.in_preludes(at, ident.name, namespace);
                    break found.or_else(|| self.last_resort(scope, ident, is_last));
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
        match ident.name {
            ast::CORE => Some(Res::Module(CORE)),
            "self" => Some(Res::Module(module)),
            "super" => self.parent_module(module, ident),
            "crate" => self.crate_root(module, ident),
            // It may be the crate of any macro around the call, which only rustc knows.
            "$crate"
                if self.sources.site.is_none()
                    && self.origin(scope) == Origin::Unit(0)
                    && self.sources.unit.has_instances() =>
            {
                Some(self.foreign_root(module, ident, false))
            }
            "$crate" => (self.macro_crate(scope, ident.name)).or_else(|| {
                self.crate_root(
                    module,
                    Ident {
                        name: "crate",
                        ..ident
                    },
                )
            }),
            name if !name.starts_with("__") => None,
            name => match name.strip_prefix(EXTERN) {
                Some("self") => self.crate_root(
                    module,
                    Ident {
                        name: "crate",
                        ..ident
                    },
                ),
                Some(name) => self.dependency(scope, name),
                None => self.macro_crate(scope, name),
            },
        }
    }

    /// What `crate`, written as `ident`, means in `module`.
    fn crate_root(&mut self, module: ScopeId, ident: Ident) -> Option<Res> {
        Some(match (self.root_in_files(module), self.origin(module)) {
            (Some(root), _) => Res::Module(root),
            (None, Origin::Unit(_)) => self.foreign_root(module, ident, false),
            (None, origin) => Res::Module(self.root(origin)),
        })
    }

    /// The root of the crate of `scope`, if a file shows it.
    pub(super) fn root_in_files(&mut self, scope: ScopeId) -> Option<ScopeId> {
        let krate = self.crate_of(scope).filter(|krate| krate.has_root())?;
        Some(self.open_crate(krate))
    }

    pub(super) fn parent_module(&mut self, module: ScopeId, ident: Ident) -> Option<Res> {
        match self.scope(module).parent {
            Some(parent) => Some(Res::Module(self.nearest_module(parent))),
            None if matches!(self.origin(module), Origin::Unit(_)) => {
                Some(self.foreign_root(module, ident, false))
            }
            None => None,
        }
    }

    /// The crate that the crate of `scope` depends on as `name`.
    fn dependency(&mut self, scope: ScopeId, name: &str) -> Option<Res> {
        let partner = self
            .partners
            .iter()
            .find(|it| it.0 == scope && it.1.name() == name)
            .map(|it| it.1);
        Some(Res::Module(
            match partner.or_else(|| self.crate_of(scope)?.dependency(name)) {
                Some(krate) => self.open_crate(krate),
                None if matches!(name, "core" | "std" | "alloc") => CORE,
                None if name == "ferroshade" => PRELUDE,
                None => return None,
            },
        ))
    }

    /// The crate that `name` means everywhere in the crate of `scope`.
    pub(super) fn extern_crate(&mut self, scope: ScopeId, name: Name) -> Option<Res> {
        if let Some(root) = self.root_in_files(scope) {
            let mut imports = self.named(root, name).into_iter();
            if let Some(def) =
                imports.find(|&it| self.def(it).node.is_some_and(|it| it.attrs.is_extern_crate))
            {
                return self.import(def, Namespace::Type);
            }
        }
        self.dependency(scope, name)
    }

    /// What `name` means in `scope` if no module has it: a crate, an item of std's prelude or a
    /// primitive type.
    pub(super) fn in_preludes(
        &mut self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
    ) -> Option<Res> {
        if namespace != Namespace::Type {
            return self.standard_prelude(scope, name, namespace);
        }
        (self.primitive(scope, name))
            .or_else(|| self.extern_crate(scope, name))
            .or_else(|| self.standard_prelude(scope, name, namespace))
    }

    pub(super) fn primitive(&self, scope: ScopeId, name: Name) -> Option<Res> {
        let is_ours = name == "f16" && self.origin(scope) == Origin::Core;
        (is_ours || is_primitive(name)).then_some(Res::Primitive(name))
    }

    pub(super) fn standard_prelude(
        &mut self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
    ) -> Option<Res> {
        let is_later = matches!(name, "FromIterator" | "TryFrom" | "TryInto");
        (!is_later || self.edition(scope) >= 2021).then_some(())?;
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
