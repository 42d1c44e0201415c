//! Which `macro_rules!` a call means: the latest in the text, or else one that `use` imports.

use std::rc::Rc;

use syn::UseTree;

use super::module::Presence;
use super::{Converter, plain_name};
use crate::macro_rules::Macro;
use crate::name::{Map, Name};

/// Stands for a block in the path of a scope.
const BLOCK: Name = "{";

/// The macros that can be named.
#[derive(Default)]
pub(super) struct MacroScope {
    defined: u32,
    /// Those in textual scope, the latest last.
    textual: Vec<(Name, Rc<Macro>)>,
    /// Those with `#[macro_export]`, which the crate's root has.
    exported: Map<Name, Rc<Macro>>,
    /// The modules and blocks around the code being converted.
    path: Vec<Name>,
    /// The imports of each module, and of the blocks in `path`.
    imports: Map<Vec<Name>, Vec<Import>>,
    /// Whether any of those is within a block.
    has_inner_imports: bool,
    /// Those from outside the converted code, by the address of their text.
    pub outside: Map<usize, Rc<Macro>>,
}

struct Import {
    /// `*` for a glob.
    name: Name,
    path: Vec<Name>,
    is_private: bool,
    /// The macro in textual scope that `path` names.
    textual: Option<Rc<Macro>>,
}

/// What is being looked for, and the imports that are being followed to find it.
struct Search<'a> {
    wants_module: bool,
    following: Vec<&'a Import>,
}

enum Found {
    Macro(Rc<Macro>),
    Module(Vec<Name>),
}

impl MacroScope {
    /// Enters a module, or with no name a block. Gives what [`Self::leave`] needs.
    pub fn enter(&mut self, module: Option<Name>) -> usize {
        self.path.push(module.unwrap_or(BLOCK));
        if module.is_some() {
            self.own_imports();
        }
        self.textual.len()
    }

    pub fn leave(&mut self, entered: usize, keeps_macros: bool) {
        if !keeps_macros {
            self.textual.truncate(entered);
        }
        if self.path.last() == Some(&BLOCK) && self.has_inner_imports {
            self.has_inner_imports = self.path[..self.path.len() - 1].contains(&BLOCK);
            self.imports
                .retain(|scope, _| !scope.starts_with(&self.path));
        }
        self.path.pop();
    }

    /// The id of the macro that was defined last, if that is in textual scope.
    pub fn latest(&self) -> Option<u32> {
        Some(self.textual.last()?.1.id)
    }

    fn own_imports(&mut self) -> &mut Vec<Import> {
        self.has_inner_imports |= self.path.contains(&BLOCK);
        self.imports.entry(self.path.clone()).or_default()
    }

    fn textual(&self, name: Name) -> Option<Rc<Macro>> {
        let known = self.textual.iter().rfind(|known| known.0 == name)?;
        Some(known.1.clone())
    }

    fn import(&mut self, tree: &UseTree, mut path: Vec<Name>, is_private: bool) {
        let mut step = |ident| match plain_name(ident).0 {
            "self" if !path.is_empty() => path[path.len() - 1],
            name => *path.push_mut(name),
        };
        let name = match tree {
            UseTree::Path(first) => {
                step(&first.ident);
                return self.import(&first.tree, path, is_private);
            }
            UseTree::Group(group) => {
                let trees = group.items.iter();
                return trees.for_each(|tree| self.import(tree, path.clone(), is_private));
            }
            UseTree::Name(last) => step(&last.ident),
            UseTree::Rename(last) => {
                step(&last.ident);
                plain_name(&last.rename).0
            }
            UseTree::Glob(_) => "*",
        };
        let textual = match path[..] {
            [only] if name != "*" => self.textual(only),
            _ => None,
        };
        self.own_imports().push(Import {
            name,
            path,
            is_private,
            textual,
        });
    }

    /// The macro that `path` names here.
    pub fn find(&self, path: &[Name]) -> Option<Rc<Macro>> {
        if let [only] = path
            && let Some(found) = self.textual(only)
        {
            return Some(found);
        }
        let mut search = Search {
            wants_module: false,
            following: Vec::new(),
        };
        match (self.defined > 0).then(|| self.follow(&self.path, path, &mut search))?? {
            Found::Macro(found) => Some(found),
            Found::Module(_) => None,
        }
    }

    /// The modules around the code being converted, as far as no block holds them.
    pub fn modules(&self) -> Vec<Name> {
        let modules = self.path.iter().take_while(|&&name| name != BLOCK);
        modules.copied().collect()
    }

    /// What `path` may stand for outside the blocks around it, whose imports come first.
    pub fn readings(&self, path: &[Name]) -> Vec<Vec<Name>> {
        let mut all = Vec::new();
        let depths = (self.modules().len() + 1..=self.path.len()).rev();
        for imports in depths.filter_map(|depth| self.imports.get(&self.path[..depth])) {
            let named = imports.iter().filter(|import| import.name == path[0]);
            all.extend(named.map(|import| [&import.path, &path[1..]].concat()));
            let globs = imports.iter().filter(|import| import.name == "*");
            all.extend(globs.map(|import| [&import.path, path].concat()));
        }
        all.push(path.to_vec());
        all
    }

