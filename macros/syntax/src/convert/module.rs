//! Lists of items: which of them belong to the shader, modules, imports and item macros.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, UseTree};

use super::macro_scope::has_attribute;
use super::macros::names_of;
use super::{Converter, build};
use crate::ast::*;
use crate::macro_rules::{for_rustc, split_hygiene};
use crate::name::{Name, intern};
use crate::{cfg, marks, pin, text};

/// Whether an item is part of the shader.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Presence {
    Present,
    /// It has `#[cpu_only]`.
    CpuOnly,
    /// It is in marked code and exists in tests alone. Whether this is a test is not asked.
    TestOnly,
    /// It stands under this attribute macro.
    Under(Name),
    Absent,
}

impl Presence {
    /// Why a shader cannot use the item `name`, if it exists and is not present.
    pub fn refusal(self, name: &str) -> Option<Name> {
        match self {
            Presence::Present | Presence::Absent => None,
            Presence::CpuOnly | Presence::TestOnly => Some(cpu_only(name)),
            Presence::Under(attribute) => Some(under_macro(name, attribute)),
        }
    }
}

/// The message for a use of `name`, which only the CPU has.
pub fn cpu_only(name: &str) -> Name {
    intern(&format!(
        "a shader cannot use `{name}`, which is `#[cpu_only]` or `#[cfg(test)]`; take that attribute off, or put it on this code too"
    ))
}

/// The message for a use of `name`, which an attribute macro may have changed.
pub fn under_macro(name: &str, attribute: &str) -> Name {
    intern(&format!(
        "a shader cannot see what `#[{attribute}]` makes of `{name}`; move what the shader needs to an item without it"
    ))
}

/// Parses items until the input ends.
pub(super) fn many<T: Parse>(input: ParseStream) -> syn::Result<Vec<T>> {
    let mut all = Vec::new();
    while !input.is_empty() {
        all.push(input.parse()?);
    }
    Ok(all)
}

impl Converter {
    /// Converts items that have not been surveyed with others around them.
    pub fn new_items(&mut self, items: Vec<syn::Item>) -> Vec<Item> {
        self.survey(items.iter());
        self.items(items)
    }

    pub(super) fn items(&mut self, items: Vec<syn::Item>) -> Vec<Item> {
        let mut out = Vec::new();
        for mut item in items {
            let presence =
                attributes(&mut item).map_or(Presence::Present, |attrs| self.presence(attrs));
            let is_marked = attributes(&mut item).is_some_and(|attrs| attrs.iter().any(is_mark));
            // In a file, a marked item within a block has not been through its macro's first step.
            let starts_mark = is_marked && self.start.is_some() && !self.is_in_marked;
            if starts_mark
                && let Ok(pinned) = pin::prepare(item.to_token_stream(), &[]).and_then(syn::parse2)
            {
                item = pinned;
            }
            self.is_in_marked |= starts_mark;
            let (impls, first) = (self.inner_impls, out.len());
            let is_call = matches!(&item, syn::Item::Macro(call) if call.ident.is_none());
            let is_impl = matches!(item, syn::Item::Impl(_));
            let ((), extent) = self.with_extent(self.tokens_in_block(&item), |this| {
                this.item(item, presence, &mut out);
            });
            for item in out[first..].iter_mut().filter(|_| !is_call) {
                item.has_inner_impls = self.inner_impls > impls;
                (item.extent, item.is_marked) = (extent, starts_mark && self.macro_depth == 0);
            }
            self.inner_impls += u32::from(is_impl && self.block_depth > 0);
            self.is_in_marked &= !starts_mark;
        }
        out
    }

    /// The tokens of `written` if they are needed for its extent, which a file knows for the rest.
    pub(super) fn tokens_in_block(&self, written: &dyn ToTokens) -> Option<TokenStream> {
        (self.start.is_some() && self.block_depth > 0).then(|| written.to_token_stream())
    }

