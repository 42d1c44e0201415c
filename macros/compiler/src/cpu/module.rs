//! `CpuBindings`, `cpu` and their kin, in the module of an entry point.

use ferroshade_syntax::marks::Mark;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::params::{self, Param, Supply};
use crate::signature::Items;
use crate::signature::alias::Aliases;
use crate::signature::entry::Entry;
use crate::signature::syntax::with_lifetimes;

/// The CPU's items for `entry`.
pub fn entry_items(krate: &TokenStream, entry: &Entry<'_>, aliases: &mut Aliases<'_>) -> Items {
    let mut items = Items::default();
    if entry.stage.mark != Mark::Vertex {
        let params = params::of(entry);
        let lifetimes = items.bindings(krate, entry, &params, aliases);
        let signature = match entry.stage.mark {
            Mark::Compute => compute(krate, &lifetimes),
            _ => items.fragment(krate, entry, &params, &lifetimes),
        };
        items.functions(krate, entry, signature);
    }
    items
}

/// What the three functions of one stage have in common.
struct Signature {
    summary: &'static str,
    generics: TokenStream,
    params: TokenStream,
    arguments: TokenStream,
    output: TokenStream,
    conditions: TokenStream,
    /// The body of `cpu_with`, which has `overrides` and `options` too.
    body: TokenStream,
}

