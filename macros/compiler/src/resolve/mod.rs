//! Name resolution: which item a path means, by rustc's rules, in the [source](crate::source).
//!
//! It knows nothing of types, and everything is done on demand. The macro's own tokens take the
//! place of their text in the file. What no file shows is [foreign](Foreign): rustc is asked.

mod foreign;
mod globs;
mod library;
mod lookup;
mod macros;
mod path;
mod scopes;
#[cfg(test)]
mod tests;
mod traits;
mod tree;

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use ferroshade_syntax::ast::{ANY_MEMBER, Ident, Item, ItemKind, Span, Tag, Vis};
use ferroshade_syntax::name::{Map, Name, Set};
pub use foreign::{Assumption, Claim, Foreign, ForeignId};
pub use macros::find_macro;
pub use path::Resolved;
pub use traits::InScope;

use crate::source::{Crate, CrateKind, List, Node, Site, Wanted, declares};
use crate::unit::Unit;

/// The unit that is being expanded, and what is around it.
pub struct Sources {
    pub unit: Unit,
    /// Its crate. Our own tests have none.
    pub krate: Option<&'static Crate>,
    /// Where a file shows it.
    pub site: Option<Site>,
    /// Whether rustc has said all that it will of foreign paths.
    pub is_final: bool,
    kept: OnceCell<Box<Kept>>,
}

impl Sources {
    pub fn new(
        unit: Unit,
        krate: Option<&'static Crate>,
        site: Option<Site>,
        is_final: bool,
    ) -> Sources {
        Sources {
            unit,
            krate,
            site,
            is_final,
            kept: OnceCell::new(),
        }
    }

    /// For `items` with nothing around them.
    pub fn alone(items: Vec<Item>) -> Sources {
        Sources::new(Unit::alone(items), None, None, true)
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
    /// A position in the list of units. The one being expanded is the first, and no file shows
    /// the others.
    Unit(usize),
    /// The files of a crate, by its position in the list of those that have been opened.
    Files(usize),
}

/// An item and its place.
#[derive(Clone, Copy)]
pub struct Def<'a> {
    pub item: &'a Item,
    /// The scope that it is written in.
    pub scope: ScopeId,
    /// The trait or impl that it is a member of.
    pub parent: Option<DefId>,
    /// The module-level or marked item that it is, or is a part of.
    pub top: DefId,
    /// The marked item that it is, or is a part of.
    pub mark: Option<DefId>,
    /// The item of a file that it is, or was converted with.
    node: Option<&'static Node>,
}

struct Scope {
    origin: Origin,
    kind: ScopeKind,
    /// The enclosing scope.
    parent: Option<ScopeId>,
    /// The module that it is, or the item that it is a block of.
    owner: Option<DefId>,
    defs: Vec<DefId>,
    by_name: Option<Map<Name, Vec<DefId>>>,
    /// The calls among its items that have not been expanded, or cannot be.
    calls: Vec<&'static Node>,
}

#[derive(Clone, Copy, PartialEq)]
enum ScopeKind {
    Module(Name),
    Block,
    /// Where a unit stands that a file shows. The scope around it has its items.
    Graft,
    /// Where a unit stands that no file shows. Nothing else that is there can be seen.
    Outside,
}

/// Rust keeps types and modules, values and macros apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Type,
    Value,
    Macro,
}

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Res {
    Def(DefId),
    Variant(DefId, u32),
    Module(ScopeId),
    Primitive(Name),
    /// A macro of a procedural macro crate.
    Procedural,
    /// What this import names in a crate that a shader has only a part of, or nothing.
    Missing(DefId),
    /// A path that rustc has to follow, which may go on.
    Foreign(ForeignId),
    /// The item that such a path leads to, before rustc has said which that is.
    Unlinked(ForeignId),
}

/// A unit that has scopes.
struct OpenUnit<'a> {
    unit: &'a Unit,
    krate: Option<&'static Crate>,
    root: ScopeId,
    /// See [`Resolver::near`].
    near: Option<ScopeId>,
}

