//! What `#[shader]` accepts: its arguments, and the kinds of item.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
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

/// The name of an item that can be marked on its own.
pub fn check_kind(item: &Item) -> syn::Result<String> {
    let (span, message) = match item {
        Item::Fn(function) if function.sig.receiver().is_some() => (
            function.sig.ident.span(),
            "a method cannot be marked on its own; take the mark off, since a shader can call it as it is, or put its type and `impl` in a `#[shader] mod`",
        ),
        Item::Impl(block) => (
            block.impl_token.span,
            "an `impl` cannot be marked on its own; take the mark off, since a shader can use it as it is, or put it in a `#[shader] mod`",
        ),
        Item::Fn(syn::ItemFn {
            sig: syn::Signature { ident, .. },
            ..
        })
        | Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. })
        | Item::Const(syn::ItemConst { ident, .. })
        | Item::Mod(syn::ItemMod { ident, .. })
        | Item::Type(syn::ItemType { ident, .. })
        | Item::Trait(syn::ItemTrait { ident, .. })
        | Item::Static(syn::ItemStatic { ident, .. })
        | Item::Union(syn::ItemUnion { ident, .. }) => return Ok(ident.unraw().to_string()),
        _ => (
            Span::call_site(),
            "`#[shader]` goes on a `fn`, `struct`, `enum`, `const`, `static`, `type`, `trait` or inline `mod`; remove it here",
        ),
    };
    Err(Error::new(span, message))
}
