//! Derives `Data`, the buffer encoding, for structs and enums, through the runtime's `data!` macro.

use ferroshade_syntax::marks::{self, Mark};
use ferroshade_syntax::tokens::is_punct;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Fields, GenericArgument, Generics, Ident, ItemEnum, ItemStruct, PathArguments, Type};

use crate::signature::syntax::{self, Conditions};

/// The impl for a sized struct, unless its syntax rules one out.
pub fn for_struct(krate: &TokenStream, item: &ItemStruct) -> Option<TokenStream> {
    if is_packed(item) {
        return None;
    }
    let types = item.fields.iter().map(|field| &field.ty);
    let header = header(krate, &item.ident, &item.generics, types.clone())?;
    let formats = item.fields.iter().map(|field| {
        marks::all(&field.attrs)
            .into_iter()
            .find_map(|marked| match marked.mark {
                Mark::Format { format } => Some(format),
                _ => None,
            })
    });
    let members = item.fields.members();
    Some(quote!(#krate::__private::data! { #header struct { #(#members #formats: #types,)* } }))
}

/// The impl for an enum: a tag, then the fields of all variants.
pub fn for_enum(krate: &TokenStream, item: &ItemEnum) -> Option<TokenStream> {
    let last = item.variants.len().checked_sub(1)?;
    let fields = item.variants.iter().flat_map(|variant| &variant.fields);
    let header = header(
        krate,
        &item.ident,
        &item.generics,
        fields.map(|field| &field.ty),
    )?;
    // Only such an enum can be cast, or have discriminants without a `repr`.
    let is_unit_only = item
        .variants
        .iter()
        .all(|v| matches!(v.fields, Fields::Unit));
    let mut fields_before = 1;
    let variants = item.variants.iter().enumerate().map(|(index, variant)| {
        let (name, first) = (&variant.ident, fields_before);
        fields_before += variant.fields.len();
        let test = format_ident!(
            "{}",
            if index == last {
                "last_variant"
            } else {
                "variant"
            }
        );
        let tag = if is_unit_only {
            quote!(Self::#name as i32)
        } else {
            Literal::usize_unsuffixed(index).into_token_stream()
        };
        let (members, types) = (
            variant.fields.members(),
            variant.fields.iter().map(|f| &f.ty),
        );
        let values = (0usize..).map(|k| format_ident!("__{k}"));
        quote!(#test(#tag, #first) #name { #(#members #values: #types,)* })
    });
    Some(quote!(#krate::__private::data! { #header enum { #(#variants)* } }))
}

/// The generics, the type and the `where` clause of the impl.
fn header<'a>(
    krate: &TokenStream,
    name: &Ident,
    generics: &Generics,
    types: impl Iterator<Item = &'a Type> + Clone,
) -> Option<TokenStream> {
    let is_slice = |ty: &Type| matches!(syntax::peel(ty), Type::Slice(_));
    if generics.lifetimes().next().is_some()
        || types.clone().any(|ty| is_slice(ty) || holds(ty, name))
    {
        return None;
    }
    let mut conditions = conditions(krate, generics, types)?;
    let (params, arguments, clause) = generics.split_for_impl();
    // A field that is data does not show rustc that a `?Sized` parameter within it is sized.
    if syntax::any_token(quote!(#params #clause), &|token| is_punct(token, '?')) {
        conditions.require(&quote!(#name #arguments), &quote!(::core::marker::Sized));
    }
    Some(quote!(([#params] #name #arguments, #conditions)))
}

/// Whether a field of type `ty` plainly holds the type `owner`. rustc refuses that, and an impl
/// would only add errors.
fn holds(ty: &Type, owner: &Ident) -> bool {
    match syntax::peel(ty) {
        Type::Array(array) => holds(&array.elem, owner),
        Type::Tuple(tuple) => tuple.elems.iter().any(|part| holds(part, owner)),
        Type::Path(path) if path.qself.is_none() && path.path.segments.len() == 1 => {
            let only = &path.path.segments[0];
            match &only.arguments {
                PathArguments::AngleBracketed(list) if only.ident == "Option" => {
                    matches!(list.args.first(), Some(GenericArgument::Type(ty)) if holds(ty, owner))
                }
                _ => only.ident == *owner || only.ident == "Self",
            }
        }
        _ => false,
    }
}

/// The `where` clause under which all `types` are data, unless one of them never can be.
pub(super) fn conditions<'a>(
    krate: &TokenStream,
    generics: &Generics,
    types: impl Iterator<Item = &'a Type>,
) -> Option<Conditions> {
    let mut conditions = Conditions::of(generics);
    let bound = quote!(#krate::Data);
    for ty in types.filter(|ty| !syntax::is_scalar(ty)) {
        if syntax::is_never_data(ty) {
            return None;
        }
        conditions.require(ty, &bound);
    }
    Some(conditions)
}

/// Whether the struct is `repr(packed)`, whose fields cannot be borrowed.
pub(super) fn is_packed(item: &ItemStruct) -> bool {
    let is_word = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "packed");
    let mut reprs = item.attrs.iter().filter(|a| a.path().is_ident("repr"));
    reprs.any(|repr| syntax::any_token(repr.meta.to_token_stream(), &is_word))
}
