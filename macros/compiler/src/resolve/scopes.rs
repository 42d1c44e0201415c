//! The tree of modules and blocks, and who may see what in it.

use std::cell::OnceCell;
use std::sync::Arc;

use ferroshade_syntax::ast::{Expr, ExprKind, Item, ItemKind, Tag, Vis};
use ferroshade_syntax::name::Name;

use super::{Def, DefId, Kept, OpenUnit, Origin, PRELUDE, Resolver, Scope, ScopeId, ScopeKind};
use crate::source::{Crate, Node, Site};
use crate::unit::Unit;

impl<'a> Resolver<'a> {
    pub(super) fn add_scope(
        &mut self,
        origin: Origin,
        kind: ScopeKind,
        parent: Option<ScopeId>,
        owner: Option<DefId>,
    ) -> ScopeId {
        self.scopes.push(Scope {
            origin,
            kind,
            parent,
            owner,
            defs: Vec::new(),
            by_name: None,
            calls: Vec::new(),
        });
        ScopeId(self.scopes.len() as u32 - 1)
    }

    pub(super) fn add_unit(
        &mut self,
        unit: &'a Unit,
        krate: Option<&'static Crate>,
        is_shown: bool,
    ) -> ScopeId {
        let kind = if is_shown {
            ScopeKind::Graft
        } else {
            ScopeKind::Outside
        };
        let root = self.add_scope(Origin::Unit(self.units.len()), kind, None, None);
        let within = unit.within.and_then(|id| Site::with_id(krate?, id));
        let near = within.and_then(|site| self.module_around(site.node));
        self.units.push(OpenUnit {
            unit,
            krate,
            root,
            near,
        });
        self.add_items(root, &unit.items, None);
        self.open_modules(root);
        for def in self.items_within(root) {
            self.open_inner_impls(def);
        }
        root
    }

    /// Adds `items`, which were converted with `node` if they are from a file.
    pub(super) fn add_items(
        &mut self,
        scope: ScopeId,
        items: &'a [Item],
        node: Option<&'static Node>,
    ) {
        for item in items {
            if let Some(def) = self.add_item(scope, item, node)
                && matches!(item.tag, Tag::Trait | Tag::TraitImpl | Tag::InherentImpl)
            {
                self.new_impls_and_traits.push_back(def);
            }
        }
    }

    /// Adds `item`, unless it is the text of the unit that is being expanded, whose own items then
    /// take its place.
    pub(super) fn add_item(
        &mut self,
        scope: ScopeId,
        item: &'a Item,
        node: Option<&'static Node>,
    ) -> Option<DefId> {
        let site = self
            .sources
            .site
            .filter(|_| item.is_marked)
            .map(|site| site.item());
        if site.is_some_and(|site| site.extent == item.extent) {
            if site.is_some_and(|site| std::ptr::eq(site, item)) {
                self.graft(scope);
            }
            return None;
        }
        let Scope { kind, owner, .. } = *self.scope(scope);
        let (def, around) = (
            DefId(self.defs.len() as u32),
            owner.map(|owner| self.def(owner)),
        );
        let is_marked = item.is_marked || matches!(kind, ScopeKind::Graft | ScopeKind::Outside);
        let holder =
            around.filter(|it| !is_marked && (kind == ScopeKind::Block || Some(it.top) != owner));
        self.defs.push(Def {
            item,
            scope,
            parent: None,
            top: holder.map_or(def, |holder| holder.top),
            mark: if is_marked {
                Some(def)
            } else {
                around.and_then(|it| it.mark)
            },
            node,
        });
        self.enter(scope, def);
        Some(def)
    }

    /// Gives `scope` the items of the unit that is being expanded.
    pub(super) fn graft(&mut self, scope: ScopeId) {
        self.items(self.units[0].root)
            .for_each(|own| self.enter(scope, own));
    }

    fn enter(&mut self, scope: ScopeId, def: DefId) {
        let (item, scope) = (
            self.defs[def.0 as usize].item,
            &mut self.scopes[scope.0 as usize],
        );
        scope.defs.push(def);
        if let Some(by_name) = &mut scope.by_name {
            by_name
                .entry(super::lookup::key(item))
                .or_default()
                .push(def);
        }
    }

