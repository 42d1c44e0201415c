//! Lists of items: which of them belong to the shader, modules, imports and item macros.

use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, UseTree};

use super::macro_scope::has_attribute;
use super::{Converter, build};
use crate::ast::*;
use crate::cfg;
use crate::macro_rules::{for_rustc, split_hygiene};

/// Whether an item is part of the shader.
pub(super) enum Presence {
    Present,
    /// It exists in the user's build, or in their tests, but only for the CPU.
    CpuOnly,
    Absent,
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
    pub(super) fn new_items(&mut self, items: Vec<syn::Item>) -> Vec<Item> {
        self.survey(items.iter());
        self.items(items)
    }

    pub(super) fn items(&mut self, items: Vec<syn::Item>) -> Vec<Item> {
        let mut out = Vec::new();
        for mut item in items {
            let presence =
                attributes(&mut item).map_or(Presence::Present, |attrs| self.presence(attrs));
            match (presence, item) {
                (Presence::Absent, _) => {}
                (Presence::CpuOnly, item) => out.extend(self.left_out(&item)),
                (_, syn::Item::Mod(module)) => out.push(self.module(module)),
                (_, syn::Item::Macro(call)) => self.item_macro(call, &mut out),
                (_, syn::Item::Use(import)) => {
                    self.import_macros(&import);
                    let mut prefix = build::path("", Span::NONE);
                    prefix.segments.clear();
                    prefix.is_absolute = import.leading_colon.is_some();
                    self.imports(
                        &import.tree,
                        prefix,
                        super::item::vis(&import.vis),
                        &mut out,
                    );
                }
                (_, mut item) => {
                    let (impls, first) = (self.inner_impls, out.len());
                    self.definition(&mut item, &mut out);
                    for item in &mut out[first..] {
                        item.has_inner_impls = self.inner_impls > impls;
                    }
                    let is_impl = matches!(item, syn::Item::Impl(_));
                    self.inner_impls += u32::from(is_impl && self.block_depth > 0);
                    self.keep_for_host(item);
                }
            }
        }
        out
    }

    pub(super) fn presence(&mut self, attributes: &mut Vec<Attribute>) -> Presence {
        if attributes.is_empty() {
            return Presence::Present;
        }
        let is_cpu_only = |attribute: &Attribute| {
            attribute.path().is_ident("cpu_only")
                || attribute.path().is_ident("test")
                || cfg::list(attribute, "cfg")
                    .is_some_and(|predicate| cfg::needs_test(predicate.clone()))
        };
        if !attributes.iter().any(is_cpu_only) && !self.config.apply(attributes) {
            return Presence::Absent;
        }
        match attributes.iter().any(is_cpu_only) {
            false => Presence::Present,
            true if self.config.is_library => Presence::Absent,
            true => {
                self.has_cpu_only = true;
                Presence::CpuOnly
            }
        }
    }

    fn keep_for_host(&mut self, item: syn::Item) {
        if self.config.is_library || self.block_depth > 0 {
            return;
        }
        let item = match self.macro_depth {
            0 => Some(item),
            _ => syn::parse2(for_rustc(item.to_token_stream())).ok(),
        };
        self.host_items
            .extend(item.map(|item| (self.module_path.clone(), item)));
    }

    fn item_macro(&mut self, call: syn::ItemMacro, out: &mut Vec<Item>) {
        if let Some(name) = &call.ident {
            return self.define_macro(name, &call);
        }
        match self.expand(&call.mac, many, Self::new_items) {
            Ok(items) => out.extend(items),
            Err(message) => self
                .errors
                .push(syn::Error::new_spanned(&call.mac.path, message)),
        }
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
            let message = "a macro cannot see into another file; mark the items in that file with `#[shader]`, or write the module inline";
            return build::item(
                ident,
                vis,
                Tag::RefusedType,
                ItemKind::Refused {
                    message,
                    at_once: true,
                },
            );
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

    /// A stand-in for an item that only the CPU has, which explains that to a shader that uses it.
    fn left_out(&mut self, item: &syn::Item) -> Option<Item> {
        let (ident, vis, tag) = match item {
            syn::Item::Fn(item) => (&item.sig.ident, &item.vis, Tag::RefusedValue),
            syn::Item::Const(item) => (&item.ident, &item.vis, Tag::RefusedValue),
            syn::Item::Static(item) => (&item.ident, &item.vis, Tag::RefusedValue),
            syn::Item::Struct(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Enum(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Type(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Trait(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Mod(item) => (&item.ident, &item.vis, Tag::RefusedType),
            syn::Item::Impl(item) => return self.host_impl(item),
            _ => return None,
        };
        Some(self.cpu_only(ident, super::item::vis(vis), tag))
    }

    pub(super) fn cpu_only(&mut self, ident: &syn::Ident, vis: Vis, tag: Tag) -> Item {
        let ident = self.ident(ident);
        let message = crate::name::intern(&format!(
            "a shader cannot use `{}`, which is `#[cpu_only]` or `#[cfg(test)]`; take that attribute off, or put it on this code too",
            ident.name
        ));
        build::item(
            ident,
            vis,
            tag,
            ItemKind::Refused {
                message,
                at_once: false,
            },
        )
    }
}

fn attributes(item: &mut syn::Item) -> Option<&mut Vec<Attribute>> {
    macro_rules! of {
        ($($variant:ident)*) => {
            match item { $(syn::Item::$variant(inner) => Some(&mut inner.attrs),)* _ => None }
        };
    }
    of!(Const Enum ExternCrate Fn ForeignMod Impl Macro Mod Static Struct Trait Type Union Use)
}