    fn item(&mut self, item: syn::Item, presence: Presence, out: &mut Vec<Item>) {
        match (presence, item) {
            (Presence::Absent, _) | (Presence::TestOnly, syn::Item::Use(_)) => {}
            (_, syn::Item::Use(import)) => {
                self.import_macros(&import);
                let mut prefix = build::path("", Span::NONE);
                prefix.segments.clear();
                prefix.is_absolute = import.leading_colon.is_some();
                self.imports(&import.tree, prefix, super::item::vis(&import.vis), out);
            }
            (Presence::Present, syn::Item::Mod(module)) => out.push(self.module(module)),
            (Presence::Present, syn::Item::Macro(call)) => self.item_macro(call, out),
            (Presence::Present, mut item) => {
                self.definition(&mut item, out);
                self.keep_for_host(item);
            }
            (_, item) => out.extend(self.left_out(item, presence)),
        }
    }

    pub(super) fn presence(&mut self, attributes: &mut Vec<Attribute>) -> Presence {
        if attributes.is_empty() {
            return Presence::Present;
        }
        let needs_test = |attribute: &Attribute| {
            attribute.path().is_ident("test")
                || cfg::list(attribute, "cfg").is_some_and(|it| cfg::needs_test(it.clone()))
        };
        if self.is_own() && attributes.iter().any(needs_test) {
            return Presence::TestOnly;
        }
        if !self.config.apply(attributes) {
            return Presence::Absent;
        }
        let paths = attributes.iter().map(|it| names_of(it.path()));
        let mut outer = paths.take_while(|path| !matches!(path[..], ["derive"] | [.., "shader"]));
        match has_attribute(attributes, "cpu_only") {
            true if self.config.is_library => Presence::Absent,
            true => Presence::CpuOnly,
            false if self.start.is_none() || self.is_in_marked => Presence::Present,
            false => (outer.find(|path| !marks::is_inert(path)))
                .map_or(Presence::Present, |path| {
                    Presence::Under(path[path.len() - 1])
                }),
        }
    }

    fn keep_for_host(&mut self, item: syn::Item) {
        if !self.is_own() || self.block_depth > 0 {
            return;
        }
        let item = match self.macro_depth {
            0 => Some(item),
            // No path here leads to the crate of another's macro for certain.
            _ => Some(for_rustc(item.to_token_stream()))
                .filter(|it| self.macros.outside.is_empty() || !it.to_string().contains(CRATE))
                .and_then(|tokens| syn::parse2(tokens).ok()),
        };
        self.host_items
            .extend(item.map(|item| (self.module_path.clone(), item)));
    }

    fn item_macro(&mut self, call: syn::ItemMacro, out: &mut Vec<Item>) {
        let Some(name) = &call.ident else {
            return match self.expand(&call.mac, many, Self::new_items) {
                Ok(items) => out.extend(items),
                Err(message) => out.push(self.unexpanded(&call.mac, message)),
            };
        };
        self.define_macro(name, &call);
        // A marked item further down the block may call it.
        if self.start.is_some() {
            let mut rules = String::new();
            text::write(call.mac.tokens.clone(), &mut rules);
            let kind = ItemKind::Macro {
                rules: intern(&rules),
            };
            out.push(build::item(
                self.ident(name),
                Vis::Private,
                Tag::Macro,
                kind,
            ));
        }
    }

    /// A stand-in for the items that `call` writes, which cannot be seen.
    pub(super) fn unexpanded(&mut self, call: &syn::Macro, message: Name) -> Item {
        let span = self.span_of(&call.path);
        // What it mentions could be what it declares.
        let mut words = String::new();
        text::write(for_rustc(call.tokens.clone()), &mut words);
        let mut item = build::refused(
            build::ident(intern(&words), span),
            Vis::Public,
            Tag::Call,
            message,
        );
        item.extent = span.to(self.span(call.delimiter.span().join()));
        item
    }

