//! Names that no file shows the definition of.
//!
//! A procedural macro may write marked items, and those of a documentation test may be in no file.
//! Such an item is found by having rustc follow the path to it. Around such an item, a name may also
//! be taken for something in sight, and rustc is then asked to confirm that.

use ferroshade_syntax::ast::{Ident, Span, Tag, Vis};
use ferroshade_syntax::codec::{Codec, Reader};
use ferroshade_syntax::convert::unsupported_type;
use ferroshade_syntax::name::{Name, intern};

use super::{DefId, Namespace, Origin, Res, Resolver, ScopeId, ScopeKind};
use crate::error::Errors;
use crate::source::{CrateKind, Site, locked};
use crate::unit::{Target, Unit};

/// A position in [`Resolver::foreign`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ForeignId(pub usize);

/// A path that rustc has to follow.
#[derive(Clone)]
pub struct Foreign {
    /// The module from which rustc is to follow it.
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
    /// The item or the glob that the claim is about.
    pub path: Vec<Name>,
}

/// The kinds of [`Assumption`].
#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    /// The name on its own is the item at this path.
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
        let outermost = self.outwards(anchor).last().unwrap_or(anchor);
        let unit = match self.origin(anchor) {
            Origin::Unit(unit)
                if anchor == self.units[unit].root || outermost == self.units[unit].root =>
            {
                self.units[unit].unit.id
            }
            _ => "",
        };
        let krate = self.crate_of(anchor).map_or("", |krate| krate.id);
        let (module, names) = (self.full_path(anchor).join("::"), names.join("::"));
        let key = intern(&format!("path {krate} {unit} {module} {root}{names}"));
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

    /// `res`, which `scope` imports as `name`. If it is foreign, rustc is to follow that name instead,
    /// which can be seen wherever the import can, and has only the namespaces that the item has.
    pub(super) fn anchored(&mut self, res: Res, scope: ScopeId, name: Name) -> Res {
        match res {
            Res::Foreign(id) if !matches!(name, "_" | "*") && self.is_module_level(scope) => {
                let Foreign {
                    is_item,
                    ref segments,
                    ..
                } = self.foreign[id.0];
                let ident = Ident {
                    name,
                    ..segments[segments.len() - 1]
                };
                self.foreign_name(scope, ident, is_item)
            }
            _ => res,
        }
    }

    /// The item that a foreign path leads to, if that is marked.
    pub(super) fn link(&mut self, id: ForeignId, namespace: Namespace) -> Option<Res> {
        let Foreign { anchor, key, .. } = self.foreign[id.0];
        let crates = [self.crate_of(anchor), self.sources.krate]
            .into_iter()
            .flatten();
        let Some(answer) = { crates }.find_map(|krate| locked(&krate.linked).get(key).copied())
        else {
            return (!self.sources.is_final).then_some(Res::Unlinked(id));
        };
        let Target { krate, unit, path } = Option::<Target>::decode(&mut Reader::lazy(answer))?;
        let krate = self.sources.krate?.with_id(krate)?;
        let is_it = |it: &&super::OpenUnit<'_>| {
            it.unit.id == unit && it.krate.is_some_and(|it| it.id == krate.id)
        };
        let root = match (self.units.iter().find(is_it), Site::with_id(krate, unit)) {
            (_, Some(site)) => self.scope_with_traits(site)?,
            (Some(open), _) => open.root,
            _ => self.add_unit(Unit::find(krate, unit)?, Some(krate), false),
        };
        let (last, modules) = path.split_last()?;
        let scope = modules.iter().try_fold(root, |scope, name| {
            match self.declared(scope, name, Namespace::Type)? {
                (Res::Module(inner), _) => Some(inner),
                _ => None,
            }
        })?;
        Some(self.declared(scope, last, namespace)?.0)
    }

    /// Reports a use, at `span`, of a foreign path that leads to no marked item.
    pub(super) fn report_unlinked(&mut self, id: ForeignId, span: Span, errors: &mut Errors) {
        let Foreign {
            anchor,
            ref segments,
            ..
        } = self.foreign[id.0];
        let name = segments[segments.len() - 1].name;
        let cause = segments
            .iter()
            .rev()
            .find_map(|it| self.causes.get(it.name).copied());
        match (cause, unsupported_type(name)) {
            (Some(message), _) => errors.refuse(span, message),
            (_, Some(message)) => errors.refuse(span, message),
            _ if self.is_open(anchor) => errors.doubt(span, format!(
                "a shader cannot see `{name}` from here, since no file shows this code; mark it `#[shader]`, or name it by a path that starts with its crate"
            )),
            _ => errors.doubt(span, self.not_found(anchor, name)),
        }
    }

    /// The message for a `path` that leads nowhere from `scope`.
    pub(super) fn not_found(&mut self, scope: ScopeId, path: &str) -> String {
        match self.is_opaque(self.nearest_module(scope)) {
            true => format!(
                "cannot find `{path}`; if a procedural macro writes it, a shader cannot see it, so write it by hand"
            ),
            false => format!("cannot find `{path}` in this shader"),
        }
    }

    /// A module of the first unit, and the path from there to `def`, with whether that is absolute.
    pub fn path_to(&mut self, def: DefId) -> Option<(Vec<Name>, bool, Vec<Name>)> {
        let (scope, item) = (self.def(def).scope, self.def(def).item);
        let own = self.root(Origin::Unit(0));
        match self.origin(scope) {
            _ if !self.is_module_level(scope) => return None,
            Origin::Unit(0) => return Some((self.module_path(scope), false, vec![item.name])),
            Origin::Files(_)
                if self.crate_of(scope)?.kind == CrateKind::Own
                    && self.can_name(scope)
                    && self.is_visible(item.vis, scope, own) =>
            {
                let path = [&["crate"], &self.full_path(scope)[..], &[item.name]].concat();
                return Some((Vec::new(), false, path));
            }
            _ => {}
        }
        let id = (0..self.foreign.len()).find(|&id| {
            self.origin(self.foreign[id].anchor) == Origin::Unit(0)
                && self.link(ForeignId(id), Namespace::Type) == Some(Res::Def(def))
        })?;
        let Foreign {
            anchor,
            is_absolute,
            ref segments,
            ..
        } = self.foreign[id];
        Some((
            self.module_path(anchor),
            is_absolute,
            segments.iter().map(|it| it.name).collect(),
        ))
    }

    /// Whether the first unit can name `module` by its path from the root of its crate.
    pub fn can_name(&self, module: ScopeId) -> bool {
        let own = self.root(Origin::Unit(0));
        let mut modules = self
            .outwards(module)
            .filter_map(|scope| self.scope(scope).owner)
            .map(|it| self.def(it));
        let is_placed = self.sources.site.is_some() || self.near(own).is_some();
        (is_placed
            || modules
                .clone()
                .all(|it| it.item.vis == Vis::Public || self.scope(it.scope).parent.is_none()))
            && modules
                .all(|it| it.item.tag == Tag::Mod && self.is_visible(it.item.vis, it.scope, own))
    }

    /// Whether an impl of `adt` may be out of sight with no sign of it in any file.
    pub fn may_have_unseen_impls(&self, adt: DefId) -> bool {
        let is_unshown = |scope| {
            self.outwards(scope)
                .any(|it| self.scope(it).kind == ScopeKind::Outside)
        };
        is_unshown(self.def(adt).scope)
            || is_unshown(self.root(Origin::Unit(0)))
            || matches!(self.kind(adt), ferroshade_syntax::ast::ItemKind::Adt { adt } if adt.has_unknown_derive)
    }

    pub fn need(&mut self, id: ForeignId) {
        if !self.needs.contains(&id) {
            self.needs.push(id);
        }
    }

    /// `module`, and those whose names its globs import. Gives `None` if one of the globs is foreign.
    pub(super) fn with_globs(&mut self, module: ScopeId) -> Option<Vec<ScopeId>> {
        let (mut all, mut next) = (vec![module], 0);
        while let Some(&module) = all.get(next) {
            let is_library = matches!(self.origin(module), Origin::Core | Origin::Prelude);
            for glob in if is_library {
                Vec::new()
            } else {
                self.named(module, "*")
            } {
                match self.glob(glob) {
                    Some(Res::Module(other)) if !all.contains(&other) => all.push(other),
                    Some(Res::Foreign(_)) => return None,
                    _ => {}
                }
            }
            next += 1;
        }
        Some(all)
    }

    /// Whether `module` is in a unit that no file shows, and may hold any name that is around that.
    pub fn is_open(&mut self, module: ScopeId) -> bool {
        let is_outside = |this: &Self, scope| this.scope(scope).kind == ScopeKind::Outside;
        self.outwards(module).any(|scope| is_outside(self, scope))
            && self
                .with_globs(module)
                .is_none_or(|all| all.into_iter().any(|it| is_outside(self, it)))
    }

    /// Whether a procedural macro may have written items that `module` has.
    fn is_opaque(&mut self, module: ScopeId) -> bool {
        self.with_globs(module).is_none_or(|all| {
            all.into_iter().any(|module| {
                self.expand_calls(module, |_| true);
                let is_input = |def| {
                    self.def(def)
                        .node
                        .is_some_and(|it| it.attrs.under.is_some() || it.attrs.has_unknown_derive)
                };
                !self.scope(module).calls.is_empty()
                    || self.items(module).any(is_input)
                    || !self.unexpanded(module).is_empty()
            })
        })
    }

    /// Whether the crate of `scope` may have marked items that no file shows.
    fn may_have_units(&self, scope: ScopeId) -> bool {
        let krate = self
            .crate_of(scope)
            .filter(|_| self.sources.krate.is_some());
        krate.is_some_and(|krate| krate.kind == CrateKind::Own || !locked(&krate.linked).is_empty())
    }

    /// Who may name what `scope` has as `name`.
    pub fn visibility(&mut self, scope: ScopeId, name: Name, namespace: Namespace) -> Option<Vis> {
        Some(self.find(scope, name, namespace)?.1)
    }

    /// The foreign path to `name` in `scope`, if a procedural macro could write a marked item there.
    pub(super) fn written_by_macro(&mut self, scope: ScopeId, name: Name) -> Option<Res> {
        (self.may_have_units(scope) && self.is_module_level(scope)).then_some(())?;
        let ident = Ident {
            name,
            hygiene: 0,
            span: Span::NONE,
        };
        let refusal = self
            .named(scope, name)
            .into_iter()
            .find_map(|def| self.def(def).node?.attrs.refusal);
        self.causes.extend(refusal.map(|message| (name, message)));
        Some(self.foreign_name(scope, ident, is_capitalised(name)))
    }

    /// What `name` is if the input of a procedural macro in `scope` looks as if it declares that.
    pub(super) fn declared_by_macro(&mut self, scope: ScopeId, name: Name) -> Option<Res> {
        if let Some(call) = self
            .unexpanded(scope)
            .into_iter()
            .find(|&call| self.may_declare(call, name))
        {
            return Some(Res::Def(call));
        }
        let mut calls = self
            .scope(scope)
            .calls
            .iter()
            .copied()
            .filter(|_| self.expands);
        let call = calls
            .find(|call| call.mentions(name) && call.inner().is_none() && call.may_declare(name))?;
        let stand_in = self.add_item(scope, &call.item, Some(call))?;
        self.causes
            .extend(self.refusal(stand_in).map(|message| (name, message)));
        self.written_by_macro(scope, name)
            .or(Some(Res::Def(stand_in)))
    }

    /// The first name of a path, which nothing in sight has.
    pub(super) fn last_resort(
        &mut self,
        scope: ScopeId,
        ident: Ident,
        is_last: bool,
    ) -> Option<Res> {
        if let Some(unlinked) = self.unlinked_glob(scope).filter(|_| is_last) {
            return Some(unlinked);
        }
        // A statement of the function around the unit may have written it.
        let own = self
            .units
            .first()
            .map(|unit| unit.root)
            .filter(|&own| self.is_within(scope, own));
        let is_in_body = self.sources.site.is_some_and(|site| site.inner.is_some());
        match own
            .filter(|&own| is_in_body && self.nearest_module(scope) == self.nearest_module(own))
        {
            _ if unsupported_type(ident.name).is_some() => None,
            Some(own) => Some(self.foreign_root(own, ident, false)),
            None => self.unseen_member(self.nearest_module(scope), ident, Namespace::Type),
        }
    }

    /// The first name of a path, which no scope from `scope` outwards is known to hold, where the
    /// module [is open](Self::is_open).
    pub(super) fn unseen(
        &mut self,
        scope: ScopeId,
        ident: Ident,
        namespace: Namespace,
        is_last: bool,
    ) -> Option<Res> {
        let module = self.nearest_module(scope);
        if let Some(res) = self.assume_in_sight(module, ident, namespace, Claim::Item) {
            return Some(res);
        }
        let may_be_variant = is_last && is_capitalised(ident.name);
        let unlinked = self.unlinked_glob(scope).filter(|_| may_be_variant);
        unlinked.or_else(|| Some(self.foreign_root(module, ident, false)))
    }

    /// `module::ident`, which `module` is not known to hold.
    pub(super) fn unseen_member(
        &mut self,
        module: ScopeId,
        ident: Ident,
        namespace: Namespace,
    ) -> Option<Res> {
        if namespace == Namespace::Macro
            || !self.is_module_level(module)
            || self.crate_of(module).is_none() && !self.is_open(module)
        {
            return None;
        }
        if self.is_open(module) {
            let assumed = self.assume_in_sight(module, ident, namespace, Claim::Member);
            return assumed
                .or_else(|| Some(self.foreign_name(module, ident, is_capitalised(ident.name))));
        }
        let namespaces = [Namespace::Type, Namespace::Value, Namespace::Macro];
        let is_unknown = self.may_have_units(module)
            && namespaces
                .iter()
                .all(|&it| self.find(module, ident.name, it).is_none());
        (is_unknown && self.is_opaque(module)).then_some(())?;
        self.written_by_macro(module, ident.name)
    }

    /// A foreign enum whose variants a glob around `scope` imports.
    fn unlinked_glob(&mut self, scope: ScopeId) -> Option<Res> {
        let globs = self.named(scope, "*");
        let found = globs
            .into_iter()
            .filter_map(|glob| self.glob(glob))
            .find(|res| matches!(res, Res::Unlinked(_)));
        found.or_else(|| self.unlinked_glob(self.outside_block(scope)?))
    }

    /// What `ident` most likely is in an open module, unless that is a marked item: what it is beside
    /// the macro that wrote the unit, or else in the preludes.
    fn assume_in_sight(
        &mut self,
        module: ScopeId,
        ident: Ident,
        namespace: Namespace,
        claim: Claim,
    ) -> Option<Res> {
        let name = ident.name;
        let near = self
            .near(module)
            .and_then(|near| Some((near, self.find(near, name, namespace)?.0)));
        let (res, path) = match near {
            Some((_, Res::Def(def))) if self.def(def).mark.is_some() => return None,
            Some((_, Res::Foreign(_) | Res::Unlinked(_))) => return None,
            Some((near, res)) => (
                res,
                [&["crate"], &self.full_path(near)[..], &[name]].concat(),
            ),
            None if claim == Claim::Item
                && name.starts_with(char::is_lowercase)
                && namespace == Namespace::Type
                && let Some(res) = self.in_preludes(module, name, namespace) =>
            {
                return Some(res);
            }
            None => {
                let paths = [
                    vec!["ferroshade", "prelude", name],
                    vec!["core", "prelude", "v1", name],
                ];
                let mut paths = paths
                    .into_iter()
                    .take(if claim == Claim::Item { 2 } else { 1 });
                paths.find_map(|path| Some((self.library_item(&path, namespace)?, path)))?
            }
        };
        self.assume(Assumption {
            anchor: module,
            name,
            span: ident.span,
            claim,
            path,
        });
        Some(res)
    }

    pub(super) fn assume(&mut self, assumption: Assumption) {
        let is_same = |known: &Assumption| {
            (known.anchor, known.name, known.claim, &known.path)
                == (
                    assumption.anchor,
                    assumption.name,
                    assumption.claim,
                    &assumption.path,
                )
        };
        if self.origin(assumption.anchor) == Origin::Unit(0)
            && self.is_module_level(assumption.anchor)
            && !self.is_in_message(assumption.span)
            && !self.assumptions.iter().any(is_same)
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
            None if let Some(near) = self.near(module)
                && self.is_open(module) =>
            {
                self.find(near, ident.name, Namespace::Value)
                    .map(|found| found.0)
            }
            found => found,
        };
        let is_item = match found {
            Some(Res::Def(def)) => match self.def(def).item.tag {
                Tag::RefusedValue | Tag::RefusedType | Tag::Call => is_capitalised(ident.name),
                tag => tag != Tag::Fn,
            },
            Some(Res::Variant(..)) => true,
            Some(Res::Unlinked(_)) if at != module => is_refutable,
            Some(_) => may_be_unseen,
            None if is_capitalised(ident.name)
                && self
                    .standard_prelude(scope, ident.name, Namespace::Value)
                    .is_some() =>
            {
                true
            }
            None => {
                may_be_unseen
                    && match self.find_outwards(scope, ident, Namespace::Value, true) {
                        Some(Res::Foreign(id)) => {
                            self.is_open(module) || self.link(id, Namespace::Value).is_some()
                        }
                        found => found.is_some(),
                    }
            }
        };
        if is_item || !is_refutable || ident.name.starts_with('$') {
            return is_item;
        }
        for glob in self.foreign_globs(scope, at) {
            self.assume_of_glob(glob, ident, Claim::Binds);
        }
        if at == module
            && (matches!(found, Some(Res::Foreign(_))) || found.is_none() && self.is_open(module))
        {
            let (name, span) = (ident.name, ident.span);
            self.assume(Assumption {
                anchor: module,
                name,
                span,
                claim: Claim::Binds,
                path: vec![],
            });
        }
        false
    }
}
