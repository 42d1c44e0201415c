//! Functions, constants and types.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, FnArg, Token};

use super::derive::Derived;
use super::{Converter, build, plain_name};
use crate::ast::*;
use crate::cfg;
use crate::codec::Lazy;
use crate::macro_rules::for_rustc;
use crate::name::{Name, intern};
use crate::tokens::split_commas;
use crate::vocabulary::{Intrinsic, TypeIntrinsic};

pub(super) const ASYNC: Name =
    "a shader cannot be `async`: it has nothing to wait for; use a plain function";

pub(super) fn vis(vis: &syn::Visibility) -> Vis {
    match vis {
        syn::Visibility::Inherited => Vis::Private,
        syn::Visibility::Public(_) => Vis::Public,
        syn::Visibility::Restricted(only) if only.path.is_ident("self") => Vis::Private,
        syn::Visibility::Restricted(only) => Vis::Restricted {
            scope: intern(
                &for_rustc(only.path.to_token_stream())
                    .to_string()
                    .replace(' ', ""),
            ),
        },
    }
}

impl Converter {
    /// Converts `item`, and removes from it the fields and parameters that `cfg` rules out.
    pub(super) fn definition(&mut self, item: &mut syn::Item, out: &mut Vec<Item>) {
        let converted = match item {
            syn::Item::Fn(item) => self.function(
                &item.attrs,
                vis(&item.vis),
                &mut item.sig,
                Some(&item.block),
            ),
            syn::Item::Const(item) if item.ident == "_" => {
                return out.extend(self.unnamed_const(item));
            }
            syn::Item::Const(item) => {
                self.const_item(&item.ident, vis(&item.vis), &item.ty, Some(&item.expr))
            }
            syn::Item::Static(item) if matches!(item.mutability, syn::StaticMutability::None) => {
                self.const_item(&item.ident, vis(&item.vis), &item.ty, Some(&item.expr))
            }
            syn::Item::Type(item) => self.alias(
                &item.ident,
                vis(&item.vis),
                &item.generics,
                vec![],
                Some(&item.ty),
            ),
            syn::Item::Struct(item) => {
                let variant = self.variant(&item.ident, &mut item.fields, false);
                let tag = if variant.shape == Shape::Named {
                    Tag::Struct
                } else {
                    Tag::TupleStruct
                };
                let header = (variant.ident, vis(&item.vis), tag);
                return self.adt(header, &item.attrs, &item.generics, vec![variant], 0, out);
            }
            syn::Item::Enum(item) => return self.enumeration(item, out),
            syn::Item::Trait(item) => self.trait_item(item),
            syn::Item::Impl(item) => return out.extend(self.impl_item(item)),
            syn::Item::Static(item) => {
                let message = "a shader has no mutable globals; take a `#[storage]` or `#[workgroup]` parameter, or pass `&mut`";
                self.refused_item(&item.ident, Tag::RefusedValue, message)
            }
            syn::Item::Union(item) => {
                let message =
                    "a shader cannot use a union; use an enum, or `bitcast` to reinterpret a value";
                self.refused_item(&item.ident, Tag::RefusedType, message)
            }
            _ => {
                let message =
                    "a shader cannot hold this kind of item; mark it `#[cpu_only]`, or move it out";
                return self.errors.push(syn::Error::new_spanned(item, message));
            }
        };
        out.push(converted);
    }

    fn refused_item(&mut self, ident: &syn::Ident, tag: Tag, message: Name) -> Item {
        build::item(
            self.ident(ident),
            Vis::Public,
            tag,
            ItemKind::Refused {
                message,
                at_once: true,
            },
        )
    }

    /// Drops the entries of `list` that are not part of the build.
    fn configure<T>(
        &mut self,
        list: &mut Punctuated<T, Token![,]>,
        attributes: fn(&mut T) -> &mut Vec<Attribute>,
    ) {
        let kept: Vec<bool> = list
            .iter_mut()
            .map(|entry| self.config.apply(attributes(entry)))
            .collect();
        if kept.contains(&false) {
            let entries = std::mem::take(list).into_iter().zip(kept);
            *list = entries
                .filter_map(|(entry, kept)| kept.then_some(entry))
                .collect();
        }
    }

