//! The type and const parameters of an entry point, as generated items declare and pass them.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Type};

use super::syntax::{self, Conditions};

/// Each list ends in a comma, and is empty for an entry point that is not generic.
#[derive(Default)]
pub struct Generics {
    /// The parameters with their bounds, for an impl beside the module.
    pub declared: TokenStream,
    /// The parameters without their bounds, which cannot be named inside the module.
    pub bare: TokenStream,
    /// The parameters as arguments.
    pub names: TokenStream,
    /// What such an impl requires besides.
    pub conditions: Conditions,
    types: Vec<Ident>,
}

impl Generics {
    /// Reads those of a function.
    pub fn of(written: &syn::Generics) -> Self {
        let declared = syntax::declared_params(written);
        if declared.is_empty() {
            return Self::default();
        }
        let mut this = Self {
            declared: quote!(#(#declared,)*),
            conditions: Conditions::of(written),
            ..Self::default()
        };
        for param in &written.params {
            let name = syntax::param_name(param);
            this.bare.extend(match param {
                GenericParam::Lifetime(_) => continue,
                GenericParam::Type(param) => {
                    this.conditions.require_static(&param.ident);
                    this.types.push(param.ident.clone());
                    quote!(#name: ?::core::marker::Sized,)
                }
                GenericParam::Const(syn::ConstParam { ty, .. }) => quote!(const #name: #ty,),
            });
            this.names.extend(quote!(#name,));
        }
        this
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// Whether `ty` names one of the type parameters.
    pub fn are_in(&self, ty: &Type) -> bool {
        let is_one = |it: &TokenTree| matches!(it, TokenTree::Ident(it) if self.types.contains(it));
        !self.types.is_empty() && syntax::any_token(ty.to_token_stream(), &is_one)
    }

    /// What follows the name of a struct that only has the parameters, behind those of `first`.
    pub fn marker(&self, first: &TokenStream) -> TokenStream {
        let (bare, types) = (&self.bare, &self.types);
        match self.is_empty() {
            true => quote!(;),
            false => quote! {
                <#first #bare>(::core::marker::PhantomData<fn() -> (#first #(*const #types,)*)>);
            },
        }
    }
}
