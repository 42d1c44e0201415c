//! Buffers, textures and samplers, as parameters or as the fields of a bind group.

use ferroshade_syntax::marks::{Mark, Marked};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Type;
use syn::ext::IdentExt;

use super::syntax::{self, Conditions};

/// One binding.
pub struct Resource<'a> {
    /// The name of its field in the generated struct.
    pub name: Ident,
    /// The type behind the reference.
    pub ty: &'a Type,
    /// Whether the reference is `&mut`.
    pub mutable: bool,
    /// What it is bound to.
    pub space: Space,
    /// Whether it is marked `#[dynamic_offset]`.
    pub dynamic: bool,
    /// Its bind group, where it is a parameter.
    pub group: u32,
    /// Its binding number, once pinned or assigned by [`number`].
    pub index: Option<u32>,
}

/// The sorts of resource.
#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    /// A uniform buffer.
    Uniform,
    /// A storage buffer.
    Storage,
    /// A texture or a sampler.
    Handle,
}

/// What `ty` refers to, and whether mutably. Anything but a reference stands for itself.
pub fn referent(ty: &Type) -> (&Type, bool) {
    match syntax::peel(ty) {
        Type::Reference(reference) => (&reference.elem, reference.mutability.is_some()),
        other => (other, false),
    }
}

/// Numbers the resources of each group in the order written, skipping the pinned numbers.
pub fn number(resources: &mut [&mut Resource<'_>]) {
    let mut taken: Vec<_> = resources.iter().map(|r| (r.group, r.index)).collect();
    for resource in resources.iter_mut().filter(|r| r.index.is_none()) {
        resource.index = (0..).find(|&index| !taken.contains(&(resource.group, Some(index))));
        taken.push((resource.group, resource.index));
    }
}

impl<'a> Resource<'a> {
    /// The resource that a parameter or field with these marks is.
    pub fn new(name: Ident, ty: &'a Type, marks: &[Marked]) -> Self {
        let (ty, mutable) = referent(ty);
        let mut resource = Self {
            name,
            ty,
            mutable,
            space: Space::Handle,
            dynamic: false,
            group: 0,
            index: None,
        };
        for marked in marks {
            match marked.mark {
                Mark::Uniform => resource.space = Space::Uniform,
                Mark::Storage => resource.space = Space::Storage,
                Mark::DynamicOffset => resource.dynamic = true,
                Mark::Binding { group, index } => {
                    (resource.group, resource.index) = (group.unwrap_or(0), Some(index));
                }
                _ => {}
            }
        }
        resource.dynamic &= resource.space != Space::Handle;
        resource
    }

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