    /// The scope of `def`, if it is a module that has been opened, as all of a unit's are.
    pub fn module(&self, def: DefId) -> Option<ScopeId> {
        self.opened
            .get(&std::ptr::from_ref(self.def(def).item).addr())
            .copied()
    }

    /// The scope of `def`, if it is a module.
    pub(super) fn open_module(&mut self, def: DefId) -> Option<ScopeId> {
        let Def {
            item, scope, node, ..
        } = self.def(def);
        let known = self.module(def);
        if known.is_some() || item.tag != Tag::Mod {
            return known;
        }
        let inner = self.add_scope(
            self.origin(scope),
            ScopeKind::Module(item.name),
            Some(scope),
            Some(def),
        );
        self.opened.insert(std::ptr::from_ref(item).addr(), inner);
        match (self.node(def), self.kind(def)) {
            (Some(node), _) => self.add_list(inner, node.inner()?),
            (_, ItemKind::Mod { items }) => self.add_items(inner, items, node),
            _ => {}
        }
        Some(inner)
    }

    /// Gives a scope to every module beneath `scope`, since any of them may hold impls.
    pub(super) fn open_modules(&mut self, scope: ScopeId) {
        for def in self.items(scope) {
            let item = self.defs[def.0 as usize].item;
            if matches!(item.tag, Tag::Mod)
                && (scope != PRELUDE || item.name != "interop")
                && let Some(inner) = self.open_module(def)
            {
                self.open_modules(inner);
            }
        }
    }

    /// Gives a scope to the blocks of `def` if they may hold impls, which count everywhere.
    pub(super) fn open_inner_impls(&mut self, def: DefId) {
        if self.def(def).item.has_inner_impls {
            self.open_blocks_of(def);
        }
    }

    /// Gives a scope to each block in `def` that has items, and to those in the items.
    pub(super) fn open_blocks_of(&mut self, def: DefId) {
        let body = match self.kind(def) {
            ItemKind::Fn { function } => function.body.as_ref().map(|body| body.get()),
            ItemKind::Const { value, .. } => value.as_ref(),
            _ => None,
        };
        body.into_iter()
            .for_each(|body| self.open_blocks(body, self.def(def).scope, def));
        for &member in self.members(def).iter() {
            if self
                .node(member)
                .is_none_or(|node| node.item.has_inner_impls)
            {
                self.open_blocks_of(member);
            }
        }
    }

    fn open_blocks(&mut self, expr: &Expr, mut scope: ScopeId, owner: DefId) {
        if let ExprKind::Block {
            items: Some(items), ..
        } = &expr.kind
        {
            scope = self.block_scope(scope, items, owner);
            for def in self.items_within(scope) {
                self.open_blocks_of(def);
            }
        }
        expr.for_each_part(&mut |part| self.open_blocks(part, scope, owner));
    }

    /// The scope of a block that has `items`, within `parent`, in the body of `owner`.
    pub fn block_scope(
        &mut self,
        parent: ScopeId,
        items: &Arc<Vec<Item>>,
        owner: DefId,
    ) -> ScopeId {
        // One past the start, which is also the address of a module that comes first.
        let key = items.as_ptr() as usize + 1;
        if let Some(&scope) = self.opened.get(&key) {
            return scope;
        }
        let kept = self.kept.get_or_init(|| {
            Box::new(Kept {
                items: items.clone(),
                next: OnceCell::new(),
            })
        });
        self.kept = &kept.next;
        let scope = self.add_scope(
            self.origin(parent),
            ScopeKind::Block,
            Some(parent),
            Some(owner),
        );
        self.opened.insert(key, scope);
        self.add_items(scope, &kept.items, self.def(owner).node);
        self.open_modules(scope);
        // Macros keep their impls in such constants, and no search of the files sees into a body's calls.
        for def in self.items_within(scope) {
            if self.def(def).item.name == "_" && self.def(def).item.tag == Tag::Const {
                self.open_blocks_of(def);
            }
        }
        scope
    }

