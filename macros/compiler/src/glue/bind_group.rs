//! The host side of a `#[bind_group]` struct: its layout, and a twin that holds GPU resources.

use ferroshade_syntax::marks;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, ItemStruct};

use crate::signature::resource::{self, Resource};
use crate::signature::syntax::{self, Conditions};

/// The description of `Scene`, and `SceneBindings`.
pub fn generate(krate: &TokenStream, item: &ItemStruct) -> TokenStream {
    let mut resources: Vec<Resource> = (item.fields.iter().enumerate())
        .map(|(index, field)| {
            let name = syntax::field_name(field, index);
            let resource = Resource::new(name, &field.ty, &marks::all(&field.attrs));
            Resource {
                group: 0,
                ..resource
            }
        })
        .collect();
    resource::number(&mut resources.iter_mut().collect::<Vec<_>>());

    let mut conditions = Conditions::of(&item.generics);
    for param in item.generics.type_params() {
        conditions.require_static(&param.ident);
    }
    let described = resources.iter().map(|r| r.describe(krate, &mut conditions));
    let described: Vec<_> = described.collect();
    let mut host_conditions = Conditions::of(&item.generics);
    let fields = resources.iter().zip(&item.fields).map(|(resource, field)| {
        let ty = syntax::with_static_lifetimes(resource.ty);
        let ty = resource.host_type(krate, &ty, &mut host_conditions);
        let (doc, visibility, name) = (resource.doc(), &field.vis, &resource.name);
        quote!(#[doc = #doc] #visibility #name: #ty)
    });
    let fields: Vec<_> = fields.collect();

    let (name, visibility, private) = (&item.ident, &item.vis, quote!(#krate::__private));
    let twin = syntax::suffixed(name, "Bindings");
    let doc = format!("The resources from which `Gpu::bind_group` makes a `{name}`.");
    let path = format!("::{name}");
    let params = syntax::declared_params(&item.generics);
    let all = item.generics.params.iter();
    let arguments: Vec<_> = all.clone().map(syntax::param_name).collect();
    let types = all.filter(|param| !matches!(param, GenericParam::Lifetime(_)));
    let types = types.map(syntax::param_name);
    let lifetime = (!resources.is_empty()).then(|| quote!('a,));
    let names = resources.iter().map(|resource| &resource.name);
    quote! {
        impl<#(#params),*> #private::GroupType for #name<#(#arguments),*> #conditions {
            const PATH: &'static str = ::core::concat!(::core::module_path!(), #path);
            const BINDINGS: &'static [#krate::reflect::Binding] = &[#(#described),*];
        }
        #private::gpu! {
            #[doc = #doc]
            #visibility struct #twin<#lifetime #(#params),*> #host_conditions { #(#fields),* }
            impl<#lifetime #(#params),*> #krate::GroupBindings for #twin<#lifetime #(#types),*>
            #conditions {
                type Group = #name<#(#arguments),*>;
                #[inline]
                fn resources(&self) -> #private::Vec<&#private::Resource> {
                    #private::Vec::from([#(self.#names.resource()),*])
                }
            }
        }
    }
}
