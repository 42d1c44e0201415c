//! The hidden macros through which other units fetch this one's items.

use ferroshade_syntax::ast::Vis;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::{Bundle, Group, Target, ident};

/// Defines a macro of the fetching protocol, whose rule expands to `body`.
fn define(name: &Ident, is_exported: bool, body: &TokenStream) -> TokenStream {
    let export =
        is_exported.then(|| quote!(#[doc(hidden)] #[macro_export] #[allow(non_local_definitions)]));
    quote! {
        #export
        macro_rules! #name {
            ($scope:ident { $($next:tt)* } { $($arguments:tt)* } $($bundles:tt)*) => { #body };
        }
    }
}

fn appending(bundles: &TokenStream) -> TokenStream {
    quote!($($next)*! { $($arguments)* $($bundles)* #bundles })
}

fn visibility(vis: Vis) -> TokenStream {
    match vis {
        Vis::Private => quote!(),
        Vis::Public => quote!(pub),
        Vis::Restricted { scope } => {
            let path = scope
                .split("::")
                .map(|name| ident(name.trim_start_matches("r#"), Span::call_site()));
            quote!(pub(in #(#path)::*))
        }
    }
}

/// The macros for the items of `group`. The first unit of `bundle` is theirs.
pub fn exports(group: &Group, bundle: &Bundle) -> TokenStream {
    let unit = bundle.first().0;
    let shared = format_ident!("__ferroshade_{unit}_{}", group.number);
    let mut tokens = TokenStream::new();
    // Several items share one copy of the bundle. It is reached through a glob of the crate's root,
    // since rustc refuses a path to a macro that another macro has exported in the same crate.
    let is_shared = group.exports.len() > 1;
    if is_shared {
        tokens.extend(define(&shared, true, &appending(&quote!(#bundle))));
    }
    for (number, export) in group.exports.iter().enumerate() {
        let target = Bundle::of_target(Target {
            unit,
            position: export.position.clone(),
        });
        let body = match is_shared {
            true => quote! {
                mod $scope { pub(super) use $crate::*; }
                $scope::#shared! { $scope { $($next)* } { $($arguments)* } $($bundles)* #target }
            },
            false => appending(&quote!(#target #bundle)),
        };
        let (hidden, name, vis) = (
            format_ident!("{shared}_{number}"),
            ident(export.name, Span::call_site()),
            visibility(export.vis),
        );
        tokens.extend(define(&hidden, export.vis == Vis::Public, &body));
        tokens.extend(quote!(#[doc(hidden)] #[allow(unused_imports)] #vis use #hidden as #name;));
    }
    tokens
}

/// A macro for this crate alone that passes `bundle` on.
pub fn relay(name: &str, bundle: &Bundle) -> TokenStream {
    let (hidden, name) = (format_ident!("{name}_macro"), format_ident!("{name}"));
    let definition = define(&hidden, false, &appending(&quote!(#bundle)));
    quote!(#definition #[allow(unused_imports)] pub(crate) use #hidden as #name;)
}
