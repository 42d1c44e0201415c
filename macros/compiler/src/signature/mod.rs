//! What `glue` and `cpu` both read from the user's syntax, and how they name its types.

pub mod alias;
pub mod entry;
pub mod generics;
pub mod instance;
pub mod resource;
pub mod syntax;

use proc_macro2::TokenStream;

/// What is placed inside the module of an entry point, and what beside it.
#[derive(Default)]
pub struct Items {
    /// The public items.
    pub inside: TokenStream,
    /// The impls that name the user's types.
    pub beside: TokenStream,
}
