//! The impls that let a struct be a parameter of an entry point on the CPU.

use ferroshade_syntax::marks::{self, Mark};
use ferroshade_syntax::vocabulary::Stage;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Item, ItemStruct, Type};

use super::params;
use crate::signature::resource::referent;
use crate::signature::syntax::{self, Conditions};

/// What is placed beside a struct.
pub fn for_item(krate: &TokenStream, item: &Item) -> TokenStream {
    match item {
        Item::Struct(item) if marks::has(&item.attrs, Mark::BindGroup) => group_impl(krate, item),
        Item::Struct(item) => builtins_impl(krate, item).unwrap_or_default(),
        _ => TokenStream::new(),
    }
}

/// The size of an element at each level of array that `ty` is written with.
pub fn strides(ty: &Type) -> TokenStream {
    fn element(ty: &Type) -> Option<&Type> {
        match syntax::peel(ty) {
            Type::Array(array) => Some(&array.elem),
            Type::Slice(slice) => Some(&slice.elem),
            _ => None,
        }
    }
    let elements = std::iter::successors(element(ty), |ty| element(ty));
    quote!(&[#(::core::mem::size_of::<#elements>()),*])
}

fn group_impl(krate: &TokenStream, item: &ItemStruct) -> TokenStream {
    let cpu = quote!(#krate::__private::cpu);
    let fields = item.fields.iter().zip(item.fields.members()).enumerate();
    let shares =
        fields
            .filter(|(_, (field, _))| referent(&field.ty).1)
            .map(|(index, (field, member))| {
                let name = syntax::field_name(field, index).unraw().to_string();
                let strides = strides(referent(&field.ty).0);
                quote!(__memory.share(#name, &mut *self.#member, #strides);)
            });
    let walk = walk_impl(krate, item);
    let (name, (generics, arguments, conditions)) = (&item.ident, item.generics.split_for_impl());
    quote! {
        impl #generics #cpu::Group for #name #arguments #conditions {
            #[inline]
            fn share<'__m>(&'__m mut self, __memory: &mut #cpu::Memory<'__m>) { #(#shares)* }
        }
        #walk
    }
}

/// Shows the runtime the buffers that a bind group can write to.
fn walk_impl(krate: &TokenStream, item: &ItemStruct) -> TokenStream {
    let cpu = quote!(#krate::__private::cpu);
    // A reference behind an alias fails its condition, since it may be `&mut`.
    let is_read_only =
        |ty: &Type| matches!(syntax::peel(ty), Type::Reference(it) if it.mutability.is_none());
    let fields = item.fields.iter().zip(item.fields.members());
    let (types, members): (Vec<_>, Vec<_>) = fields
        .filter(|(field, _)| !is_read_only(&field.ty))
        .map(|(field, member)| (referent(&field.ty).0, member))
        .unzip();
    let (name, (generics, arguments, conditions)) = (&item.ident, item.generics.split_for_impl());
    let conditions = conditions.into_iter().flat_map(|clause| &clause.predicates);
    quote! {
        impl #generics #cpu::Walk for #name #arguments
        where #(#conditions,)* #(for<'__> #types: #cpu::Walk,)* {
            #[inline]
            fn walk(&self, __walker: &mut #cpu::Walker) {
                #(<#types as #cpu::Walk>::walk(&self.#members, __walker);)*
            }
        }
    }
}

/// Lets a compute shader take a struct of built-in values.
fn builtins_impl(krate: &TokenStream, item: &ItemStruct) -> Option<TokenStream> {
    let (cpu, mut conditions) = (quote!(#krate::__private::cpu), Conditions::default());
    let mut fields = Vec::new();
    for (field, member) in item.fields.iter().zip(item.fields.members()) {
        let value = params::builtin(&field.attrs)
            .filter(|value| value.facts().input_of.contains(&Stage::Compute))?;
        conditions.require(&field.ty, &params::builtin_bound(krate, value));
        let name = format_ident!("{}", value.name());
        fields.push(quote!(#member: #cpu::Builtin::convert(__ids.#name())));
    }
    let name = &item.ident;
    (!fields.is_empty() && item.generics.params.is_empty()).then(|| {
        quote! {
            impl #cpu::Builtins for #name #conditions {
                #[inline]
                fn new(__ids: &#cpu::Ids) -> Self { Self { #(#fields),* } }
            }
        }
    })
}