fn compute(krate: &TokenStream, lifetimes: &TokenStream) -> Signature {
    Signature {
        summary: "Runs the shader on the CPU, with `count` rounded up to whole workgroups.",
        generics: lifetimes.clone(),
        params: quote!(bindings: CpuBindings<#lifetimes>, count: impl #krate::Invocations),
        arguments: quote!(bindings, count),
        output: quote!(()),
        conditions: TokenStream::new(),
        body: quote! {
            use #krate::__private::cpu::NotLinked as _;
            Shader::run_on_cpu((bindings, count, overrides, options))
        },
    }
}

impl Items {
    /// Adds `CpuBindings`, and gives its lifetimes.
    fn bindings(
        &mut self,
        krate: &TokenStream,
        entry: &Entry<'_>,
        params: &[Param<'_>],
        aliases: &mut Aliases<'_>,
    ) -> TokenStream {
        let (cpu, module) = (quote!(#krate::__private::cpu), &entry.item.sig.ident);
        let (mut fields, mut groups) = (Vec::new(), 0);
        for param in params.iter().filter(|param| param.is_bound()) {
            let ty = if param.supply == Supply::Group {
                let (number, ty) = (
                    Literal::usize_unsuffixed(groups),
                    with_lifetimes(param.ty, "__g"),
                );
                groups += 1;
                // The result of a function pointer takes its elided lifetimes from the parameter.
                self.beside.extend(quote! {
                    impl #cpu::GroupAlias<#number> for #module::CpuGroups {
                        type Type<'__g> = <fn(&'__g ()) -> #ty as #cpu::Returns>::Type;
                    }
                });
                quote!(<CpuGroups as #cpu::GroupAlias<#number>>::Type<'g>)
            } else {
                aliases.name(param.ty)
            };
            let (name, mutable) = (param.name, param.is_shared().then(|| quote!(mut)));
            fields.push(quote!(#[doc = "The value for the parameter of this name."] pub #name: &'a #mutable #ty));
        }
        let doc = quote!(#[doc = "The resources that the shader is given on the CPU."]);
        let (item, lifetimes) = match (fields.len(), groups) {
            (0, _) => (quote!(#doc pub struct CpuBindings;), quote!()),
            (_, 0) => (
                quote!(#doc pub struct CpuBindings<'a> { #(#fields),* }),
                quote!('a,),
            ),
            _ => (
                quote!(pub(super) struct CpuGroups; #doc pub struct CpuBindings<'a, 'g: 'a> { #(#fields),* }),
                quote!('a, 'g,),
            ),
        };
        self.inside.extend(item);
        lifetimes
    }

    /// Adds the impl from which `Inputs` and `Output` are inferred.
    fn fragment(
        &mut self,
        krate: &TokenStream,
        entry: &Entry<'_>,
        params: &[Param<'_>],
        lifetimes: &TokenStream,
    ) -> Signature {
        let (cpu, module) = (quote!(#krate::__private::cpu), &entry.item.sig.ident);
        let arguments = |prefix: TokenStream| {
            let overrides = entry
                .overrides()
                .next()
                .map_or(quote!(()), |_| quote!(#prefix Overrides));
            quote!((#prefix CpuBindings<#lifetimes>, [u32; 2], #overrides, #krate::cpu::Options))
        };
        let (inside, beside) = (arguments(quote!()), arguments(quote!(#module::)));
        let (inputs, output) = params::stage_types(entry, params);
        self.beside.extend(quote! {
            impl<#lifetimes> #cpu::Draws<#beside, #inputs, #output> for #module::Shader {
                #[inline]
                fn draw(__arguments: #beside, __inputs: &dyn ::core::ops::Fn(#krate::cpu::Pixel) -> #inputs)
                    -> #krate::__private::Result<#krate::cpu::Image<#output>, #krate::Error>
                {
                    use #cpu::NotLinked as _;
                    Self::run_on_cpu((__arguments, __inputs))
                }
            }
        });
        let has_inputs = params.iter().any(|param| param.supply == Supply::Input);
        let (generic, param, argument) = match has_inputs {
            true => (
                quote!(Inputs,),
                quote!(, inputs: impl ::core::ops::Fn(#krate::cpu::Pixel) -> Inputs),
                quote!(, inputs),
            ),
            false => Default::default(),
        };
        let (inputs, function) = if has_inputs {
            (quote!(Inputs), quote!(inputs))
        } else {
            (quote!(()), quote!(|_| ()))
        };
        Signature {
            summary: "Runs the shader on the CPU for each pixel of an image, whose `Output` is the shader's result.",
            generics: quote!(#lifetimes #generic Output),
            params: quote!(bindings: CpuBindings<#lifetimes>, size: [u32; 2] #param),
            arguments: quote!(bindings, size #argument),
            output: quote!(#krate::cpu::Image<Output>),
            conditions: quote!(where Shader: #cpu::Draws<#inside, #inputs, Output>),
            body: quote!(<Shader as #cpu::Draws<_, _, _>>::draw((bindings, size, overrides, options), &#function)),
        }
    }

    fn functions(&mut self, krate: &TokenStream, entry: &Entry<'_>, signature: Signature) {
        let Signature {
            summary,
            generics,
            params,
            arguments,
            output,
            conditions,
            body,
        } = signature;
        let result = quote!(#krate::__private::Result<#output, #krate::Error> #conditions);
        let errors = quote!(#[doc = ""] #[doc = "# Errors"] #[doc = "If an invocation fails; see `ferroshade::cpu::FailureKind`."] #[inline]);
        let (param, default, unit) = match entry.overrides().next() {
            Some(_) => (
                quote!(overrides: Overrides,),
                quote!(<Overrides as ::core::default::Default>::default(),),
                quote!(),
            ),
            None => (quote!(), quote!(), quote!(let overrides = ();)),
        };
        if entry.overrides().all(|(_, default)| default.is_some()) {
            self.inside.extend(quote! {
                #[doc = #summary] #errors
                pub fn cpu<#generics>(#params) -> #result {
                    cpu_with(#arguments, #default #krate::cpu::Options::new())
                }
                #[doc = "As `cpu`, and also looks for data races."] #errors
                pub fn cpu_checked<#generics>(#params) -> #result {
                    cpu_with(#arguments, #default #krate::cpu::Options::new().checked(true))
                }
            });
        }
        self.inside.extend(quote! {
            #[doc = "Runs the shader on the CPU with these settings."] #errors
            pub fn cpu_with<#generics>(#params, #param options: #krate::cpu::Options) -> #result { #unit #body }
        });
    }
}
