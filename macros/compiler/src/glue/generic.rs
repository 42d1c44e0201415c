//! The module of a generic entry point, and that of each of its instances.
//!
//! The first has the structs and the impls, for any arguments. The second has aliases of those, and what
//! the compiler made of the instance.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::Visibility;
use syn::ext::IdentExt;

use super::module::{constants, pipeline_functions};
use crate::signature::entry::{Entry, Shape};
use crate::signature::instance::Instance;

/// What the module of a generic entry point has in the place of its WGSL.
pub(super) fn items(krate: &TokenStream, entry: &Entry) -> TokenStream {
    let (bare, rest) = (&entry.generics.bare, entry.generics.marker(&quote!(__I,)));
    quote! {
        #[doc = "Stands for one instance of this entry point in the types of pipelines."]
        #[derive(Debug)]
        pub struct Shader #rest
        #[doc = "Implemented for each instance with these arguments that `instantiate!` makes."]
        pub trait Instance<#bare>: 'static {
            #[doc(hidden)]
            const NAME: &'static ::core::primitive::str;
            #[doc(hidden)]
            const COMPILED: &'static #krate::__private::Compiled;
            #[doc(hidden)]
            const WAITS: bool;
        }
    }
}

/// Everything that an instance adds to its scope. `for_cpu` has the functions that run it there.
pub fn instance_module(
    krate: &TokenStream,
    instance: &Instance,
    shape: Shape,
    for_cpu: &TokenStream,
) -> TokenStream {
    let Instance {
        docs,
        visibility,
        name,
        entry,
        arguments,
    } = instance;
    let (private, text) = (quote!(#krate::__private), name.unraw().to_string());
    let shader = quote!(#entry::Shader<#name::Instance, #arguments>);
    // A module cannot name the items of a function body, and what is public cannot use a private key.
    let (key_visibility, inside, beside) = if matches!(visibility, Visibility::Inherited) {
        (
            quote!(pub(super)),
            quote!(<Instance as #private::Alias<0>>::Type),
            quote!(impl #private::Alias<0> for #name::Instance { type Type = #shader; }),
        )
    } else {
        let alias = format_ident!("__Shader_{text}", span = Span::call_site());
        (
            quote!(pub),
            quote!(super::#alias),
            quote!(type #alias = #shader;),
        )
    };
    let doc = docs.is_empty().then(|| {
        let of = entry.segments.last().map(|it| it.ident.to_string());
        let doc = format!("An instance of the shader `{}`.", of.unwrap_or_default());
        quote!(#[doc = #doc])
    });
    let overrides = shape.has_overrides.then(|| {
        quote! {
            #[doc = "The shader's overridable constants."]
            pub type Overrides = <Shader as #private::Generic>::Overrides;
        }
    });
    let about = quote!(#[doc = "The resources that one dispatch or draw gives to the shader."]);
    let bindings = quote!(<Shader as #krate::EntryPoint>::Bindings);
    let bindings = match shape.has_bindings {
        true => quote!(#about pub type Bindings<'a> = #bindings<'a>;),
        false => quote! {
            #about pub type Bindings = #bindings<'static>;
            #about pub const Bindings: Bindings = Bindings {};
        },
    };
    let constants = constants(krate, &quote!(Instance));
    let pipeline = pipeline_functions(krate, shape);
    quote! {
        #(#docs)* #doc
        #visibility mod #name {
            #[doc = "Tells this instance from every other."]
            #[derive(Debug)]
            #key_visibility struct Instance;
            #[doc = "Stands for this instance in the types of pipelines."]
            pub type Shader = #inside;
            pub(super) const WAITS: bool = Instance::MAY_WAIT;
            #constants
            #overrides
            #private::gpu! { #bindings #pipeline }
            #for_cpu
        }
        #beside
        impl #entry::Instance<#arguments> for #name::Instance {
            const NAME: &'static ::core::primitive::str = #text;
            const COMPILED: &'static #private::Compiled = #name::COMPILED;
            const WAITS: bool = #name::WAITS;
        }
    }
}
