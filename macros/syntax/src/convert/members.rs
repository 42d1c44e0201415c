//! Traits, impls and their members.

use quote::ToTokens;
use syn::{Attribute, ImplItem, TraitItem};

use super::item::vis;
use super::module::{Presence, many};
use super::{Converter, build, plain_name};
use crate::ast::*;

/// A member of a trait or of an impl.
enum Member<'a> {
    Fn(&'a mut syn::Signature, Option<&'a syn::Block>),
    Const(&'a syn::Ident, &'a syn::Type, Option<&'a syn::Expr>),
    /// With its bounds in a trait, and its value in an impl.
    Type(
        &'a syn::Ident,
        &'a syn::Generics,
        Result<&'a syn::Type, &'a Bounds>,
    ),
    Macro(&'a syn::Macro),
}

type Bounds = syn::punctuated::Punctuated<syn::TypeParamBound, syn::Token![+]>;

trait Written: syn::parse::Parse {
    fn parts(&mut self) -> Option<(&mut Vec<Attribute>, Vis, Member<'_>)>;
}

impl Written for TraitItem {
    fn parts(&mut self) -> Option<(&mut Vec<Attribute>, Vis, Member<'_>)> {
        let (attrs, member) = match self {
            TraitItem::Fn(it) => (&mut it.attrs, Member::Fn(&mut it.sig, it.default.as_ref())),
            TraitItem::Const(it) => {
                let value = it.default.as_ref().map(|(_, value)| value);
                (&mut it.attrs, Member::Const(&it.ident, &it.ty, value))
            }
            TraitItem::Type(it) => (
                &mut it.attrs,
                Member::Type(&it.ident, &it.generics, Err(&it.bounds)),
            ),
            TraitItem::Macro(it) => (&mut it.attrs, Member::Macro(&it.mac)),
            _ => return None,
        };
        Some((attrs, Vis::Public, member))
    }
}

impl Written for ImplItem {
    fn parts(&mut self) -> Option<(&mut Vec<Attribute>, Vis, Member<'_>)> {
        Some(match self {
            ImplItem::Fn(it) => (
                &mut it.attrs,
                vis(&it.vis),
                Member::Fn(&mut it.sig, Some(&it.block)),
            ),
            ImplItem::Const(it) => (
                &mut it.attrs,
                vis(&it.vis),
                Member::Const(&it.ident, &it.ty, Some(&it.expr)),
            ),
            ImplItem::Type(it) => (
                &mut it.attrs,
                Vis::Public,
                Member::Type(&it.ident, &it.generics, Ok(&it.ty)),
            ),
            ImplItem::Macro(it) => (&mut it.attrs, Vis::Public, Member::Macro(&it.mac)),
            _ => return None,
        })
    }
}

impl Converter {
    pub(super) fn trait_item(&mut self, item: &mut syn::ItemTrait) -> Item {
        let ident = self.ident(&item.ident);
        let mut generics = self.generics(&item.generics);
        generics.predicates.push((
            build::ty("Self", ident.span),
            self.bounds(&item.supertraits),
        ));
        let items = self.members(&mut item.items);
        build::item(
            ident,
            vis(&item.vis),
            Tag::Trait,
            ItemKind::Trait { generics, items },
        )
    }

    pub(super) fn impl_item(&mut self, item: &mut syn::ItemImpl) -> Option<Item> {
        let of_trait = item.trait_.as_ref().map(|(path, _)| self.path(None, path));
        let self_ty = self.ty(&item.self_ty);
        let last = |path: &Path| path.segments.last().map(|segment| segment.ident.name);
        let (name, tag) = match (&of_trait, &self_ty.kind) {
            (Some(path), _) => (last(path)?, Tag::TraitImpl),
            (None, TypeKind::Path { path }) => (last(path)?, Tag::InherentImpl),
            (None, _) => ("", Tag::InherentImpl),
        };
        // These traits serve the host alone, whether or not their impls are marked so.
        let is_for_host = matches!(
            name,
            "Debug" | "Display" | "Hash" | "Error" | "Pod" | "Zeroable"
        );
        if tag == Tag::TraitImpl && is_for_host && !self.config.is_library && mentions_host(item) {
            self.has_cpu_only = true;
            return self.host_impl(item);
        }
        let ident = build::ident(name, self.span(item.impl_token.span));
        let generics = self.generics(&item.generics);
        let items = self.members(&mut item.items);
        Some(build::item(
            ident,
            Vis::Private,
            tag,
            ItemKind::Impl {
                generics,
                of_trait,
                self_ty,
                items,
            },
        ))
    }

    /// The record that the host has the impl `item`, which can decide whether a bound holds.
    pub(super) fn host_impl(&mut self, item: &syn::ItemImpl) -> Option<Item> {
        let mut ty = &*item.self_ty;
        while let syn::Type::Group(group) = ty {
            ty = &group.elem;
        }
        let (syn::Type::Path(ty), Some((of_trait, _))) = (ty, &item.trait_) else {
            return None;
        };
        let last = |path: &syn::Path| Some(plain_name(&path.segments.last()?.ident).0);
        let name = host_impl(last(of_trait)?, last(&ty.path)?);
        let ident = build::ident(name, self.span(item.impl_token.span));
        let kind = ItemKind::Refused {
            message: "",
            at_once: false,
        };
        Some(build::item(ident, Vis::Private, Tag::HostImpl, kind))
    }

    fn members<T: Written>(&mut self, members: &mut [T]) -> Vec<Item> {
        let mut out = Vec::new();
        for (attrs, vis, member) in members.iter_mut().filter_map(T::parts) {
            let ident = match &member {
                Member::Fn(signature, _) => Some(&signature.ident),
                Member::Const(ident, ..) | Member::Type(ident, ..) => Some(*ident),
                Member::Macro(_) => None,
            };
            match self.presence(attrs) {
                Presence::Present => self.member_items::<T>(attrs, vis, member, &mut out),
                // The stand-in keeps a call from quietly reaching another method of that name.
                Presence::CpuOnly => out.extend(
                    ident.map(|ident| self.cpu_only(ident, Vis::Public, Tag::RefusedValue)),
                ),
                Presence::Absent => {}
            }
        }
        out
    }

    fn member_items<T: Written>(
        &mut self,
        attrs: &[Attribute],
        vis: Vis,
        member: Member<'_>,
        out: &mut Vec<Item>,
    ) {
        match member {
            Member::Fn(signature, body) => out.push(self.function(attrs, vis, signature, body)),
            Member::Const(ident, ty, value) => out.push(self.const_item(ident, vis, ty, value)),
            Member::Type(ident, generics, value) => {
                let bounds = value.err().map_or(Vec::new(), |bounds| self.bounds(bounds));
                out.push(self.alias(ident, vis, generics, bounds, value.ok()));
            }
            Member::Macro(call) => {
                match self.expand(call, many::<T>, |this, mut all| this.members(&mut all)) {
                    Ok(items) => out.extend(items),
                    Err(message) => self
                        .errors
                        .push(syn::Error::new_spanned(&call.path, message)),
                }
            }
        }
    }
}

/// Tells std's and bytemuck's traits from a user's own of the same name, by what the impl holds.
fn mentions_host(item: &syn::ItemImpl) -> bool {
    let is_host_method = |member: &ImplItem| match member {
        ImplItem::Fn(method) => {
            let name = plain_name(&method.sig.ident).0;
            name == "fmt"
                || name == "source"
                || name == "hash"
                    && method.sig.inputs.len() == 2
                    && method.sig.to_token_stream().to_string().contains("Hasher")
        }
        _ => false,
    };
    item.items.iter().all(is_host_method)
}