/// All items that have been met, and what has been looked up among them.
pub struct Resolver<'a> {
    pub sources: &'a Sources,
    kept: &'a OnceCell<Box<Kept>>,
    units: Vec<OpenUnit<'a>>,
    crates: Vec<(&'static Crate, ScopeId)>,
    /// The scopes of the prelude's impls for other crates, each with the crate that it names.
    partners: Vec<(ScopeId, &'static Crate)>,
    defs: Vec<Def<'a>>,
    scopes: Vec<Scope>,
    /// The scopes of modules and blocks, by the address of their items.
    opened: Map<usize, ScopeId>,
    /// The items of files, by their addresses.
    nodes: Map<*const Node, DefId>,
    members: Map<DefId, Rc<[DefId]>>,
    found: Map<(ScopeId, Name, Namespace), Option<(Res, Vis)>>,
    searching: Vec<(ScopeId, Name, Namespace)>,
    /// How often a search has met itself, after which its result is not to be cached.
    cycles: u32,
    globs: Map<DefId, Option<Res>>,
    traits: Map<ScopeId, Rc<[DefId]>>,
    /// Whether a lookup expands the calls that may declare its name.
    expands: bool,
    /// The impls that each crate has been searched for.
    searched: Set<(Name, Wanted)>,
    /// The items of files that have been searched, or handed to the type checker.
    filed: Set<DefId>,
    /// The derives that have been looked for, by type and name.
    derived: Set<(DefId, Name)>,
    /// The traits and impls that have been met, for the type checker to take.
    pub new_impls_and_traits: VecDeque<DefId>,
    /// Every path that has been met which rustc has to follow.
    pub foreign: Vec<Foreign>,
    /// Why a name cannot be seen, for when rustc finds no marked item there either.
    causes: Map<Name, Name>,
    /// The paths that are needed, and that it has not followed yet.
    pub needs: Vec<ForeignId>,
    /// Where each item outside the libraries is named or called.
    pub uses: Vec<(Span, DefId)>,
    /// What the first unit takes names to mean that it cannot see, for rustc to confirm.
    pub assumptions: Vec<Assumption>,
    /// The user's types that the first unit calls a method of a trait on, with each such method, where
    /// an inherent method could be out of sight.
    pub trait_calls: Vec<(DefId, Ident)>,
    /// The message of a panic that is being checked. Nothing is fetched or assumed for it.
    pub message: Option<Span>,
    /// The foreign items that messages name, for the type checker to take.
    pub named_in_messages: Vec<ForeignId>,
}

const CORE: ScopeId = ScopeId(0);
const PRELUDE: ScopeId = ScopeId(1);

impl<'a> Resolver<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        let mut this = Resolver::bare(sources);
        this.open_modules(CORE);
        this.open_modules(PRELUDE);
        let root = this.add_unit(&sources.unit, sources.krate, sources.site.is_some());
        if let Some(site) = sources.site {
            this.scopes[root.0 as usize].parent = this.scope_around(site);
        }
        this
    }

    /// A resolver that has only the roots of the libraries.
    fn bare(sources: &'a Sources) -> Self {
        let mut this = Resolver {
            sources,
            kept: &sources.kept,
            units: Vec::new(),
            crates: Vec::new(),
            partners: Vec::new(),
            defs: Vec::new(),
            scopes: Vec::new(),
            opened: Map::default(),
            nodes: Map::default(),
            members: Map::default(),
            found: Map::default(),
            searching: Vec::new(),
            cycles: 0,
            globs: Map::default(),
            traits: Map::default(),
            expands: true,
            searched: Set::default(),
            filed: Set::default(),
            derived: Set::default(),
            new_impls_and_traits: VecDeque::new(),
            foreign: Vec::new(),
            causes: Map::default(),
            needs: Vec::new(),
            uses: Vec::new(),
            assumptions: Vec::new(),
            trait_calls: Vec::new(),
            message: None,
            named_in_messages: Vec::new(),
        };
        for (origin, name, items) in [
            (Origin::Core, "core", library::core()),
            (Origin::Prelude, "ferroshade", library::prelude()),
        ] {
            let scope = this.add_scope(origin, ScopeKind::Module(name), None, None);
            this.add_items(scope, items, None);
        }
        this
    }

    pub fn def(&self, def: DefId) -> Def<'a> {
        self.defs[def.0 as usize]
    }

    /// Every item that has been met.
    pub fn defs(&self) -> impl Iterator<Item = DefId> + use<> {
        (0..self.defs.len() as u32).map(DefId)
    }

    /// The item of a file that `def` is.
    fn node(&self, def: DefId) -> Option<&'static Node> {
        let Def { item, node, .. } = self.def(def);
        node.filter(|node| std::ptr::eq(item, &node.item))
    }

    pub fn kind(&self, def: DefId) -> &'a ItemKind {
        match self.node(def) {
            Some(node) => node.kind(),
            None => self.def(def).item.kind.get(),
        }
    }

    /// Why a shader cannot use `def`, if it cannot.
    pub fn refusal(&self, def: DefId) -> Option<Name> {
        match self.kind(def) {
            ItemKind::Refused { message } => Some(message),
            _ => None,
        }
    }

    fn scope(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope.0 as usize]
    }

    pub fn origin(&self, scope: ScopeId) -> Origin {
        self.scope(scope).origin
    }

    pub fn is_library(&self, def: DefId) -> bool {
        matches!(
            self.origin(self.def(def).scope),
            Origin::Core | Origin::Prelude
        )
    }

    /// Whether `def` is of a crate that knows nothing of shaders.
    pub fn is_portable(&self, def: DefId) -> bool {
        self.crate_of(self.def(def).scope)
            .is_some_and(|krate| krate.kind == CrateKind::Portable)
    }

    /// The crate that `scope` is a part of.
    pub fn crate_of(&self, scope: ScopeId) -> Option<&'static Crate> {
        match self.origin(scope) {
            Origin::Core | Origin::Prelude => None,
            Origin::Unit(position) => self.units[position].krate,
            Origin::Files(position) => Some(self.crates[position].0),
        }
    }

    pub fn edition(&self, scope: ScopeId) -> u32 {
        self.crate_of(scope).map_or(2024, |krate| krate.edition)
    }

    /// The scope in which the items of `origin` stand.
    pub fn root(&self, origin: Origin) -> ScopeId {
        match origin {
            Origin::Core => CORE,
            Origin::Prelude => PRELUDE,
            Origin::Unit(position) => self.units[position].root,
            Origin::Files(position) => self.crates[position].1,
        }
    }

    /// The items written directly in `scope`.
    pub fn items(&self, scope: ScopeId) -> impl Iterator<Item = DefId> + use<> {
        self.scope(scope).defs.clone().into_iter()
    }

    /// The items of `scope` and of all open modules beneath it.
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

    /// The members of a trait or impl.
    pub fn members(&mut self, parent: DefId) -> Rc<[DefId]> {
        if let Some(known) = self.members.get(&parent) {
            return known.clone();
        }
        let outer = Def {
            parent: Some(parent),
            ..self.def(parent)
        };
        let first = self.defs.len() as u32;
        match self.node(parent).filter(|node| node.has_members()) {
            Some(node) => node
                .inner()
                .into_iter()
                .for_each(|list| self.add_members(list, outer)),
            None if let ItemKind::Trait { items, .. } | ItemKind::Impl { items, .. } =
                self.kind(parent) =>
            {
                self.defs
                    .extend(items.iter().map(|item| Def { item, ..outer }));
            }
            None => {}
        }
        let members = (first..self.defs.len() as u32).map(DefId);
        self.members
            .entry(parent)
            .or_insert(members.collect())
            .clone()
    }

    fn add_members(&mut self, list: &'static List, outer: Def<'a>) {
        for node in list.nodes() {
            if node.item.tag == Tag::Call
                && let Some(expansion) = node.inner()
            {
                self.add_members(expansion, outer);
                continue;
            }
            self.nodes.insert(node, DefId(self.defs.len() as u32));
            self.defs.push(Def {
                item: &node.item,
                node: Some(node),
                ..outer
            });
        }
    }

    /// The member of a trait or impl that is called `name`, or a stand-in for what may be that.
    pub fn member(&mut self, parent: DefId, name: &str, namespace: Namespace) -> Option<DefId> {
        let mut found = None;
        for &member in self.members(parent).iter() {
            let item = self.defs[member.0 as usize].item;
            match item.tag {
                Tag::Call if self.may_declare(member, name) => found = Some(member),
                Tag::RefusedValue if item.name == ANY_MEMBER => found = Some(member),
                tag if item.name != name
                    || (tag == Tag::Alias) != (namespace == Namespace::Type) => {}
                Tag::RefusedValue => found = Some(member),
                _ => return Some(member),
            }
        }
        found
    }

    /// Whether `call`, whose expansion cannot be seen, looks as if it declares `name`.
    fn may_declare(&self, call: DefId, name: &str) -> bool {
        match self.node(call) {
            Some(node) => node.may_declare(name),
            None => declares(self.def(call).item.name, name),
        }
    }

    /// Whether a macro or a derive within its marked item wrote the function `def`.
    pub fn is_expanded(&self, def: DefId) -> bool {
        matches!(self.kind(def), ItemKind::Fn { function } if function.is_expanded)
            || self.node(def).is_some_and(Node::is_expanded)
    }

    /// What tells the marked item around `def` from all others, whichever expansion asks.
    pub fn mark_id(&self, def: DefId) -> Option<(Name, Name)> {
        let mark = self.def(self.def(def).mark?);
        let unit = match self.origin(mark.scope) {
            Origin::Unit(position) => self.units[position].unit.id,
            _ => mark.node?.site_id(mark.item),
        };
        Some((self.crate_of(mark.scope).map_or("", |krate| krate.id), unit))
    }
}
