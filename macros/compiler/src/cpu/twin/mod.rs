//! Makes the twin of a function from the user's own syntax and the [plan](super::plan).

mod claims;
mod edits;
mod gate;
mod rewrite;
mod tokens;

use ferroshade_syntax::convert::Origins;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Block, FnArg, ImplItem, ItemFn, ItemImpl, ReturnType, Signature};

use super::plan::{Plan, Twin};
pub use rewrite::Source;

/// The lints that a twin's own additions may trip. Any other is reported for the original as well,
/// at the same place, and rustc shows it once.
pub fn allow_lints() -> TokenStream {
    quote! {
        #[allow(
            warnings, unreachable_code, unused_braces, unused_parens,
            clippy::all, clippy::pedantic, clippy::nursery, clippy::shadow_same
        )]
    }
}

/// The name of the twin of the method `name`.
fn method_name(name: &Ident) -> Ident {
    Ident::new(&format!("__cpu_{}", name.unraw()), name.span())
}

/// Takes the plan for the function with this body.
pub fn take(plan: &mut Plan, origins: &mut Origins, body: &Block) -> Option<Twin> {
    plan.twins.remove(&origins.block(body)?)
}

/// The twin of a free function, as a method of a type that callers find by the twin's id.
pub fn for_function(source: &mut Source<'_>, item: &mut ItemFn, twin: Twin) -> TokenStream {
    let id = Literal::u64_unsuffixed(twin.id);
    let name = format_ident!("__call");
    let header = Header {
        name: &name,
        extra_receiver: Some(quote!(self,)),
        gate: gate::gate(item),
    };
    let function = function(source, header, &item.sig, &mut item.block, twin);
    let visibility = &item.vis;
    let lints = function_lints(&item.attrs, &item.sig);
    quote! {
        const _: () = {
            pub struct __Twin;
            impl __cpu::Twin<__Twin> for __cpu::Id<#id> { const TWIN: __Twin = __Twin; }
            impl __Twin { #[inline] #lints #visibility #function }
        };
    }
}

/// The twin of an entry point, which only its own dispatch calls.
pub fn for_entry(
    source: &mut Source<'_>,
    name: &Ident,
    item: &mut ItemFn,
    twin: Twin,
) -> TokenStream {
    let header = Header {
        name,
        extra_receiver: None,
        gate: gate::gate(item),
    };
    let function = function(source, header, &item.sig, &mut item.block, twin);
    let lints = function_lints(&item.attrs, &item.sig);
    quote!(#[inline] #lints #function)
}

/// The twins of the methods of an inherent impl, in an impl of their own.
pub fn for_impl(source: &mut Source<'_>, item: &mut ItemImpl, plan: &mut Plan) -> TokenStream {
    let mut methods = TokenStream::new();
    for member in &mut item.items {
        if let ImplItem::Fn(method) = member
            && let Some(twin) = take(plan, source.origins, &method.block)
        {
            let header = Header {
                name: &method_name(&method.sig.ident),
                extra_receiver: None,
                gate: TokenStream::new(),
            };
            let function = function(source, header, &method.sig, &mut method.block, twin);
            let (lints, visibility) = (function_lints(&method.attrs, &method.sig), &method.vis);
            methods.extend(quote!(#[doc(hidden)] #[inline] #lints #visibility #function));
        }
    }
    if methods.is_empty() {
        return methods;
    }
    let (generics, _, conditions) = item.generics.split_for_impl();
    let (lints, ty) = (lints(&item.attrs), &item.self_ty);
    quote!(#lints impl #generics #ty #conditions { #methods })
}

/// The lints that `attributes` allow or expect, allowed.
fn lints(attributes: &[Attribute]) -> TokenStream {
    let is_lint = |attribute: &&Attribute| {
        ["allow", "expect"]
            .iter()
            .any(|name| attribute.path().is_ident(name))
    };
    let lists = attributes
        .iter()
        .filter(is_lint)
        .filter_map(|attribute| attribute.meta.require_list().ok());
    let lists = lists.map(|list| &list.tokens);
    // A parameter may serve only as the workgroup's size. The original reports any that is unused.
    let names_parameter = |attribute: &Attribute| {
        let sizes = ferroshade_syntax::cfg::list(attribute, "compute").map(ToString::to_string);
        sizes.is_some_and(|it| {
            it.replace("workgroup_size", "")
                .contains(char::is_lowercase)
        })
    };
    let unused =
        (attributes.iter().any(names_parameter)).then(|| quote!(#[allow(unused_variables)]));
    quote!(#(#[allow(#lists)])* #unused)
}

/// The same for a function with its parameters, whose own attributes a twin has no place for.
fn function_lints(attributes: &[Attribute], signature: &Signature) -> TokenStream {
    let params = signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver) => &receiver.attrs[..],
        FnArg::Typed(typed) => &typed.attrs,
    });
    params.chain([attributes]).map(lints).collect()
}

/// How a twin begins, apart from what it takes from the original's signature.
struct Header<'a> {
    name: &'a Ident,
    extra_receiver: Option<TokenStream>,
    gate: TokenStream,
}

/// A function with the parameters of `signature`, which returns its body without running it.
fn function(
    source: &mut Source<'_>,
    Header {
        name,
        extra_receiver,
        gate,
    }: Header<'_>,
    signature: &Signature,
    body: &mut Block,
    twin: Twin,
) -> TokenStream {
    let (mut params, mut arguments, mut patterns) = (Vec::new(), Vec::new(), Vec::new());
    for (position, input) in signature.inputs.iter().enumerate() {
        match input {
            FnArg::Receiver(receiver) => {
                let (keyword, mutability) = (receiver.self_token, receiver.mutability);
                let bare = syn::Receiver {
                    attrs: Vec::new(),
                    mutability: None,
                    ..receiver.clone()
                };
                params.push(bare.to_token_stream());
                arguments.push(keyword.to_token_stream());
                patterns.push(quote!(#mutability #keyword));
            }
            FnArg::Typed(typed) => {
                let (argument, ty) = (
                    Ident::new(&format!("__{position}"), Span::mixed_site()),
                    &typed.ty,
                );
                params.push(quote!(#argument: #ty));
                arguments.push(argument.to_token_stream());
                patterns.push(typed.pat.to_token_stream());
            }
        }
    }
    let prologue = rewrite::body(source, body, twin);
    let mut arm = quote!((#(#patterns,)*) => { #prologue #body });
    if signature.receiver().is_some() {
        arm = tokens::rename_self(arm);
    }
    let output = match &signature.output {
        ReturnType::Type(_, ty) => ty.to_token_stream(),
        ReturnType::Default => quote!(()),
    };
    let (generics, conditions) = (&signature.generics, &signature.generics.where_clause);
    quote! {
        fn #name #generics(#extra_receiver #(#params),*) -> impl __cpu::Deferred<Output = #output> #conditions {
            #gate
            let __lent = __cpu::Lent::new((#(#arguments,)*));
            move || -> #output { match __lent.take() { #arm } }
        }
    }
}