    fn follow<'a>(
        &'a self,
        from: &[Name],
        path: &[Name],
        search: &mut Search<'a>,
    ) -> Option<Found> {
        let module = |scope: &[Name]| {
            let length = scope.iter().rposition(|&name| name != BLOCK)?;
            Some(Found::Module(scope[..=length].to_vec()))
        };
        match *path {
            ["crate" | "$crate", name] => self.exported.get(name).cloned().map(Found::Macro),
            ["self"] => module(from).or(Some(Found::Module(Vec::new()))),
            [ref start @ .., "super"] => {
                let start = if start.is_empty() { &["self"] } else { start };
                let inner = self.module(from, start, search)?;
                module(inner.split_last()?.1).or(Some(Found::Module(Vec::new())))
            }
            [name] => match (self.member(from, from, name, search), from) {
                (None, [outer @ .., BLOCK]) => self.follow(outer, path, search),
                (found, _) => found,
            },
            [ref start @ .., name] => {
                let scope = self.module(from, start, search)?;
                self.member(&scope, from, name, search)
            }
            [] => None,
        }
    }

    fn module<'a>(
        &'a self,
        from: &[Name],
        path: &[Name],
        search: &mut Search<'a>,
    ) -> Option<Vec<Name>> {
        let wanted = std::mem::replace(&mut search.wants_module, true);
        let found = self.follow(from, path, search);
        search.wants_module = wanted;
        match found? {
            Found::Module(module) => Some(module),
            Found::Macro(_) => None,
        }
    }

    /// What `scope` has as `name`, for code in `from`.
    fn member<'a>(
        &'a self,
        scope: &[Name],
        from: &[Name],
        name: Name,
        search: &mut Search<'a>,
    ) -> Option<Found> {
        let child = [scope, &[name]].concat();
        if search.wants_module && self.imports.contains_key(&child) {
            return Some(Found::Module(child));
        }
        let imports = self.imports.get(scope)?.iter().rev();
        let named = |name| imports.clone().filter(move |import| import.name == name);
        for import in named(name).chain(named("*")) {
            let is_circle = (search.following.iter()).any(|&known| std::ptr::eq(known, import));
            if is_circle || import.is_private && !from.starts_with(scope) {
                continue;
            }
            search.following.push(import);
            let found = match &import.textual {
                Some(found) if !search.wants_module => Some(Found::Macro(found.clone())),
                _ if import.name == "*" => (self.module(scope, &import.path, search))
                    .and_then(|module| self.member(&module, scope, name, search)),
                _ => self.follow(scope, &import.path, search),
            };
            search.following.pop();
            if found.is_some() {
                return found;
            }
        }
        None
    }
}

impl Converter {
    pub(super) fn define_macro(&mut self, name: &syn::Ident, item: &syn::ItemMacro) {
        let (scope, name) = (&mut self.macros, plain_name(name).0);
        scope.defined += 1;
        let rules = item.mac.tokens.clone();
        let defined = Rc::new(Macro::new(
            scope.defined,
            self.config.edition(),
            "crate",
            rules,
        ));
        if has_attribute(&item.attrs, "macro_export") {
            scope.exported.insert(name, defined.clone());
        }
        scope.textual.push((name, defined));
    }

    /// Notes an import, which may be one of a macro. A library names its macros by their text alone.
    pub(super) fn import_macros(&mut self, import: &syn::ItemUse) {
        if !self.config.is_library {
            let is_private = matches!(import.vis, syn::Visibility::Inherited);
            let start = Vec::from_iter(import.leading_colon.map(|_| ""));
            self.macros.import(&import.tree, start, is_private);
        }
    }

    /// Notes the imports and exported macros of `items` ahead of their conversion, since a path can
    /// name what stands further down.
    pub(super) fn survey<'a>(&mut self, items: impl Iterator<Item = &'a syn::Item>) {
        if !self.config.is_library {
            let before = self.macros.textual.len();
            items.for_each(|item| self.survey_item(item));
            self.macros.textual.truncate(before);
        }
    }

    fn survey_item(&mut self, item: &syn::Item) {
        let mut is_present = |attributes: &[syn::Attribute]| {
            self.presence(&mut attributes.to_vec()) == Presence::Present
        };
        match item {
            syn::Item::Use(import) if is_present(&import.attrs) => self.import_macros(import),
            syn::Item::Macro(call) => match &call.ident {
                Some(name) if is_present(&call.attrs) => self.define_macro(name, call),
                _ => {}
            },
            syn::Item::Mod(module) if is_present(&module.attrs) => {
                let entered = self.macros.enter(Some(plain_name(&module.ident).0));
                let items = module.content.iter().flat_map(|content| &content.1);
                items.for_each(|item| self.survey_item(item));
                (self.macros).leave(entered, has_attribute(&module.attrs, "macro_use"));
            }
            _ => {}
        }
    }
}

pub(super) fn has_attribute(attributes: &[syn::Attribute], name: &str) -> bool {
    attributes.iter().any(|known| known.path().is_ident(name))
}
