//! Derives `Data`, the buffer encoding, for structs and enums.

use ferroshade_syntax::marks::{self, Mark};
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Field, Fields, Generics, Ident, ItemEnum, ItemStruct, Type};

use super::syntax::{self, Conditions};

/// The impl for a sized struct, unless its syntax rules one out.
pub fn for_struct(krate: &TokenStream, item: &ItemStruct) -> Option<TokenStream> {
    if is_packed(item) {
        return None;
    }
    let fields: Vec<&Field> = item.fields.iter().collect();
    let members: Vec<_> = item.fields.members().collect();
    let bodies = Bodies {
        tag: false,
        encode: quote!(__w #(.put(&self.#members))*;),
        decode: quote!(Self { #(#members: __r.take()),* }),
    };
    implement(krate, &item.ident, &item.generics, &fields, bodies)
}

/// The impl for an enum: a tag, then the fields of all variants.
pub fn for_enum(krate: &TokenStream, item: &ItemEnum) -> Option<TokenStream> {
    let last = item.variants.len().checked_sub(1)?;
    let fields: Vec<&Field> = item.variants.iter().flat_map(|v| &v.fields).collect();
    // Only such an enum can be cast, or have discriminants without a `repr`.
    let is_unit_only = item
        .variants
        .iter()
        .all(|v| matches!(v.fields, Fields::Unit));
    let (mut arms, mut decode) = (TokenStream::new(), TokenStream::new());
    let mut first = 1;
    for (index, variant) in item.variants.iter().enumerate() {
        let name = &variant.ident;
        let members: Vec<_> = variant.fields.members().collect();
        let values: Vec<_> = (0..members.len()).map(|k| format_ident!("__{k}")).collect();
        let tag = if is_unit_only {
            quote!(Self::#name as i32)
        } else {
            Literal::usize_unsuffixed(index).into_token_stream()
        };
        let place = quote!(::<Self, #first>(#tag));
        let value = quote!(Self::#name { #(#members: __r.take()),* });
        arms.extend(quote! {
            Self::#name { #(#members: #values),* } => __w.variant #place #(.put(#values))*,
        });
        decode.extend(if index == last {
            quote!(__r.last_variant #place; #value)
        } else {
            quote!(if __r.variant #place { return #value; })
        });
        first += members.len();
    }
    let bodies = Bodies {
        tag: true,
        encode: quote!(match self { #arms };),
        decode,
    };
    implement(krate, &item.ident, &item.generics, &fields, bodies)
}

struct Bodies {
    /// Whether a tag precedes the fields.
    tag: bool,
    encode: TokenStream,
    decode: TokenStream,
}

fn implement(
    krate: &TokenStream,
    name: &Ident,
    generics: &Generics,
    fields: &[&Field],
    Bodies {
        tag,
        encode,
        decode,
    }: Bodies,
) -> Option<TokenStream> {
    let is_slice = |field: &&Field| matches!(syntax::peel(&field.ty), Type::Slice(_));
    if generics.lifetimes().next().is_some() || fields.iter().any(is_slice) {
        return None;
    }
    let conditions = conditions(krate, generics, fields.iter().map(|field| &field.ty))?;
    let tag = tag.then(|| quote!(<u32 as #krate::Data>::LAYOUT,));
    let layouts = fields.iter().map(|field| layout(krate, field));
    let (params, arguments, _) = generics.split_for_impl();
    Some(quote! {
        impl #params #krate::Data for #name #arguments #conditions {
            type Form = #krate::__private::Whole;
            const LAYOUT: #krate::__private::Layout =
                #krate::__private::Layout::record(&[#tag #(#layouts),*]);
            #[inline(always)]
            fn encode(&self, mut __w: #krate::__private::Writer<'_, impl #krate::__private::Sink>) {
                #encode
            }
            #[inline(always)]
            fn decode(mut __r: #krate::__private::Reader<'_>) -> Self {
                #decode
            }
        }
    })
}

/// The `where` clause under which all `types` are data, unless one of them never can be.
pub(super) fn conditions<'a>(
    krate: &TokenStream,
    generics: &Generics,
    types: impl Iterator<Item = &'a Type>,
) -> Option<Conditions> {
    let mut conditions = Conditions::of(generics);
    for ty in types {
        if syntax::is_never_data(ty) {
            return None;
        }
        conditions.require_data(krate, ty);
    }
    Some(conditions)
}

/// An expression for the layout of `field`.
pub(super) fn layout(krate: &TokenStream, field: &Field) -> TokenStream {
    let ty = &field.ty;
    let format = marks::all(&field.attrs)
        .into_iter()
        .find_map(|m| match m.mark {
            Mark::Format { format } => Some(quote!(.packed(#format))),
            _ => None,
        });
    quote!(<#ty as #krate::Data>::LAYOUT #format)
}

/// Whether the struct is `repr(packed)`, whose fields cannot be borrowed.
pub(super) fn is_packed(item: &ItemStruct) -> bool {
    let is_word = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "packed");
    let mut reprs = item.attrs.iter().filter(|a| a.path().is_ident("repr"));
    reprs.any(|repr| syntax::any_token(repr.meta.to_token_stream(), &is_word))
}
