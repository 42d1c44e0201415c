//! Errors as tokens.

use std::ops::Range;

use ferroshade_syntax::ast;
use proc_macro2::{LineColumn, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::error::Error;
use crate::source::invocation;

/// The token at `position` of the table of spans.
pub fn locate(spans: &[Span], position: u32) -> Span {
    spans
        .get((position as usize).wrapping_sub(1))
        .copied()
        .unwrap_or_else(Span::call_site)
}

/// From the token `first` to the end of the last one in `extent`.
pub fn range(spans: &[Span], first: ast::Span, extent: ast::Span) -> Range<LineColumn> {
    let ends = (extent.first..=extent.last).map(|position| locate(spans, position).end());
    let start = locate(spans, first.first).start();
    start..ends.max().unwrap_or(start)
}

/// `compile_error!` calls in a module of their own. rustc keeps quiet about unknown names in any
/// module that has one, which would hide the user's other mistakes.
pub fn apart(errors: TokenStream) -> TokenStream {
    match errors.is_empty() {
        true => errors,
        false => quote!(const _: () = { mod errors { #errors } };),
    }
}

/// Code that fails to build with `errors`.
pub fn report(errors: &[Error], spans: &[Span]) -> TokenStream {
    // A macro call covers all from its first token to its last, which stands in for joining spans.
    let call = |name: TokenStream, span: ast::Span, arguments: TokenStream| {
        let (first, last) = (locate(spans, span.first), locate(spans, span.last));
        let name = name.into_iter().map(|mut token| {
            token.set_span(first);
            token
        });
        let (start, end) = (
            quote_spanned!(first=> ::core::#(#name)*!),
            quote_spanned!(last=> { #arguments }),
        );
        quote!(#start #end)
    };
    let certain = errors
        .iter()
        .filter(|error| !error.left_to_rustc)
        .flat_map(|error| &error.labels);
    let certain: TokenStream = certain
        .map(|(span, message)| call(quote!(compile_error), *span, quote!(#message)))
        .collect();
    let Some((span, message)) = errors
        .first()
        .filter(|_| certain.is_empty())
        .map(|error| &error.labels[0])
    else {
        return apart(certain);
    };
    // A constant of a generic type is evaluated only when code is generated, and so only if rustc
    // has found no error of its own.
    let failure = call(quote!(panic), *span, quote!("{}", #message));
    // A check generates no code, but it too comes to its lints only then.
    let lint = invocation::only_checks().then(|| {
        // A lint at the macro's own span would not be shown.
        let at = locate(spans, span.first.max(1));
        quote_spanned!(at=> #[deny(unfulfilled_lint_expectations)] #[expect(unsafe_code, reason = #message)] const _: () = ();)
    });
    quote! {
        #lint
        #[allow(clippy::all, clippy::pedantic)]
        const _: () = {
            struct Shader<T>(T);
            impl<T> Shader<T> {
                const ERROR: () = #failure;
                fn build() { Self::ERROR }
            }
            #[used]
            static BUILD: fn() = Shader::<()>::build;
        };
    }
}
