//! Gives scopes and ids to the items of files, as names and searches for impls lead to them.

use ferroshade_syntax::ast::{Item, ItemKind, Tag};
use ferroshade_syntax::name::Name;

use super::{DefId, Origin, PRELUDE, Resolver, ScopeId, ScopeKind};
use crate::source::{Crate, CrateKind, List, Node, Site, Wanted};

impl Resolver<'_> {
    /// The root module of `krate`.
    pub(super) fn open_crate(&mut self, krate: &'static Crate) -> ScopeId {
        if krate.kind == CrateKind::Ferroshade {
            return PRELUDE;
        }
        if let Some(known) = self
            .crates
            .iter()
            .find(|known| std::ptr::eq(known.0, krate))
        {
            return known.1;
        }
        let root = self.add_scope(
            Origin::Files(self.crates.len()),
            ScopeKind::Module(""),
            None,
            None,
        );
        self.crates.push((krate, root));
        self.add_list(root, krate.root());
        root
    }

    pub(super) fn add_list(&mut self, scope: ScopeId, list: &'static List) {
        for node in list.nodes() {
            match node.item.tag {
                Tag::Use => self.add_items(scope, node.converted(), Some(node)),
                Tag::Call
                    if self
                        .sources
                        .site
                        .is_some_and(|it| std::ptr::eq(it.node, node)) =>
                {
                    self.graft(scope)
                }
                Tag::Call => self.scopes[scope.0 as usize].calls.push(node),
                // Few of them are ever wanted, and nothing finds them by name.
                Tag::TraitImpl | Tag::InherentImpl => {}
                _ => drop(self.add_node(scope, node)),
            }
        }
    }

    fn add_node(&mut self, scope: ScopeId, node: &'static Node) -> Option<DefId> {
        let def = self.add_item(scope, &node.item, Some(node))?;
        self.nodes.insert(node, def);
        Some(def)
    }

    /// Adds the expansions of the calls in `scope` for which `is_wanted` holds.
    pub(super) fn expand_calls(
        &mut self,
        scope: ScopeId,
        is_wanted: impl Fn(&'static Node) -> bool,
    ) {
        let mut at = 0;
        while let Some(&call) = self.scope(scope).calls.get(at) {
            match is_wanted(call).then(|| call.inner()).flatten() {
                Some(expansion) => {
                    self.scopes[scope.0 as usize].calls.remove(at);
                    self.add_list(scope, expansion);
                }
                None => at += 1,
            }
        }
    }

    /// The module that has the items of `list`, unless they are the text of the first unit.
    pub(super) fn scope_of(&mut self, list: &'static List) -> Option<ScopeId> {
        match list.parent {
            None => Some(self.open_crate(list.krate)),
            Some(call) if call.item.tag == Tag::Call => {
                let scope = self.scope_of(call.within)?;
                self.expand_calls(scope, |other| std::ptr::eq(other, call));
                Some(scope)
            }
            Some(module) => self.def_of(module).and_then(|def| self.open_module(def)),
        }
    }

    pub(super) fn def_of(&mut self, node: &'static Node) -> Option<DefId> {
        let known = |this: &Self| this.nodes.get(&std::ptr::from_ref(node)).copied();
        if let Some(def) = known(self) {
            return Some(def);
        }
        if let Some(owner) = node.within.written().parent.filter(|it| it.has_members()) {
            let owner = self.def_of(owner)?;
            self.members(owner);
            return known(self);
        }
        let scope = self.scope_of(node.within)?;
        match node.item.tag {
            Tag::TraitImpl | Tag::InherentImpl => self.add_node(scope, node),
            _ => known(self),
        }
    }

    /// The module that `node` stands in, or that the impl or trait around it does.
    pub(super) fn module_around(&mut self, node: &'static Node) -> Option<ScopeId> {
        match node.within.written().parent.filter(|it| it.has_members()) {
            Some(owner) => self.scope_of(owner.within),
            None => self.scope_of(node.within),
        }
    }

    /// The module or block that has the item at `site`.
    pub(super) fn scope_around(&mut self, site: Site) -> Option<ScopeId> {
        let Some(item) = site.inner else {
            return self.module_around(site.node);
        };
        let (owner, first) = (
            self.def_of(site.node)?,
            self.units.first().map(|it| it.root),
        );
        self.open_blocks_of(owner);
        let is_it = |&def: &DefId| {
            std::ptr::eq(self.def(def).item, item)
                || Some(self.def(def).scope) == first
                    && self
                        .sources
                        .site
                        .is_some_and(|own| std::ptr::eq(own.item(), item))
        };
        let mut scopes = (0..self.scopes.len() as u32)
            .map(ScopeId)
            .filter(|&it| Some(it) != first);
        scopes.find(|&scope| self.scope(scope).defs.iter().any(is_it))
    }

    /// [`Self::scope_around`] for an item that a foreign path has led to. No scope in sight shows which
    /// of its traits are imported along with it, so the type checker gets them all.
    pub(super) fn scope_with_traits(&mut self, site: Site) -> Option<ScopeId> {
        let mut pending = Vec::from_iter(site.inner.is_none().then_some(site.node));
        while let Some(node) = pending.pop() {
            match node.item.tag {
                Tag::Mod | Tag::Call => {
                    pending.extend(node.inner().into_iter().flat_map(List::nodes))
                }
                Tag::Trait if let Some(def) = self.def_of(node) => self.file(def),
                _ => {}
            }
        }
        self.scope_around(site)
    }

    /// Hands the trait or impl `def` of a file to the type checker.
    pub(super) fn file(&mut self, def: DefId) {
        if self.node(def).is_some() && self.filed.insert(def) {
            self.new_impls_and_traits.push_back(def);
        }
    }

    /// The crate whose files may have impls for or of `def`.
    fn home(&self, def: DefId) -> Option<&'static Crate> {
        self.crate_of(self.def(def).scope)
            .filter(|krate| krate.has_root())
    }

    /// Finds the impls of `of_trait` for types that have `adts` among their parts. By the orphan
    /// rule, they are in the crate of one of those.
    pub fn find_impls(&mut self, of_trait: DefId, adts: &[DefId]) {
        let (name, home) = (self.def(of_trait).item.name, self.home(of_trait));
        let wanted = |ty| Wanted {
            of_trait: name,
            ty,
            member: None,
            is_thorough: true,
        };
        if let Some(home) = home {
            self.search(home, wanted(None));
        }
        for &adt in adts {
            self.add_derive(adt, name);
            self.add_interop(adt);
            if let Some(krate) = self
                .home(adt)
                .filter(|&it| home.is_none_or(|home| !std::ptr::eq(home, it)))
            {
                self.search(krate, wanted(Some(self.def(adt).item.name)));
            }
        }
    }

    /// Finds those whose types are not known yet, as far as they are written out in the crates that
    /// impls have been looked for in, or in that of `scope`. `ty` is the name of their `Self`.
    pub fn find_open_impls(&mut self, of_trait: DefId, ty: Option<Name>, scope: Option<ScopeId>) {
        let of_trait = self.def(of_trait).item.name;
        let own = scope
            .and_then(|scope| self.crate_of(scope))
            .filter(|it| it.has_root());
        let searched = self
            .crates
            .iter()
            .map(|it| it.0)
            .filter(|it| it.is_indexed());
        for krate in Vec::from_iter(searched.chain(own)) {
            self.search(
                krate,
                Wanted {
                    of_trait,
                    ty,
                    member: None,
                    is_thorough: false,
                },
            );
        }
    }

    /// Finds the inherent impls of `adt` that may have a member called `name`.
    pub fn find_inherent_impls(&mut self, adt: DefId, name: Name) {
        if let Some(krate) = self.home(adt) {
            let ty = Some(self.def(adt).item.name);
            self.search(
                krate,
                Wanted {
                    of_trait: "",
                    ty,
                    member: Some(name),
                    is_thorough: true,
                },
            );
        }
    }

    fn search(&mut self, krate: &'static Crate, wanted: Wanted) {
        if !self.searched.insert((krate.id, wanted)) {
            return;
        }
        let mut names = vec![wanted.of_trait];
        for known in self.crates.iter().filter(|known| known.0.is_indexed()) {
            known.0.add_renames(&mut names);
        }
        let (impls, holders) = krate.impls(wanted, &names);
        for def in Vec::from_iter(impls.into_iter().filter_map(|node| self.def_of(node))) {
            self.file(def);
        }
        for def in Vec::from_iter(holders.into_iter().filter_map(|node| self.def_of(node))) {
            self.open_inner_impls(def);
        }
    }

    /// Adds the prelude's impls for the types of the crate of `adt`, if it has any. That may be there
    /// in several versions, and each gets its own.
    fn add_interop(&mut self, adt: DefId) {
        let is_new = |krate: &&Crate| self.partners.iter().all(|it| it.1.id != krate.id);
        let Some(krate) = self.home(adt).filter(is_new) else {
            return;
        };
        let module = |items: &'static [Item], name| match items
            .iter()
            .find(|it| it.name == name)?
            .kind
            .get()
        {
            ItemKind::Mod { items } => Some(items.as_slice()),
            _ => None,
        };
        let items =
            module(super::library::prelude(), "interop").and_then(|it| module(it, krate.name()));
        let scope = self.add_scope(Origin::Prelude, ScopeKind::Module(""), Some(PRELUDE), None);
        self.partners.push((scope, krate));
        self.add_items(scope, items.unwrap_or_default(), None);
    }

    /// Adds the impl that a derive of `adt` stands for, if it has one that is called `name`.
    fn add_derive(&mut self, adt: DefId, name: Name) {
        if let Some(node) = self.node(adt)
            && let [impls @ .., _] = node.converted()
            && self.derived.insert((adt, name))
        {
            for item in impls.iter().filter(|item| item.name == name) {
                self.add_items(self.def(adt).scope, std::slice::from_ref(item), Some(node));
            }
        }
    }

    /// Why `adt` may have an inherent method `name` that cannot be seen, if a file shows a sign of one.
    pub fn unseen_method(&mut self, adt: DefId, name: Name) -> Option<Name> {
        let node = self
            .home(adt)?
            .unseen_method(self.def(adt).item.name, name)?;
        // A marked module that a macro writes is linked, and so is seen.
        let is_linked = matches!(self.origin(self.def(adt).scope), Origin::Unit(_))
            && self.near(self.def(adt).scope).is_some();
        match node.kind() {
            ItemKind::Refused { message } if !is_linked => Some(message),
            _ => None,
        }
    }

    /// The module of a file that has the macro which wrote the unit around `scope`.
    pub(super) fn near(&self, scope: ScopeId) -> Option<ScopeId> {
        let Origin::Unit(position) = self.origin(scope) else {
            return None;
        };
        self.units[position].near
    }
}
