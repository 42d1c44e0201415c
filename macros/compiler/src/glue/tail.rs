//! Derives `Contents` and `Upload` for a struct that ends in a slice.
//!
//! The host cannot build such a struct, so it fills and reads the buffer through a twin whose last
//! field is a `Vec`. For `struct S { .., tail: [T] }` that is a generated `SOwned`; for
//! `struct S<T: ?Sized> { .., tail: T }` it is `S<Vec<T>>`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Field, GenericParam, ItemStruct, Type, TypeParamBound};

use super::data;
use crate::signature::syntax;

/// The impls, and the twin if one is needed.
pub fn generate(krate: &TokenStream, item: &ItemStruct) -> Option<TokenStream> {
    let fields: Vec<&Field> = item.fields.iter().collect();
    let (last, head) = fields.split_last()?;
    let (element, is_parameter) = match syntax::peel(&last.ty) {
        Type::Slice(slice) => (&*slice.elem, false),
        other if is_unsized_parameter(item, other, head) => (other, true),
        _ => return None,
    };
    if item.generics.lifetimes().next().is_some() || data::is_packed(item) {
        return None;
    }
    let types = head.iter().map(|field| &field.ty).chain([element]);
    let conditions = data::conditions(krate, &item.generics, types)?;

    let private = quote!(#krate::__private);
    let vector = quote!(#private::Vec<#element>);
    let name = &item.ident;
    // The arguments of the struct, with `tail` for the parameter that is its last field.
    let arguments = |tail: &TokenStream| {
        let each = item.generics.params.iter().map(|param| match param {
            GenericParam::Type(p)
                if is_parameter && syntax::is_named(element, &p.ident.to_string()) =>
            {
                tail.clone()
            }
            _ => syntax::param_name(param),
        });
        quote!(<#(#each),*>)
    };
    let (owned_arguments, slice_arguments) = (arguments(&vector), arguments(&quote!([#element])));
    let (owned, members, twin): (_, Vec<_>, _) = if is_parameter {
        let members = item.fields.members().map(|m| m.into_token_stream());
        (name.clone(), members.collect(), None)
    } else {
        let names = fields
            .iter()
            .zip(0..)
            .map(|(f, k)| syntax::field_name(f, k));
        let members = names.map(ToTokens::into_token_stream).collect();
        let owned = syntax::suffixed(name, "Owned");
        (owned, members, Some(twin(item, &vector)))
    };
    let (tail, head_members) = members.split_last()?;
    let head_types = head.iter().map(|field| &field.ty);
    let params = syntax::declared_params(&item.generics);
    let fields = item.fields.members();
    Some(quote! {
        #twin
        impl<#(#params),*> #krate::Contents for #name #slice_arguments #conditions {
            type Owned = #owned #owned_arguments;
            type Stored = Self;
            const CONTENTS: #private::Layout = #private::Layout::record(&[
                #(<#head_types as #krate::Data>::LAYOUT,)* <#element as #krate::Data>::LAYOUT.slice()
            ]);
            #private::data! { download [#(#head_members)*] #tail }
        }
        impl<#(#params),*> #private::cpu::Walk for #name #slice_arguments #conditions {
            #[inline]
            fn walk(&self, __walker: &mut #private::cpu::Walker) {
                #(#private::cpu::Walk::walk(&self.#fields, __walker);)*
            }
        }
        impl<#(#params),*> #krate::Upload<#name #slice_arguments> for #owned #owned_arguments
        #conditions {
            #[inline]
            fn count(&self) -> usize {
                self.#tail.len()
            }
            #[inline]
            fn upload(&self, __o: &mut #private::Output<'_>) {
                __o.head(|mut __w| { __w #(.put(&self.#head_members))*; });
                __o.elements(&self.#tail);
            }
        }
    })
}

/// Whether `ty` is a type parameter that is bounded by `?Sized` alone and that `head` does not use.
fn is_unsized_parameter(item: &ItemStruct, ty: &Type, head: &[&Field]) -> bool {
    let is_maybe =
        |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(b) if b.maybe.is_some());
    item.generics.type_params().any(|param| {
        let name = param.ident.to_string();
        let in_head = |field: &&Field| {
            syntax::any_token(field.ty.to_token_stream(), &|token| {
                token.to_string() == name
            })
        };
        param.bounds.len() == 1
            && param.bounds.iter().all(is_maybe)
            && syntax::is_named(ty, &name)
            && item.generics.where_clause.is_none()
            && !head.iter().any(in_head)
    })
}

fn twin(item: &ItemStruct, vector: &TokenStream) -> TokenStream {
    let fields = item.fields.iter().enumerate().map(|(index, field)| {
        let (visibility, name) = (&field.vis, syntax::field_name(field, index));
        let is_last = index + 1 == item.fields.len();
        let ty = if is_last {
            vector.clone()
        } else {
            field.ty.to_token_stream()
        };
        quote!(#[doc = "As in the shader's struct."] #visibility #name: #ty)
    });
    let doc = format!(
        "`{}` with a `Vec` for its slice, to fill a buffer with or to read from one.",
        item.ident
    );
    let (visibility, name) = (&item.vis, syntax::suffixed(&item.ident, "Owned"));
    let (generics, conditions) = (&item.generics, &item.generics.where_clause);
    quote! {
        #[doc = #doc]
        #visibility struct #name #generics #conditions { #(#fields),* }
    }
}
