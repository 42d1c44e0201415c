//! What the host sees of a buffer, a texture or a sampler.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use crate::signature::resource::{Resource, Space};
use crate::signature::syntax::{self, Conditions};

impl Resource<'_> {
    /// An expression for its `reflect::Binding`, which holds under what it adds to `conditions`.
    pub fn describe(&self, krate: &TokenStream, conditions: &mut Conditions) -> TokenStream {
        let private = quote!(#krate::__private);
        let ty = syntax::standalone(krate, self.ty);
        let bound = match self.space {
            Space::Handle => quote!(#private::Handle),
            _ => quote!(#krate::Contents),
        };
        if self.space == Space::Handle || !syntax::is_primitive(self.ty) {
            conditions.require(&ty, &bound);
        }
        let kind = match (self.space, self.mutable) {
            (Space::Handle, _) => quote!(<#ty as #bound>::KIND),
            (Space::Uniform, _) => quote!(#private::Kind::Uniform(<#ty as #bound>::CONTENTS)),
            (_, false) => quote!(#private::Kind::Storage(<#ty as #bound>::CONTENTS)),
            (_, true) => quote!(#private::Kind::StorageMut(<#ty as #bound>::CONTENTS)),
        };
        let (name, text) = (self.name.unraw().to_string(), syntax::text(self.ty));
        let (index, dynamic) = (self.index.unwrap_or(0), self.dynamic);
        quote!(#krate::reflect::Binding::new(#name, #text, #index, #kind, #dynamic))
    }

    /// The type of its field on the host, where `ty` spells [`Self::ty`].
    pub fn host_type(
        &self,
        krate: &TokenStream,
        ty: &TokenStream,
        conditions: &mut Conditions,
    ) -> TokenStream {
        let mutable = self.mutable.then(|| quote!(mut));
        let target = match self.space {
            Space::Handle => quote!(dyn #krate::Bindable<#ty>),
            _ if self.dynamic => quote!(#krate::DynamicBuffer<#ty>),
            Space::Uniform => quote!(#krate::UniformBuffer<#ty>),
            Space::Storage if syntax::is_primitive(self.ty) => quote!(#krate::StorageBuffer<#ty>),
            Space::Storage => {
                conditions.require(ty, &quote!(#krate::Contents));
                quote!(#krate::StorageBuffer<<#ty as #krate::Contents>::Stored>)
            }
        };
        quote!(&'a #mutable #target)
    }

    /// The documentation of its field on the host.
    pub fn doc(&self) -> String {
        let what = match self.space {
            Space::Uniform => "uniform buffer",
            Space::Storage => "storage buffer",
            Space::Handle => "resource",
        };
        let text = syntax::text(self.ty).to_string();
        format!(
            "The {what} that the shader sees as `{}`.",
            text.trim_matches('"')
        )
    }
}
