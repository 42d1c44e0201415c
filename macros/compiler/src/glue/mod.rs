//! Generates the host side of shader items.

mod compiled;

pub use compiled::*;
use proc_macro2::TokenStream;

/// What is placed beside a shader item.
pub fn for_item(_krate: &TokenStream, _item: &syn::Item) -> TokenStream {
    TokenStream::new()
}

/// Attaches the compiler's results to the module of an entry point, which `module` names.
pub fn compiled(_krate: &TokenStream, _module: &TokenStream, _compiled: &Compiled) -> TokenStream {
    TokenStream::new()
}
