//! Name resolution: which item a path means.
//!
//! It knows nothing of types. Everything is done on demand, since a shader reaches little of the
//! libraries. A name that the unit does not define is [foreign](Foreign): rustc resolves it when
//! the unit is linked.

mod absence;
mod foreign;
mod globs;
mod library;
mod lookup;
mod path;
#[cfg(test)]
mod tests;
mod traits;

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use ferroshade_syntax::ast::{Expr, ExprKind, Ident, Item, ItemKind, Span, Tag, Vis};
use ferroshade_syntax::name::{Map, Name, Set};
pub use foreign::{Assumption, Claim, Foreign, ForeignId};
pub use path::Resolved;
pub use traits::InScope;

use crate::unit::{Link, Unit};

/// The units of a program, the one being expanded first, and the links between them.
pub struct Sources {
    pub units: Vec<Unit>,
    pub links: Vec<Link>,
    kept: OnceCell<Box<Kept>>,
}

impl Sources {
    pub fn new(units: Vec<Unit>, links: Vec<Link>) -> Sources {
        Sources {
            units,
            links,
            kept: OnceCell::new(),
        }
    }
}

/// A list that only grows, which lets the items of blocks be borrowed for as long as the others.
struct Kept {
    items: Arc<Vec<Item>>,
    next: OnceCell<Box<Kept>>,
}

/// An item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DefId(u32);

/// A module, or a block that has items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(u32);

/// Where code comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Core,
    Prelude,
    /// A position in the list of units. The one being expanded is the first.
    Unit(usize),
}

/// An item and its place.
#[derive(Clone, Copy)]
pub struct Def<'a> {
    pub item: &'a Item,
    /// The scope that it is written in.
    pub scope: ScopeId,
    /// The trait or impl that it is a member of.
    pub parent: Option<DefId>,
    /// The module-level item that it is, or is a part of.
    pub top: DefId,
}

struct Scope<'a> {
    origin: Origin,
    kind: ScopeKind,
    /// The enclosing scope.
    parent: Option<ScopeId>,
    items: &'a [Item],
    first_def: u32,
    by_name: Option<Rc<Map<Name, Vec<DefId>>>>,
}

#[derive(Clone, Copy, PartialEq)]
enum ScopeKind {
    Module(Name),
    Block,
    /// Where the marked item stands. Nothing else that is there can be seen.
    Outside,
}

/// Rust keeps types and modules apart from values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Type,
    Value,
}

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Res {
    Def(DefId),
    Variant(DefId, u32),
    Module(ScopeId),
    Primitive(Name),
    /// A path out of the unit that may go on.
    Foreign(ForeignId),
    /// An item outside the unit that has not been linked.
    Unlinked(ForeignId),
}

/// All items of the units and libraries, and what has been looked up in them.
pub struct Resolver<'a> {
    pub units: &'a [Unit],
    kept: &'a OnceCell<Box<Kept>>,
    links: Map<(Name, Name), &'a Link>,
    defs: Vec<Def<'a>>,
    scopes: Vec<Scope<'a>>,
    /// The scopes of modules and blocks, by the address of their items.
    opened: Map<usize, ScopeId>,
    members: Map<DefId, Range<u32>>,
    found: Map<(ScopeId, Name, Namespace), Option<(Res, Vis)>>,
    searching: Vec<(ScopeId, Name, Namespace)>,
    /// How often a search has met itself, after which its result is not to be cached.
    cycles: u32,
    globs: Map<DefId, Option<Res>>,
    traits: Map<ScopeId, Rc<[DefId]>>,
    /// Every trait and impl of the scopes opened so far, for the type checker to take.
    pub new_impls_and_traits: VecDeque<DefId>,
    /// Every path out of a unit that has been met.
    pub foreign: Vec<Foreign>,
    /// The items that each module-level item of the first unit names.
    pub uses: Set<(DefId, DefId)>,
    /// The foreign items that each module-level item of the first unit names; with no item, those
    /// that any may depend on.
    pub needs: Vec<(Option<DefId>, ForeignId)>,
    /// What the first unit takes names to mean that it cannot see, for rustc to confirm.
    pub assumptions: Vec<Assumption>,
    /// The user's types that the first unit calls a method of a trait on, with each such method.
    pub trait_calls: Vec<(DefId, Ident)>,
    /// The message of a panic that is being checked. Nothing is fetched or assumed for it.
    pub message: Option<Span>,
    /// The foreign items that messages name, for the type checker to take.
    pub named_in_messages: Vec<ForeignId>,
    /// Each `const _` with impls. They may be the host's alone, so nothing is fetched for them.
    unnamed: Vec<Span>,
}

const CORE: ScopeId = ScopeId(0);
const PRELUDE: ScopeId = ScopeId(1);