    pub(super) fn function(
        &mut self,
        attrs: &[Attribute],
        vis: Vis,
        sig: &mut syn::Signature,
        body: Option<&syn::Block>,
    ) -> Item {
        let ident = self.ident(&sig.ident);
        if let Some(token) = sig.asyncness {
            let ident = Ident {
                span: self.span(token.span),
                ..ident
            };
            return build::item(
                ident,
                vis,
                Tag::RefusedValue,
                ItemKind::Refused {
                    message: ASYNC,
                    at_once: true,
                },
            );
        }
        self.configure(&mut sig.inputs, |input| match input {
            FnArg::Receiver(receiver) => &mut receiver.attrs,
            FnArg::Typed(typed) => &mut typed.attrs,
        });
        self.anonymous = Some(self.generics(&sig.generics));
        let params = sig.inputs.iter().map(|input| self.param(input)).collect();
        let generics = self.anonymous.take().unwrap_or_default();
        let intrinsic = self.intrinsic(attrs, |name, _| Intrinsic::named(name));
        let function = Function {
            attrs: self.attrs(attrs),
            intrinsic,
            always_inline: has_inline(attrs, "always"),
            never_inline: has_inline(attrs, "never"),
            has_self: matches!(sig.inputs.first(), Some(FnArg::Receiver(_))),
            is_unsafe: matches!(sig.safety, syn::Safety::Unsafe(_)),
            is_expanded: self.macro_depth > 0,
            generics,
            params,
            output: self.output(&sig.output),
            body: body
                .filter(|_| intrinsic.is_none())
                .map(|body| Lazy::new(self.block(body, None))),
        };
        build::item(ident, vis, Tag::Fn, ItemKind::Fn { function })
    }

    fn param(&mut self, input: &FnArg) -> Param {
        let receiver = match input {
            FnArg::Typed(typed) => {
                return Param {
                    attrs: self.attrs(&typed.attrs),
                    pat: self.pat(&typed.pat),
                    ty: self.ty(&typed.ty),
                };
            }
            FnArg::Receiver(receiver) => receiver,
        };
        let span = self.span(receiver.self_token.span);
        let ty = match &receiver.kind {
            syn::ReceiverKind::Reference(_, _, mutability) => {
                build::ref_ty(mutability.is_some(), build::ty("Self", span))
            }
            syn::ReceiverKind::Typed(_, ty) => self.ty(ty),
            _ => build::ty("Self", span),
        };
        let pat = build::binding(build::ident("self", span), receiver.mutability.is_some());
        Param {
            attrs: Vec::new(),
            pat,
            ty,
        }
    }

    /// A library's `#[intrinsic(name)]` or `#[intrinsic(name = "text")]`.
    fn intrinsic<T>(
        &mut self,
        attrs: &[Attribute],
        named: fn(&str, Name) -> Option<T>,
    ) -> Option<T> {
        let attribute = attrs
            .iter()
            .find(|a| self.config.is_library && a.path().is_ident("intrinsic"))?;
        let parser = |input: ParseStream| {
            let name = plain_name(&input.parse()?).0;
            let text = input
                .parse::<Option<Token![=]>>()?
                .map(|_| input.parse::<syn::LitStr>());
            let text = text.transpose()?.map_or("", |text| intern(&text.value()));
            named(name, text).ok_or_else(|| input.error(format!("no intrinsic is `{name} {text}`")))
        };
        let parsed = attribute.parse_args_with(parser);
        parsed.map_err(|error| self.errors.push(error)).ok()
    }

    pub(super) fn const_item(
        &mut self,
        ident: &syn::Ident,
        vis: Vis,
        ty: &syn::Type,
        value: Option<&syn::Expr>,
    ) -> Item {
        let kind = ItemKind::Const {
            ty: self.ty(ty),
            value: value.map(|value| self.expr(value)),
        };
        build::item(self.ident(ident), vis, Tag::Const, kind)
    }

    /// `const _`, if it may hold impls. It is mostly the host's, so nothing in it is reported here.
    fn unnamed_const(&mut self, item: &syn::ItemConst) -> Option<Item> {
        let syn::Expr::Block(block) = &*item.expr else {
            return None;
        };
        let may_be_impl = |stmt: &syn::Stmt| match stmt {
            syn::Stmt::Macro(call) => self.find_macro(&call.mac).is_some(),
            _ => matches!(stmt, syn::Stmt::Item(_)),
        };
        if !block.block.stmts.iter().any(may_be_impl) {
            return None;
        }
        let (errors, impls, first) = (self.errors.len(), self.inner_impls, self.spans.len());
        let mut converted = self.const_item(&item.ident, Vis::Private, &item.ty, Some(&item.expr));
        self.errors.truncate(errors);
        converted.span = Span {
            first: first as u32 + 1,
            last: self.spans.len() as u32,
        };
        (self.inner_impls > impls).then_some(converted)
    }

