//! Functions, constants and types.

use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, FnArg, Token};

use super::derive::Derived;
use super::macros::names_of;
use super::module::Presence;
use super::{Converter, Found, build, plain_name};
use crate::ast::*;
use crate::cfg;
use crate::codec::Lazy;
use crate::name::{Name, intern};
use crate::vocabulary::{Intrinsic, TypeIntrinsic};

/// Why an `async` function is refused.
pub const ASYNC: Name =
    "a shader cannot be `async`: it has nothing to wait for; use a plain function";

/// Why a `static mut` is refused.
pub const MUTABLE_STATIC: Name = "a shader has no mutable globals; take a `#[storage]` or `#[workgroup]` parameter, or pass `&mut`";
/// Why a union is refused.
pub const UNION: Name =
    "a shader cannot use a union; use an enum, or `transmute` to reinterpret a value";

/// The traits of std's that can be derived.
#[rustfmt::skip]
pub const DERIVES: &[Name] = &[
    "Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd",
];

/// `pub(in path)`, given the names of that path.
pub fn restricted(path: &[Name]) -> Vis {
    match path {
        ["self"] => Vis::Private,
        _ => Vis::Restricted {
            scope: intern(&path.join("::")),
        },
    }
}

pub(super) fn vis(vis: &syn::Visibility) -> Vis {
    match vis {
        syn::Visibility::Inherited => Vis::Private,
        syn::Visibility::Public(_) => Vis::Public,
        syn::Visibility::Restricted(only) => restricted(&names_of(&only.path)),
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
            syn::Item::Const(item) if item.ident == "_" => self.unnamed_const(item),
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
            syn::Item::Impl(item) => return out.extend(self.impl_item(item, Presence::Present)),
            syn::Item::Static(it) => {
                self.refused_item(&it.ident, it, Tag::RefusedValue, MUTABLE_STATIC)
            }
            syn::Item::Union(it) => self.refused_item(&it.ident, it, Tag::RefusedType, UNION),
            syn::Item::ExternCrate(item) => {
                let ident = self.ident(item.rename.as_ref().map_or(&item.ident, |it| &it.1));
                let path = intern(&format!("{EXTERN}{}", plain_name(&item.ident).0));
                let path = build::path(path, ident.span);
                build::item(ident, vis(&item.vis), Tag::Use, ItemKind::Use { path })
            }
            // What is left declares nothing that a shader could use.
            _ => return,
        };
        out.push(converted);
    }

    /// A stand-in for `written`, whose extent it gets.
    pub(super) fn refused_item(
        &mut self,
        ident: &syn::Ident,
        written: &dyn quote::ToTokens,
        tag: Tag,
        message: Name,
    ) -> Item {
        let ident = self.ident(ident);
        self.span_of(written);
        build::refused(ident, Vis::Public, tag, message)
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
        if sig.asyncness.is_some() {
            return self.refused_item(&sig.ident, &body, Tag::RefusedValue, ASYNC);
        }
        let ident = self.ident(&sig.ident);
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

    /// `const _` is mostly the host's, so nothing in it is reported here.
    fn unnamed_const(&mut self, item: &syn::ItemConst) -> Item {
        let errors = self.errors.len();
        let converted = self.const_item(&item.ident, Vis::Private, &item.ty, Some(&item.expr));
        self.errors.truncate(errors);
        converted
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
        let (mut derives, mut unknown) = (Vec::new(), Vec::new());
        for (position, paths) in listed(attrs, "derive").into_iter().enumerate() {
            for path in paths {
                let names = names_of(&path);
                let name = names[names.len() - 1];
                let is_foreign = || matches!(self.find_outside(&names), Found::Procedural);
                match DERIVES.contains(&name) && !is_foreign() {
                    true => derives.push((position, name)),
                    false => unknown.push(self.path(None, &path)),
                }
            }
        }
        let position = |name| Some(derives.iter().find(|known| known.1 == name)?.0);
        let reprs = Vec::from_iter(listed(attrs, "repr").iter().flatten().flat_map(names_of));
        let adt = Adt {
            attrs: self.attrs(attrs),
            intrinsic: self.intrinsic(attrs, TypeIntrinsic::named),
            repr: (reprs.iter().copied().find(|it| it.starts_with(['u', 'i']))).unwrap_or_default(),
            reprs,
            derives: derives.iter().map(|known| known.1).collect(),
            has_unknown_derive: !unknown.is_empty(),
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
        if self.surroundings.is_some() {
            out.extend(unknown.into_iter().map(|path| derived.unknown(path)));
        }
        out.push(build::item(ident, vis, tag, ItemKind::Adt { adt }));
    }
}

/// For each `#[name(..)]` among `attrs`, the path of each of its entries.
fn listed(attrs: &[Attribute], name: &str) -> Vec<Vec<syn::Path>> {
    let paths = |attr: &Attribute| {
        let entries = attr.parse_args_with(Punctuated::<syn::Meta, Token![,]>::parse_terminated);
        Vec::from_iter(entries.into_iter().flatten().map(|it| it.path().clone()))
    };
    let lists = attrs.iter().filter(|attr| attr.path().is_ident(name));
    lists.map(paths).collect()
}

/// Whether `#[inline(hint)]` is among `attrs`.
fn has_inline(attrs: &[syn::Attribute], hint: &str) -> bool {
    let mut hints = attrs.iter().filter_map(|attr| cfg::list(attr, "inline"));
    hints.any(|how| how.to_string() == hint)
}
