//! Names that the unit cannot see the definition of.
//!
//! Such a name is either taken for a library's, and rustc is asked to confirm that, or it is
//! foreign, and rustc is asked to fetch it. Neither can go wrong silently.

use ferroshade_syntax::ast::{Ident, Span, Tag};
use ferroshade_syntax::convert::unsupported_type;
use ferroshade_syntax::name::{Name, intern};

use super::lookup::occupies;
use super::{DefId, Namespace, Origin, Res, Resolver, ScopeId, ScopeKind};

/// A position in [`Resolver::foreign`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ForeignId(pub usize);

/// A path that leads out of its unit.
#[derive(Clone)]
pub struct Foreign {
    /// The module of the unit from which rustc is to follow it.
    pub anchor: ScopeId,
    pub is_absolute: bool,
    pub segments: Vec<Ident>,
    /// Its last name is capitalised, so it is an item and no module.
    pub is_item: bool,
    /// The anchor and path as text, the same in every expansion.
    pub key: Name,
}

/// What the unit takes a name to mean in one of its modules.
#[derive(PartialEq)]
pub struct Assumption {
    pub anchor: ScopeId,
    pub name: Name,
    pub span: Span,
    pub claim: Claim,
    /// The library item or the glob that the claim is about.
    pub path: Vec<Name>,
}

/// The kinds of [`Assumption`].
#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    /// The name on its own is this item of a library.
    Item,
    /// So is `module::name`.
    Member,
    /// The glob imports nothing else of that name.
    Agrees,
    /// In a pattern it is a new variable, beneath the glob if there is one.
    Binds,
    /// The glob imports no value of that name, which would hide a variable.
    NoValue,
    /// Likewise no type, which would hide a type parameter.
    NoType,
}

fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Resolver<'_> {
    fn add_foreign(
        &mut self,
        anchor: ScopeId,
        is_absolute: bool,
        segments: Vec<Ident>,
        is_item: bool,
    ) -> Res {
        let names: Vec<Name> = segments.iter().map(|segment| segment.name).collect();
        let root = if is_absolute { "::" } else { "" };
        let key = intern(&format!(
            "{} {root}{}",
            self.module_path(anchor).join("::"),
            names.join("::")
        ));
        let known = self
            .foreign
            .iter()
            .position(|known| known.anchor == anchor && known.key == key);
        Res::Foreign(ForeignId(known.unwrap_or_else(|| {
            self.foreign.push(Foreign {
                anchor,
                is_absolute,
                segments,
                is_item,
                key,
            });
            self.foreign.len() - 1
        })))
    }

    /// The foreign path that starts with `ident`.
    pub(super) fn foreign_root(
        &mut self,
        mut anchor: ScopeId,
        ident: Ident,
        is_absolute: bool,
    ) -> Res {
        while !self.is_module_level(anchor) {
            anchor = self.scopes[anchor.0 as usize].parent.unwrap_or(anchor);
        }
        self.add_foreign(anchor, is_absolute, vec![ident], is_capitalised(ident.name))
    }

    /// The foreign path `self::ident`.
    pub(super) fn foreign_name(&mut self, anchor: ScopeId, ident: Ident, is_item: bool) -> Res {
        self.add_foreign(
            anchor,
            false,
            vec![
                Ident {
                    name: "self",
                    ..ident
                },
                ident,
            ],
            is_item,
        )
    }

    pub(super) fn foreign_step(&mut self, id: ForeignId, ident: Ident) -> Res {
        let Foreign {
            anchor,
            is_absolute,
            mut segments,
            ..
        } = self.foreign[id.0].clone();
        segments.push(ident);
        self.add_foreign(anchor, is_absolute, segments, is_capitalised(ident.name))
    }

    /// The item that a foreign path leads to.
    pub(super) fn link(&mut self, id: ForeignId, namespace: Namespace) -> Option<Res> {
        let Foreign { anchor, key, .. } = self.foreign[id.0];
        let Origin::Unit(from) = self.origin(anchor) else {
            return None;
        };
        let Some(&link) = self.links.get(&(self.units[from].id, key)) else {
            return Some(Res::Unlinked(id));
        };
        let unit = self.units.iter().position(|unit| unit.id == link.to)?;
        let (last, modules) = link.position.split_last()?;
        let mut scope = self.root(Origin::Unit(unit));
        for &position in modules {
            scope = self.module(self.items(scope).nth(position as usize)?)?;
        }
        let def = self.items(scope).nth(*last as usize)?;
        occupies(self.def(def).item.tag, namespace).then_some(Res::Def(def))
    }

    /// A module of the first unit, and the path from there to `def`, with whether that is absolute.
    pub fn path_to(&mut self, def: DefId) -> Option<(Vec<Name>, bool, Vec<Name>)> {
        let (scope, name) = (self.def(def).scope, self.def(def).item.name);
        if self.origin(scope) == Origin::Unit(0) {
            return self
                .is_module_level(scope)
                .then(|| (self.module_path(scope), false, vec![name]));
        }
        let id = (0..self.foreign.len()).find(|&id| {
            self.origin(self.foreign[id].anchor) == Origin::Unit(0)
                && self.link(ForeignId(id), Namespace::Type) == Some(Res::Def(def))
        })?;
        let foreign = &self.foreign[id];
        Some((
            self.module_path(foreign.anchor),
            foreign.is_absolute,
            foreign
                .segments
                .iter()
                .map(|segment| segment.name)
                .collect(),
        ))
    }

    pub fn need(&mut self, owner: Option<DefId>, id: ForeignId) {
        if self.origin(self.foreign[id.0].anchor) == Origin::Unit(0)
            && !self.needs.contains(&(owner, id))
        {
            self.needs.push((owner, id));
        }
    }

    /// Whether `module` may hold names that the unit cannot see.
    pub fn is_open(&mut self, module: ScopeId) -> bool {
        let (mut pending, mut seen) = (vec![module], Vec::new());
        while let Some(module) = pending.pop() {
            if seen.contains(&module) || !matches!(self.origin(module), Origin::Unit(_)) {
                continue;
            }
            if self.scopes[module.0 as usize].kind == ScopeKind::Outside {
                return true;
            }
            seen.push(module);
            for glob in self.named(module, "*") {
                match self.glob(glob) {
                    Some(Res::Module(other)) => pending.push(other),
                    Some(Res::Foreign(_)) => return true,
                    _ => {}
                }
            }
        }
        false
    }

    /// The first name of a path, which no scope from `scope` outwards is known to hold.
    pub(super) fn unseen(
        &mut self,
        scope: ScopeId,
        ident: Ident,
        namespace: Namespace,
        is_last: bool,
    ) -> Option<Res> {
        let module = self.nearest_module(scope);
        let is_open = self.is_open(module);
        let hint = self.hint(module, ident.name);
        if is_open && let Some(res) = self.assume_library(module, ident, namespace, false) {
            return Some(res);
        }
        if !is_open && let Some(res) = self.standard_prelude(ident.name, namespace) {
            return Some(res);
        }
        if hint.is_none() && unsupported_type(ident.name).is_some() {
            return None;
        }
        let may_be_variant =
            is_last && is_capitalised(ident.name) && ident.name.contains(char::is_lowercase);
        if may_be_variant && let Some(variant) = self.imported_variant(module, ident) {
            return Some(variant);
        }
        let is_not_outside =
            hint.is_none() && (may_be_variant || is_last && self.knows_all(module));
        if (!is_open || is_not_outside)
            && let Some(unlinked) = self.unlinked_glob(scope)
        {
            return Some(unlinked)
                .filter(|_| is_last)
                .or_else(|| Some(self.foreign_root(module, ident, false)));
        }
        // With nothing to hide it, the first of several names is a crate.
        let may_be_crate = namespace == Namespace::Type && !is_last && !is_capitalised(ident.name);
        (is_open || may_be_crate).then(|| self.foreign_root(module, ident, false))
    }

    /// `module::ident`, which `module` is not known to hold.
    pub(super) fn unseen_member(
        &mut self,
        module: ScopeId,
        ident: Ident,
        namespace: Namespace,
    ) -> Option<Res> {
        if !self.is_open(module) || !self.is_module_level(module) {
            return None;
        }
        let assumed = self.assume_library(module, ident, namespace, true);
        Some(
            assumed.unwrap_or_else(|| self.foreign_name(module, ident, is_capitalised(ident.name))),
        )
    }

    /// An enum outside the unit whose variants a glob around `scope` imports.
    fn unlinked_glob(&mut self, scope: ScopeId) -> Option<Res> {
        let globs = self.named(scope, "*");
        let found = globs
            .into_iter()
            .filter_map(|glob| self.glob(glob))
            .find(|res| matches!(res, Res::Unlinked(_)));
        found.or_else(|| self.unlinked_glob(self.outside_block(scope)?))
    }

    fn hints(&self, scope: ScopeId, name: Name) -> impl Iterator<Item = Vec<Name>> {
        let hints = match self.origin(scope) {
            Origin::Unit(unit) => self.units[unit].surroundings.hints.as_slice(),
            _ => &[],
        };
        hints
            .iter()
            .filter(move |hint| hint.name == name && (name != "*" || hint.of_enum.is_empty()))
            .map(|hint| hint.path.clone())
    }

    pub(super) fn hint(&self, scope: ScopeId, name: Name) -> Option<Vec<Name>> {
        self.hints(scope, name).next()
    }

    /// The library item that `ident` most likely is in an open module.
    fn assume_library(
        &mut self,
        module: ScopeId,
        ident: Ident,
        namespace: Namespace,
        is_member: bool,
    ) -> Option<Res> {
        let name = ident.name;
        let candidates: Vec<Vec<Name>> = match self.hint(module, name) {
            Some(path) if path.is_empty() => return None,
            Some(path) => vec![path],
            None => {
                let preludes = [vec!["ferroshade", "prelude"], vec!["core", "prelude", "v1"]];
                let globs = self
                    .hints(module, "*")
                    .chain(preludes.into_iter().take(if is_member { 1 } else { 2 }));
                globs.map(|glob| [glob, vec![name]].concat()).collect()
            }
        };
        let (res, path) = candidates
            .into_iter()
            .find_map(|path| Some((self.library_item(&path, namespace)?, path)))?;
        self.assume(Assumption {
            anchor: module,
            name,
            span: ident.span,
            claim: if is_member {
                Claim::Member
            } else {
                Claim::Item
            },
            path,
        });
        Some(res)
    }

    pub(super) fn assume(&mut self, assumption: Assumption) {
        let is_same = |known: &Assumption| {
            (known.anchor, known.name, known.claim)
                == (assumption.anchor, assumption.name, assumption.claim)
        };
        if self.origin(assumption.anchor) == Origin::Unit(0)
            && self.is_module_level(assumption.anchor)
            && !self
                .message
                .is_some_and(|message| message.contains(assumption.span))
            && !self
                .assumptions
                .iter()
                .any(|known| is_same(known) && known.path == assumption.path)
        {
            self.assumptions.push(assumption);
        }
    }

    /// Whether a lone name in a pattern refers to an item. If not, it binds a variable.
    pub fn names_pattern_item(&mut self, scope: ScopeId, ident: Ident, is_refutable: bool) -> bool {
        let may_be_unseen = is_capitalised(ident.name) && is_refutable;
        let (module, mut at) = (self.nearest_module(scope), scope);
        let found = loop {
            match (
                self.find(at, ident.name, Namespace::Value),
                self.outside_block(at),
            ) {
                (None, Some(parent)) => at = parent,
                (found, _) => break found.map(|found| found.0),
            }
        };
        let found = match found {
            // No probe beside the item could tell what a block imports, so it is fetched.
            Some(Res::Foreign(id)) if at != module && is_refutable => {
                self.link(id, Namespace::Value)
            }
            found => found,
        };
        let is_item = match found {
            Some(Res::Def(def)) => match self.def(def).item.tag {
                Tag::RefusedValue => is_capitalised(ident.name),
                tag => tag != Tag::Fn,
            },
            Some(Res::Variant(..)) => true,
            Some(Res::Unlinked(_)) if at != module => is_refutable,
            Some(_) => may_be_unseen,
            None => {
                may_be_unseen
                    && self
                        .find_outwards(scope, ident, Namespace::Value, true)
                        .is_some()
            }
        };
        if is_item || !is_refutable || ident.name.starts_with('$') {
            return is_item;
        }
        for glob in self.foreign_globs(scope, at) {
            self.assume_of_glob(glob, ident, Claim::Binds);
        }
        if at == module
            && !matches!(found, Some(Res::Def(_)))
            && (found.is_some() || self.is_open(module))
        {
            self.assume(Assumption {
                anchor: module,
                name: ident.name,
                span: ident.span,
                claim: Claim::Binds,
                path: vec![],
            });
        }
        false
    }
}