    /// `scope` and the scopes around it.
    pub(super) fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> + Clone {
        std::iter::successors(Some(scope), |&scope| self.scope(scope).parent)
    }

    fn names_of(&self, scopes: impl Iterator<Item = ScopeId>) -> Vec<Name> {
        let name = |scope| match self.scope(scope).kind {
            ScopeKind::Module(name) if !name.is_empty() => Some(name),
            _ => None,
        };
        let mut names = Vec::from_iter(scopes.filter_map(name));
        names.reverse();
        names
    }

    /// The names of the modules from the marked item around `scope` down to it.
    pub fn module_path(&self, scope: ScopeId) -> Vec<Name> {
        let is_marked = |&it: &ScopeId| {
            self.scope(it)
                .owner
                .is_some_and(|it| self.def(it).mark.is_some())
        };
        self.names_of(self.outwards(scope).take_while(is_marked))
    }

    /// The names of the modules down to `scope`, as far out as they can be seen.
    pub fn full_path(&self, scope: ScopeId) -> Vec<Name> {
        self.names_of(self.outwards(scope))
    }

    /// The module that `scope` is, or is a block of.
    pub(super) fn nearest_module(&self, scope: ScopeId) -> ScopeId {
        self.outside_block(scope)
            .map_or(scope, |outer| self.nearest_module(outer))
    }

    /// The scope around `scope`, if that is a block.
    pub(super) fn outside_block(&self, scope: ScopeId) -> Option<ScopeId> {
        let scope = self.scope(scope);
        scope
            .parent
            .filter(|_| matches!(scope.kind, ScopeKind::Block | ScopeKind::Graft))
    }

    /// Whether `scope` is a module that no function body encloses.
    pub fn is_module_level(&self, scope: ScopeId) -> bool {
        let mut own = self
            .outwards(scope)
            .take_while(|&it| self.origin(it) == self.origin(scope));
        own.all(|scope| self.scope(scope).kind != ScopeKind::Block)
    }

    /// Whether `inner` is `outer` or is within it.
    pub fn is_within(&self, inner: ScopeId, outer: ScopeId) -> bool {
        self.outwards(inner).any(|scope| scope == outer)
    }

    /// The module around `scope` that `pub(in path)` names, if it can be seen.
    fn restriction(&self, scope: ScopeId, path: Name) -> Option<ScopeId> {
        let outer = |module: &ScopeId| Some(self.nearest_module(self.scope(*module).parent?));
        let mut modules = std::iter::successors(Some(self.nearest_module(scope)), outer);
        let names: Vec<&str> = path.split("::").collect();
        match names[0] {
            "self" | "super" => modules.nth(names.iter().filter(|&&name| name == "super").count()),
            _ => modules.find(|&module| names.ends_with(&self.full_path(module))),
        }
    }

    /// Whether code in `from` may name what `scope` declares with `vis`.
    pub fn is_visible(&self, vis: Vis, scope: ScopeId, from: ScopeId) -> bool {
        let limit = match vis {
            Vis::Public => return true,
            Vis::Private => Some(self.nearest_module(scope)),
            Vis::Restricted { scope: "crate" } => None,
            Vis::Restricted { scope: path } => self.restriction(scope, path),
        };
        let outermost = |scope| self.outwards(scope).last().unwrap_or(scope);
        let is_unplaced = |scope| self.scope(scope).kind == ScopeKind::Outside;
        match limit {
            // A unit that no file shows may stand anywhere among the files.
            Some(limit)
                if !is_unplaced(limit)
                    && (is_unplaced(outermost(limit)) || !is_unplaced(outermost(from))) =>
            {
                self.is_within(from, limit)
            }
            Some(limit)
                if !is_unplaced(limit)
                    && let Some(near) = self.near(from) =>
            {
                self.is_within(near, limit)
            }
            _ => match (self.crate_of(scope), self.crate_of(from)) {
                (Some(one), Some(other)) => std::ptr::eq(one, other),
                _ => self.origin(scope) == self.origin(from),
            },
        }
    }
}
