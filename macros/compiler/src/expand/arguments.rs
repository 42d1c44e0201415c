//! What `#[shader]` accepts: its arguments, and the kinds of item.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Item, Token};

use super::host;
use crate::link::ident;

/// The path by which generated code reaches the `ferroshade` crate.
pub fn crate_path(arguments: TokenStream) -> syn::Result<TokenStream> {
    if arguments.is_empty() {
        let name = ident(host::dependency_name(), Span::call_site());
        return Ok(quote!(::#name));
    }
    let parser = |input: ParseStream| {
        input.parse::<Token![crate]>()?;
        input.parse::<Token![=]>()?;
        input.call(syn::Path::parse_mod_style)
    };
    let message = "`#[shader]` takes only `crate = path`; the stage is an attribute of its own, such as `#[compute(workgroup_size(64))]`";
    parser
        .parse2(arguments.clone())
        .map(ToTokens::into_token_stream)
        .map_err(|_| Error::new_spanned(arguments, message))
}

/// Refuses an item that cannot be marked on its own.
pub fn check_kind(item: &Item) -> syn::Result<()> {
    let (span, message) = match item {
        Item::Fn(function) if function.sig.receiver().is_some() => (
            function.sig.ident.span(),
            "a method cannot be marked on its own; put its type and `impl` in a `#[shader] mod`",
        ),
        Item::Impl(block) => (
            block.impl_token.span,
            "nothing names an `impl`, so a shader could not find it; put it and its type in a `#[shader] mod`",
        ),
        Item::Fn(_)
        | Item::Struct(_)
        | Item::Enum(_)
        | Item::Const(_)
        | Item::Mod(_)
        | Item::Type(_)
        | Item::Trait(_)
        | Item::Static(_)
        | Item::Union(_) => return Ok(()),
        _ => (
            Span::call_site(),
            "`#[shader]` goes on a `fn`, `struct`, `enum`, `const` or inline `mod`; remove it here",
        ),
    };
    Err(Error::new(span, message))
}
