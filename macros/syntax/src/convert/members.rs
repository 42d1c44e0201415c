//! Traits, impls and their members.

use proc_macro2::TokenStream;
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

trait Written: syn::parse::Parse + ToTokens {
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

    pub(super) fn impl_item(
        &mut self,
        item: &mut syn::ItemImpl,
        presence: Presence,
    ) -> Option<Item> {
        let of_trait = item.trait_.as_ref().map(|(path, _)| self.path(None, path));
        let self_ty = self.ty(&item.self_ty);
        let last = |path: &Path| path.segments.last().map(|segment| segment.ident.name);
        let (name, tag) = match (&of_trait, &self_ty.kind) {
            (Some(path), _) => (last(path)?, Tag::TraitImpl),
            (None, TypeKind::Path { path }) => (last(path)?, Tag::InherentImpl),
            (None, _) => ("", Tag::InherentImpl),
        };
        let ident = build::ident(name, self.span(item.impl_token.span));
        let generics = self.generics(&item.generics);
        let items = match presence {
            Presence::Present => self.members(&mut item.items),
            _ => self.absent_members(&item.items, presence),
        };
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

    /// Stand-ins for the members of an impl that is not present.
    fn absent_members(&mut self, members: &[ImplItem], presence: Presence) -> Vec<Item> {
        let stand_in = |member: &ImplItem| {
            let ident = self.ident(match member {
                ImplItem::Fn(method) => &method.sig.ident,
                ImplItem::Const(constant) => &constant.ident,
                _ => return None,
            });
            let message = presence.refusal(ident.name)?;
            Some(build::refused(
                ident,
                Vis::Public,
                Tag::RefusedValue,
                message,
            ))
        };
        members.iter().filter_map(stand_in).collect()
    }

    /// Converts one member of a trait, or of an impl.
    pub fn member_of(&mut self, is_trait: bool, tokens: TokenStream) -> syn::Result<Vec<Item>> {
        Ok(match is_trait {
            true => self.members(&mut [syn::parse2::<TraitItem>(tokens)?]),
            false => self.members(&mut [syn::parse2::<ImplItem>(tokens)?]),
        })
    }

    fn members<T: Written>(&mut self, members: &mut [T]) -> Vec<Item> {
        let mut out = Vec::new();
        for written in members {
            let tokens = self.tokens_in_block(written);
            let Some((attrs, vis, member)) = written.parts() else {
                continue;
            };
            let (presence, first) = (self.presence(attrs), out.len());
            let is_call = matches!(member, Member::Macro(_));
            let named = match &member {
                Member::Fn(signature, _) => Some(signature.ident.clone()),
                Member::Const(ident, ..) => Some((*ident).clone()),
                _ => None,
            };
            let ((), extent) = self.with_extent(tokens, |this| match (presence, &named) {
                (Presence::Absent, _) => {}
                // The stand-in keeps a call from quietly reaching another method of that name.
                (_, Some(ident)) if let Some(message) = presence.refusal(plain_name(ident).0) => {
                    out.push(build::refused(
                        this.ident(ident),
                        Vis::Public,
                        Tag::RefusedValue,
                        message,
                    ));
                }
                _ => this.member_items::<T>(attrs, vis, member, &mut out),
            });
            for item in out[first..].iter_mut().filter(|_| !is_call) {
                item.extent = extent;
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
                    Err(message) => out.push(self.unexpanded(call, message)),
                }
            }
        }
    }
}