    pub(super) fn alias(
        &mut self,
        ident: &syn::Ident,
        vis: Vis,
        generics: &syn::Generics,
        bounds: Vec<Path>,
        ty: Option<&syn::Type>,
    ) -> Item {
        let kind = ItemKind::Alias {
            generics: self.generics(generics),
            bounds,
            ty: ty.map(|ty| self.ty(ty)),
        };
        build::item(self.ident(ident), vis, Tag::Alias, kind)
    }

    fn variant(
        &mut self,
        ident: &syn::Ident,
        fields: &mut syn::Fields,
        is_public: bool,
    ) -> Variant {
        let (shape, list) = match fields {
            syn::Fields::Named(fields) => (Shape::Named, &mut fields.named),
            syn::Fields::Unnamed(fields) => (Shape::Tuple, &mut fields.unnamed),
            syn::Fields::Unit => (Shape::Unit, &mut Punctuated::new()),
        };
        self.configure(list, |field| &mut field.attrs);
        let mut fields = Vec::new();
        for (position, field) in list.iter().enumerate() {
            let ty = self.ty(&field.ty);
            let ident = match &field.ident {
                Some(ident) => self.ident(ident),
                None => build::ident(intern(&position.to_string()), ty.span),
            };
            let vis = if is_public {
                Vis::Public
            } else {
                vis(&field.vis)
            };
            fields.push(Field {
                attrs: self.attrs(&field.attrs),
                vis,
                ident,
                ty,
            });
        }
        Variant {
            ident: self.ident(ident),
            shape,
            fields,
            discriminant: None,
        }
    }

    fn enumeration(&mut self, item: &mut syn::ItemEnum, out: &mut Vec<Item>) {
        self.configure(&mut item.variants, |variant| &mut variant.attrs);
        let is_default =
            |variant: &syn::Variant| variant.attrs.iter().any(|a| a.path().is_ident("default"));
        let default = item.variants.iter().position(is_default).unwrap_or(0);
        let convert = |variant: &mut syn::Variant| Variant {
            discriminant: variant
                .discriminant
                .as_ref()
                .map(|(_, value)| self.expr(value)),
            ..self.variant(&variant.ident, &mut variant.fields, true)
        };
        let variants = item.variants.iter_mut().map(convert).collect();
        let header = (self.ident(&item.ident), vis(&item.vis), Tag::Enum);
        self.adt(header, &item.attrs, &item.generics, variants, default, out);
    }

    fn adt(
        &mut self,
        (ident, vis, tag): (Ident, Vis, Tag),
        attrs: &[Attribute],
        generics: &syn::Generics,
        variants: Vec<Variant>,
        default: usize,
        out: &mut Vec<Item>,
    ) {
        let derives = listed(attrs, "derive");
        let position = |name| derives.iter().position(|list| list.contains(&name));
        let adt = Adt {
            attrs: self.attrs(attrs),
            intrinsic: self.intrinsic(attrs, TypeIntrinsic::named),
            repr: listed(attrs, "repr")
                .concat()
                .into_iter()
                .find(|repr| repr.starts_with(['u', 'i']))
                .unwrap_or_default(),
            reprs: listed(attrs, "repr").concat(),
            derives: derives.concat(),
            generics: self.generics(generics),
            variants,
        };
        let derived = Derived {
            ident,
            adt: &adt,
            knows_copy: position("Copy").is_some_and(|copy| Some(copy) <= position("Clone")),
            is_enum: tag == Tag::Enum,
            default,
        };
        out.extend(adt.derives.iter().filter_map(|name| derived.derive(name)));
        out.push(build::item(ident, vis, tag, ItemKind::Adt { adt }));
    }
}

/// For each `#[name(..)]` among `attrs`, the last word of each of its entries.
fn listed(attrs: &[Attribute], name: &str) -> Vec<Vec<Name>> {
    let last = |entry: TokenStream| Some(intern(&entry.into_iter().last()?.to_string()));
    let lists = attrs.iter().filter_map(|attr| cfg::list(attr, name));
    lists
        .map(|list| {
            split_commas(list.clone())
                .into_iter()
                .filter_map(last)
                .collect()
        })
        .collect()
}

/// Whether `#[inline(hint)]` is among `attrs`.
fn has_inline(attrs: &[syn::Attribute], hint: &str) -> bool {
    let mut hints = attrs.iter().filter_map(|attr| cfg::list(attr, "inline"));
    hints.any(|how| how.to_string() == hint)
}