impl<'a> Resolver<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        let Sources { units, links, kept } = sources;
        let mut this = Resolver {
            units,
            kept,
            links: links
                .iter()
                .map(|link| ((link.from, link.path), link))
                .collect(),
            defs: Vec::new(),
            scopes: Vec::new(),
            opened: Map::default(),
            members: Map::default(),
            found: Map::default(),
            searching: Vec::new(),
            cycles: 0,
            globs: Map::default(),
            traits: Map::default(),
            new_impls_and_traits: VecDeque::new(),
            foreign: Vec::new(),
            uses: Set::default(),
            needs: Vec::new(),
            assumptions: Vec::new(),
            trait_calls: Vec::new(),
            message: None,
            named_in_messages: Vec::new(),
            unnamed: Vec::new(),
        };
        this.add_scope(
            Origin::Core,
            ScopeKind::Module("core"),
            None,
            library::core(),
            None,
        );
        this.add_scope(
            Origin::Prelude,
            ScopeKind::Module("ferroshade"),
            None,
            library::prelude(),
            None,
        );
        for (position, unit) in units.iter().enumerate() {
            this.add_scope(
                Origin::Unit(position),
                ScopeKind::Outside,
                None,
                &unit.items,
                None,
            );
        }
        for root in 0..this.scopes.len() as u32 {
            this.open_modules(ScopeId(root), None);
        }
        for position in 0..units.len() {
            this.open_inner_impls(this.root(Origin::Unit(position)));
        }
        this
    }

    fn add_scope(
        &mut self,
        origin: Origin,
        kind: ScopeKind,
        parent: Option<ScopeId>,
        items: &'a [Item],
        top: Option<DefId>,
    ) -> ScopeId {
        let (scope, first_def) = (ScopeId(self.scopes.len() as u32), self.defs.len() as u32);
        self.scopes.push(Scope {
            origin,
            kind,
            parent,
            items,
            first_def,
            by_name: None,
        });
        for item in items {
            let def = DefId(self.defs.len() as u32);
            self.defs.push(Def {
                item,
                scope,
                parent: None,
                top: top.unwrap_or(def),
            });
            if matches!(item.tag, Tag::Trait | Tag::TraitImpl | Tag::InherentImpl) {
                self.new_impls_and_traits.push_back(def);
            }
        }
        scope
    }

    /// Gives a scope to every module beneath `scope`, since any of them may hold impls.
    fn open_modules(&mut self, scope: ScopeId, top: Option<DefId>) {
        let Scope { origin, items, .. } = self.scopes[scope.0 as usize];
        for item in items {
            if matches!(item.tag, Tag::Mod)
                && let ItemKind::Mod { items } = item.kind.get()
            {
                let inner = self.add_scope(
                    origin,
                    ScopeKind::Module(item.name),
                    Some(scope),
                    items,
                    top,
                );
                self.opened.insert(std::ptr::from_ref(item) as usize, inner);
                self.open_modules(inner, top);
            }
        }
    }

    /// Gives a scope to the blocks beneath `scope` that may hold impls, which count everywhere.
    fn open_inner_impls(&mut self, scope: ScopeId) {
        for def in self.items_within(scope) {
            let item = self.def(def).item;
            if !item.has_inner_impls {
                continue;
            }
            if item.name == "_" {
                self.unnamed.push(item.span);
            }
            for owner in self.members(def).chain([def]) {
                let body = match self.kind(owner) {
                    ItemKind::Fn { function } => function.body.as_ref().map(|body| body.get()),
                    ItemKind::Const { value, .. } => value.as_ref(),
                    _ => None,
                };
                let scope = self.def(def).scope;
                body.into_iter()
                    .for_each(|body| self.open_blocks(body, scope, owner));
            }
        }
    }

    fn open_blocks(&mut self, expr: &Expr, mut scope: ScopeId, owner: DefId) {
        if let ExprKind::Block {
            items: Some(items), ..
        } = &expr.kind
        {
            scope = self.block_scope(scope, items, owner);
            self.open_inner_impls(scope);
        }
        expr.for_each_part(&mut |part| self.open_blocks(part, scope, owner));
    }

    /// Whether the code at `span` is the shader's for certain.
    pub fn is_judged(&self, span: Span) -> bool {
        let mut unjudged = self.unnamed.iter().chain(&self.message);
        !unjudged.any(|range| range.contains(span))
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
        let (top, items) = (Some(self.def(owner).top), kept.items.as_slice());
        let scope = self.add_scope(
            self.origin(parent),
            ScopeKind::Block,
            Some(parent),
            items,
            top,
        );
        self.opened.insert(key, scope);
        self.open_modules(scope, top);
        scope
    }

    pub fn def(&self, def: DefId) -> Def<'a> {
        self.defs[def.0 as usize]
    }

    pub fn kind(&self, def: DefId) -> &'a ItemKind {
        self.def(def).item.kind.get()
    }

    pub fn origin(&self, scope: ScopeId) -> Origin {
        self.scopes[scope.0 as usize].origin
    }

    pub fn is_library(&self, def: DefId) -> bool {
        !matches!(self.origin(self.def(def).scope), Origin::Unit(_))
    }

    /// The scope in which the items of `origin` stand.
    pub fn root(&self, origin: Origin) -> ScopeId {
        match origin {
            Origin::Core => CORE,
            Origin::Prelude => PRELUDE,
            Origin::Unit(position) => ScopeId(2 + position as u32),
        }
    }

    /// The items written directly in `scope`.
    pub fn items(&self, scope: ScopeId) -> impl Iterator<Item = DefId> + use<> {
        let scope = &self.scopes[scope.0 as usize];
        (scope.first_def..scope.first_def + scope.items.len() as u32).map(DefId)
    }

    /// The items of `scope` and of all modules beneath it.
    pub fn items_within(&self, scope: ScopeId) -> Vec<DefId> {
        let mut all = Vec::new();
        for def in self.items(scope) {
            all.push(def);
            all.extend(
                self.module(def)
                    .into_iter()
                    .flat_map(|inner| self.items_within(inner)),
            );
        }
        all
    }

    /// The scope of `def`, if it is a module.
    pub fn module(&self, def: DefId) -> Option<ScopeId> {
        self.opened
            .get(&(std::ptr::from_ref(self.def(def).item) as usize))
            .copied()
    }

    /// The members of a trait or impl.
    pub fn members(&mut self, parent: DefId) -> impl Iterator<Item = DefId> + use<> {
        if !self.members.contains_key(&parent) {
            let first = self.defs.len() as u32;
            if let ItemKind::Trait { items, .. } | ItemKind::Impl { items, .. } = self.kind(parent)
            {
                let outer = self.def(parent);
                self.defs.extend(items.iter().map(|item| Def {
                    item,
                    parent: Some(parent),
                    ..outer
                }));
            }
            self.members.insert(parent, first..self.defs.len() as u32);
        }
        self.members[&parent].clone().map(DefId)
    }

    /// The member of a trait or impl that is called `name`.
    pub fn member(&mut self, parent: DefId, name: &str, namespace: Namespace) -> Option<DefId> {
        let mut found = None;
        for member in self.members(parent) {
            let item = self.defs[member.0 as usize].item;
            if item.name == name && (item.tag == Tag::Alias) == (namespace == Namespace::Type) {
                found = Some(member);
                if item.tag != Tag::RefusedValue {
                    break;
                }
            }
        }
        found
    }

    /// The names of the modules from the marked item down to `scope`.
    pub fn module_path(&self, scope: ScopeId) -> Vec<Name> {
        let Scope { kind, parent, .. } = self.scopes[scope.0 as usize];
        let mut path = parent
            .map(|parent| self.module_path(parent))
            .unwrap_or_default();
        if let ScopeKind::Module(name) = kind {
            path.push(name);
        }
        path
    }

    /// Where a module-level item stands in its unit, module by module.
    pub fn position(&self, def: DefId) -> Vec<u32> {
        let scope = self.def(def).scope;
        let Scope {
            parent, first_def, ..
        } = self.scopes[scope.0 as usize];
        let module = parent.and_then(|parent| {
            self.items(parent)
                .find(|&def| self.module(def) == Some(scope))
        });
        let mut position = module
            .map(|module| self.position(module))
            .unwrap_or_default();
        position.push(def.0 - first_def);
        position
    }

    /// The module that `scope` is, or is a block of.
    fn nearest_module(&self, scope: ScopeId) -> ScopeId {
        self.outside_block(scope)
            .map_or(scope, |outer| self.nearest_module(outer))
    }

    /// The scope around `scope`, if that is a block.
    fn outside_block(&self, scope: ScopeId) -> Option<ScopeId> {
        let scope = &self.scopes[scope.0 as usize];
        scope.parent.filter(|_| scope.kind == ScopeKind::Block)
    }

    /// The module around `scope` that `pub(in path)` names, if it is within the unit.
    fn restriction(&self, scope: ScopeId, path: Name) -> Option<ScopeId> {
        let outer =
            |module: &ScopeId| Some(self.nearest_module(self.scopes[module.0 as usize].parent?));
        let mut modules = std::iter::successors(Some(self.nearest_module(scope)), outer);
        let names: Vec<&str> = path.split("::").collect();
        match names[0] {
            "crate" => modules.find(|&module| names.ends_with(&self.module_path(module))),
            _ => modules.nth(names.iter().filter(|&&name| name == "super").count()),
        }
    }

    /// Whether code in `from` may name what `scope` declares with `vis`.
    pub fn is_visible(&self, vis: Vis, scope: ScopeId, from: ScopeId) -> bool {
        let parent = |scope: ScopeId| self.scopes[scope.0 as usize].parent;
        let limit = match vis {
            Vis::Public => return true,
            Vis::Private => Some(self.nearest_module(scope)),
            Vis::Restricted { scope: "crate" } => None,
            Vis::Restricted { scope: path } => self.restriction(scope, path),
        };
        match limit {
            Some(limit) if self.scopes[limit.0 as usize].kind != ScopeKind::Outside => {
                std::iter::successors(Some(from), |&scope| parent(scope))
                    .any(|scope| scope == limit)
            }
            _ => match (self.origin(scope), self.origin(from)) {
                (Origin::Unit(a), Origin::Unit(b)) => {
                    self.units[a].crate_name == self.units[b].crate_name
                }
                (a, b) => a == b,
            },
        }
    }
}