    fn module(&mut self, module: syn::ItemMod) -> Item {
        let (ident, vis) = (self.ident(&module.ident), super::item::vis(&module.vis));
        let entered = self.macros.enter(Some(ident.name));
        let name = module.ident.to_string();
        self.module_path.push(split_hygiene(&name).0.into());
        let contents = match module.content {
            Some((_, items)) => Some(items),
            None if self.config.is_library => {
                let stem = self.module_path.join("/");
                Some(self.file(&[format!("{stem}.rs"), format!("{stem}/mod.rs")]))
            }
            None => None,
        };
        let items = contents.map(|items| self.items(items));
        self.module_path.pop();
        let keeps_macros = self.config.is_library || has_attribute(&module.attrs, "macro_use");
        self.macros.leave(entered, keeps_macros);
        let Some(items) = items else {
            let message = "a shader cannot follow this module into its file; declare it outside the `#[shader]` item or the function";
            return build::refused(ident, vis, Tag::RefusedType, message);
        };
        build::item(ident, vis, Tag::Mod, ItemKind::Mod { items })
    }

    /// The items of the library's file at the first of `paths` that exists.
    pub(super) fn file(&mut self, paths: &[String]) -> Vec<syn::Item> {
        let problem = match self.files.iter().find(|(path, _)| paths.contains(path)) {
            Some((_, text)) => match syn::parse_file(text) {
                Ok(file) => return file.items,
                Err(error) => error.to_string(),
            },
            None => "the file is missing".into(),
        };
        self.errors.push(syn::Error::new(
            proc_macro2::Span::call_site(),
            format!("{}: {problem}", paths[0]),
        ));
        Vec::new()
    }

    fn imports(&mut self, tree: &UseTree, mut path: Path, vis: Vis, out: &mut Vec<Item>) {
        let mut push = |this: &mut Self, ident: &syn::Ident| {
            let segment = this.segment(ident, None);
            let span = segment.ident.span;
            path.span = if path.segments.is_empty() {
                span
            } else {
                path.span.to(span)
            };
            path.segments.push(segment);
            let mut idents = path.segments.iter().map(|segment| segment.ident);
            idents
                .rfind(|ident| ident.name != "self")
                .unwrap_or(path.segments[0].ident)
        };
        let (ident, tag) = match tree {
            UseTree::Path(step) => {
                push(self, &step.ident);
                return self.imports(&step.tree, path, vis, out);
            }
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.imports(tree, path.clone(), vis, out));
            }
            UseTree::Name(name) => (push(self, &name.ident), Tag::Use),
            UseTree::Rename(rename) => {
                push(self, &rename.ident);
                (self.ident(&rename.rename), Tag::Use)
            }
            UseTree::Glob(glob) => (
                build::ident("*", self.span(glob.star_token.span)),
                Tag::Glob,
            ),
        };
        out.push(build::item(ident, vis, tag, ItemKind::Use { path }));
    }

    /// A stand-in for an item that is not present, which explains that to a shader that uses it.
    fn left_out(&mut self, mut item: syn::Item, presence: Presence) -> Option<Item> {
        let (ident, vis, tag) = match &mut item {
            syn::Item::Fn(item) => (&item.sig.ident, &item.vis, Tag::RefusedValue),
            syn::Item::Const(item) => (&item.ident, &item.vis, Tag::RefusedValue),
            syn::Item::Static(item) => (&item.ident, &item.vis, Tag::RefusedValue),
            syn::Item::Struct(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Enum(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Type(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Trait(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Mod(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Impl(item) if presence != Presence::TestOnly => {
                return self.impl_item(item, presence);
            }
            _ => return None,
        };
        let ident = self.ident(ident);
        let message = presence.refusal(ident.name)?;
        Some(build::refused(ident, super::item::vis(vis), tag, message))
    }
}

fn is_mark(attribute: &Attribute) -> bool {
    names_of(attribute.path()).last() == Some(&"shader")
}

fn attributes(item: &mut syn::Item) -> Option<&mut Vec<Attribute>> {
    macro_rules! of {
        ($($variant:ident)*) => {
            match item { $(syn::Item::$variant(inner) => Some(&mut inner.attrs),)* _ => None }
        };
    }
    of!(Const Enum ExternCrate Fn ForeignMod Impl Macro Mod Static Struct Trait Type Union Use)
}
