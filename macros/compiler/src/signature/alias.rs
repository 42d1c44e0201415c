//! Lets the module of an entry point name the types in its signature.
//!
//! A module cannot reach the items of the function body that it stands in, so each type goes in
//! through an impl beside the module, on a key that the module declares. The key is private, which
//! makes the impl private, so that it may mention private types.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Type;

use super::syntax;

/// The types that one module needs.
pub struct Aliases<'a> {
    krate: &'a TokenStream,
    module: &'a Ident,
    key: Ident,
    types: Vec<TokenStream>,
}

impl<'a> Aliases<'a> {
    /// Aliases for `module`, on a key named `key` that nothing else in it uses.
    pub fn new(krate: &'a TokenStream, module: &'a Ident, key: &str) -> Self {
        Self {
            krate,
            module,
            key: Ident::new(key, Span::call_site()),
            types: Vec::new(),
        }
    }

    /// `ty` as it is spelt inside the module. Its lifetimes become `'static`.
    pub fn name(&mut self, ty: &Type) -> TokenStream {
        if syntax::is_primitive(ty) {
            return ty.to_token_stream();
        }
        let (krate, key) = (self.krate, &self.key);
        let number = Literal::usize_unsuffixed(self.types.len());
        self.types.push(syntax::standalone(krate, ty));
        quote!(<#key as #krate::__private::Alias<#number>>::Type)
    }

    /// What goes inside the module.
    pub fn inside(&self) -> TokenStream {
        let key = (!self.types.is_empty()).then_some(&self.key).into_iter();
        quote!(#(pub(super) struct #key;)*)
    }

    /// What goes beside the module.
    pub fn beside(&self) -> TokenStream {
        let (krate, module, key) = (self.krate, self.module, &self.key);
        let (numbers, types) = ((0..).map(Literal::usize_unsuffixed), &self.types);
        quote!(#(impl #krate::__private::Alias<#numbers> for #module::#key { type Type = #types; })*)
    }
}
