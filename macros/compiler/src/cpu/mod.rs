//! Generates the code that runs shaders on the CPU.

use proc_macro2::TokenStream;

/// What is placed beside a shader item.
pub fn for_item(_krate: &TokenStream, _item: &syn::Item) -> TokenStream {
    TokenStream::new()
}

/// What is placed in the module of an entry point.
pub fn entry_items(_krate: &TokenStream, _entry: &syn::ItemFn) -> TokenStream {
    TokenStream::new()
}
