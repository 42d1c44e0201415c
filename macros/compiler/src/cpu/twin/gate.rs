//! Keeps a twin quiet about a borrow error that the original has too.
//!
//! rustc merges two errors only if they are identical, and a twin's edits change their words. So the
//! twin is made to depend on an unedited copy: it needs the size of the copy's opaque result, which
//! rustc knows only once the copy's borrows are found sound. Otherwise it skips the twin.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{FnArg, ItemFn, ReturnType};

use crate::signature::syntax::{any_token, is_scalar};

/// The statements to begin the twin of `item` with, if it has no generics, and no result that
/// may hold a lifetime.
pub fn gate(item: &ItemFn) -> TokenStream {
    let params = item.sig.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(typed) => Some((&typed.pat, &typed.ty)),
        FnArg::Receiver(_) => None,
    });
    let (patterns, types): (Vec<_>, Vec<_>) = params.unzip();
    let (params, body) = (quote!(#(#patterns: #types),*), item.block.to_token_stream());
    // An `impl` is either a generic parameter, or an item that must not be repeated.
    let is_impl = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "impl");
    if !item.sig.generics.params.is_empty() || any_token(quote!(#params #body), &is_impl) {
        return TokenStream::new();
    }
    // The first `return` settles the type, so that the body is checked as in the original.
    let first_return = match &item.sig.output {
        ReturnType::Default => TokenStream::new(),
        ReturnType::Type(_, ty) if is_scalar(ty) => {
            quote!(if false { return __cpu::any::<#ty>(); })
        }
        ReturnType::Type(..) => return TokenStream::new(),
    };
    let arguments = types.iter().map(|_| quote!(__cpu::any()));
    quote! {
        fn __copy(#params) -> impl ::core::marker::Sized { #first_return #body }
        let _: [(); __cpu::result_size(&|| __copy(#(#arguments),*))];
    }
}
