//! Lets the module of an entry point name the types in its signature.
//!
//! A module cannot reach the items of the function body that it stands in, so each type goes in
//! through an impl beside the module, on a key that the module declares. The key is private, which
//! makes the impl private, so that it may mention private types.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::Type;

use super::entry::Entry;
use super::generics::Generics;
use super::syntax::{self, Conditions};

/// The types that one module needs.
pub struct Aliases<'a> {
    krate: &'a TokenStream,
    entry: &'a Entry<'a>,
    types: Vec<TokenStream>,
}

impl<'a> Aliases<'a> {
    /// Aliases for the module of `entry`.
    pub fn new(krate: &'a TokenStream, entry: &'a Entry<'a>) -> Self {
        let types = Vec::new();
        Self {
            krate,
            entry,
            types,
        }
    }

    /// `ty` as it is spelt inside the module, in a struct with these `conditions`. Its lifetimes become
    /// `'static`. In a generic module it names every parameter, as such a struct has to.
    pub fn name(&mut self, ty: &Type, conditions: &mut Conditions) -> TokenStream {
        if syntax::is_primitive(ty) && !self.entry.is_generic() {
            return ty.to_token_stream();
        }
        let (krate, names) = (self.krate, &self.entry.generics.names);
        let number = Literal::usize_unsuffixed(self.types.len());
        self.types.push(syntax::standalone(krate, ty));
        let key = quote!(Signature<#names>);
        let alias = quote!(#krate::__private::Alias<#number>);
        if self.entry.is_generic() {
            conditions.require(&key, &alias);
        }
        quote!(<#key as #alias>::Type)
    }

    /// As [`Self::name`], for a type that the struct needs a `bound` of. A generic one has to say so.
    pub fn bounded(
        &mut self,
        ty: &Type,
        bound: &TokenStream,
        conditions: &mut Conditions,
    ) -> TokenStream {
        let name = self.name(ty, conditions);
        if self.entry.is_generic() {
            conditions.require(&name, bound);
        }
        name
    }

    /// What goes inside the module.
    pub fn inside(&self) -> Option<TokenStream> {
        let rest = || self.entry.generics.marker(&TokenStream::new());
        let rest = (!self.types.is_empty()).then(rest)?;
        Some(quote!(pub(super) struct Signature #rest))
    }

    /// What goes beside the module.
    pub fn beside(&self) -> TokenStream {
        let (krate, module) = (self.krate, &self.entry.item.sig.ident);
        let Generics {
            declared,
            names,
            conditions,
            ..
        } = &self.entry.generics;
        let (numbers, types) = ((0..).map(Literal::usize_unsuffixed), &self.types);
        quote! {#(
            impl<#declared> #krate::__private::Alias<#numbers> for #module::Signature<#names> #conditions {
                type Type = #types;
            }
        )*}
    }
}
