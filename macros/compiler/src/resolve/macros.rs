//! Which macro a path means, where textual scope does not decide it.

use ferroshade_syntax::ast::{CRATE, Ident, ItemKind, Span, Tag};
use ferroshade_syntax::convert::{Definition, Found, build};
use ferroshade_syntax::name::Name;

use super::{DefId, Namespace, Origin, Res, Resolver, ScopeId, Sources};
use crate::source::{CrateKind, STD_MACROS, Site};

/// The macro that `path` names in these `modules` of the item at `site`.
pub fn find_macro(site: Site, modules: &[Name], path: &[Name]) -> Found {
    let sources = Sources::alone(Vec::new());
    // Most macros are written out, and looking into expansions needs macros in its turn.
    let is_std = STD_MACROS.contains(&path[path.len() - 1]);
    let attempts = [false, true]
        .into_iter()
        .filter(|&expands| !expands || !is_std);
    let mut found = attempts.filter_map(|expands| {
        let mut names = Resolver {
            expands,
            ..Resolver::bare(&sources)
        };
        names.macro_at(site, modules, path)
    });
    found.next().unwrap_or(Found::Nothing)
}

impl Resolver<'_> {
    fn macro_at(&mut self, site: Site, modules: &[Name], names: &[Name]) -> Option<Found> {
        let mut scope = self.scope_around(site)?;
        if let ([name], Some(item)) = (names, site.inner) {
            let found = self.in_blocks(scope, item.extent, name);
            if let Some(found) = found.or_else(|| Some(site.node.textual(name)?.definition())) {
                return Some(Found::Rules(found));
            }
        }
        for &name in modules {
            if let Some((Res::Module(inner), _)) = self.declared(scope, name, Namespace::Type) {
                scope = inner;
            }
        }
        let (is_absolute, mut path) = (names[0].is_empty(), build::path("", Span::NONE));
        let segment = |name: &Name| build::path(name, Span::NONE).segments.remove(0);
        path.segments = names[usize::from(is_absolute)..]
            .iter()
            .map(segment)
            .collect();
        path.is_absolute = is_absolute;
        match self
            .follow(scope, &path, path.segments.len(), Namespace::Macro)
            .ok()?
            .res
        {
            Res::Def(def) => Some(Found::Rules(
                self.node(def)
                    .filter(|it| it.item.tag == Tag::Macro)?
                    .definition(),
            )),
            Res::Procedural => Some(Found::Procedural),
            _ => None,
        }
    }

    /// The latest `macro_rules!` called `name` before `place`, in the blocks from `scope` outwards.
    fn in_blocks(&self, scope: ScopeId, place: Span, name: Name) -> Option<Definition> {
        let defs = self
            .outwards(scope)
            .flat_map(|scope| self.scope(scope).defs.iter().rev());
        let mut defs = defs.copied().filter(|&def| self.node(def).is_none());
        defs.find_map(|def| match (self.def(def), self.kind(def)) {
            (def, ItemKind::Macro { rules }) if def.item.name == name && def.item.span < place => {
                Some(Definition {
                    rules,
                    is_pinned: false,
                    has_local_inner: false,
                    ..def.node?.definition()
                })
            }
            _ => None,
        })
    }

    /// The macro in textual scope that the import `def` names as `name`.
    pub(super) fn textual(&mut self, def: DefId, name: Name) -> Option<Res> {
        let found = self.def(def).node?.textual(name)?;
        self.def_of(found).map(Res::Def)
    }

    /// The macro `name` that `scope` has for being the root of its crate.
    pub(super) fn exported(&mut self, scope: ScopeId, name: Name) -> Option<Res> {
        let (Origin::Files(_), None) = (self.origin(scope), self.scope(scope).parent) else {
            return None;
        };
        let krate = self.crate_of(scope)?;
        if krate.kind == CrateKind::Procedural {
            return Some(Res::Procedural);
        }
        self.def_of(krate.exported(name, self.expands)?)
            .map(Res::Def)
    }

    /// The macro that a `#[macro_use] extern crate` brings into the crate of `scope`.
    pub(super) fn macro_prelude(&mut self, scope: ScopeId, ident: Ident) -> Option<Res> {
        let root = self.open_crate(self.crate_of(scope)?);
        for def in self.items(root) {
            if self.def(def).node.is_some_and(|it| it.attrs.is_extern_crate && it.attrs.has_macro_use)
                && let Some(Res::Module(other)) = self.import(def, Namespace::Type)
                && let Some((found, _)) = self.find(other, ident.name, Namespace::Macro)
                // Any name may be a procedural macro's, so std's come first.
                && !(found == Res::Procedural && STD_MACROS.contains(&ident.name))
            {
                return Some(found);
            }
        }
        None
    }

    /// The root of the crate that `name` stands for, if a macro has written it for `$crate`.
    pub(super) fn macro_crate(&mut self, scope: ScopeId, name: Name) -> Option<Res> {
        let alias = match name {
            "$crate" => self.sources.site?.macro_crate()?,
            _ => Some(name).filter(|name| name.starts_with(CRATE))?,
        };
        let krate = self.crate_of(scope)?.with_id(alias)?;
        Some(Res::Module(self.open_crate(krate)))
    }
}
