//! `CpuBindings`, `cpu` and their kin, in the module of an entry point.

use ferroshade_syntax::marks::Mark;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::params::{self, Param, Supply};
use crate::signature::Items;
use crate::signature::alias::Aliases;
use crate::signature::entry::{Entry, Shape};
use crate::signature::generics::Generics;
use crate::signature::syntax::{Conditions, with_lifetimes};

/// The CPU's items for `entry`.
pub fn entry_items(krate: &TokenStream, entry: &Entry<'_>, aliases: &mut Aliases<'_>) -> Items {
    let (mut items, shape) = (Items::default(), entry.shape());
    let mut bindings = quote!(());
    if shape.stage != Mark::Vertex {
        let params = params::of(entry);
        items.bindings(krate, entry, &params, aliases);
        bindings = bindings_type(entry, &lifetimes(shape));
        if shape.stage == Mark::Fragment {
            items.draws(krate, entry, &params, &bindings);
        }
        if !entry.is_generic() {
            items.inside.extend(runners(krate, shape));
        }
    }
    if entry.is_generic() {
        let ((shader, params), overrides) = (entry.shader(), entry.overrides_type());
        let conditions = &entry.generics.conditions;
        items.beside.extend(quote! {
            impl<#params> #krate::__private::Generic for #shader #conditions {
                type Overrides = #overrides;
                type CpuBindings<'a, 'g: 'a> = #bindings;
            }
        });
    }
    items
}

/// The CPU's items for an instance.
pub fn functions(krate: &TokenStream, shape: Shape) -> TokenStream {
    if shape.stage == Mark::Vertex {
        return TokenStream::new();
    }
    let (doc, lifetimes, runners) = (bindings_doc(), lifetimes(shape), runners(krate, shape));
    let (arguments, value) = match (shape.has_bindings, shape.has_groups) {
        (false, _) => (
            quote!('static, 'static),
            quote!(#doc pub const CpuBindings: CpuBindings = CpuBindings {};),
        ),
        (true, false) => (quote!('a, 'a), quote!()),
        (true, true) => (quote!('a, 'g), quote!()),
    };
    quote! {
        #doc pub type CpuBindings<#lifetimes> = <Shader as #krate::__private::Generic>::CpuBindings<#arguments>;
        #value
        #runners
    }
}

/// `CpuBindings` with these `lifetimes`, beside the module.
pub(super) fn bindings_type(entry: &Entry<'_>, lifetimes: &TokenStream) -> TokenStream {
    let module = &entry.item.sig.ident;
    let names = entry.shape().has_bindings.then_some(&entry.generics.names);
    quote!(#module::CpuBindings<#lifetimes #names>)
}

/// Those of `CpuBindings`.
fn lifetimes(shape: Shape) -> TokenStream {
    match (shape.has_bindings, shape.has_groups) {
        (false, _) => quote!(),
        (true, false) => quote!('a,),
        (true, true) => quote!('a, 'g,),
    }
}

fn bindings_doc() -> TokenStream {
    quote!(#[doc = "The resources that the shader is given on the CPU."])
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

fn compute(krate: &TokenStream, shape: Shape) -> Signature {
    let lifetimes = lifetimes(shape);
    Signature {
        summary: "Runs the shader on the CPU, with `count` rounded up to whole workgroups.",
        params: quote!(bindings: CpuBindings<#lifetimes>, count: impl #krate::Invocations),
        generics: lifetimes,
        arguments: quote!(bindings, count),
        output: quote!(()),
        conditions: TokenStream::new(),
        body: quote! {
            use #krate::__private::cpu::NotLinked as _;
            Shader::run_on_cpu((bindings, count, overrides, options))
        },
    }
}

fn fragment(krate: &TokenStream, shape: Shape) -> Signature {
    let (cpu, lifetimes) = (quote!(#krate::__private::cpu), lifetimes(shape));
    let overrides = match shape.has_overrides {
        true => quote!(Overrides),
        false => quote!(()),
    };
    let all = quote!((CpuBindings<#lifetimes>, [u32; 2], #overrides, #krate::cpu::Options));
    let (generic, param, argument) = match shape.has_inputs {
        true => (
            quote!(Inputs,),
            quote!(, inputs: impl ::core::ops::Fn(#krate::cpu::Pixel) -> Inputs),
            quote!(, inputs),
        ),
        false => Default::default(),
    };
    let (inputs, function) = if shape.has_inputs {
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
        conditions: quote!(where Shader: #cpu::Draws<#all, #inputs, Output>),
        body: quote!(<Shader as #cpu::Draws<_, _, _>>::draw((bindings, size, overrides, options), &#function)),
    }
}

/// `cpu`, `cpu_checked` and `cpu_with`.
fn runners(krate: &TokenStream, shape: Shape) -> TokenStream {
    let Signature {
        summary,
        generics,
        params,
        arguments,
        output,
        conditions,
        body,
    } = match shape.stage {
        Mark::Compute => compute(krate, shape),
        _ => fragment(krate, shape),
    };
    let result = quote!(#krate::__private::Result<#output, #krate::Error> #conditions);
    let errors = quote!(#[doc = ""] #[doc = "# Errors"] #[doc = "If an invocation fails; see `ferroshade::cpu::FailureKind`."] #[inline]);
    let (param, default, unit) = match shape.has_overrides {
        true => (
            quote!(overrides: Overrides,),
            quote!(<Overrides as ::core::default::Default>::default(),),
            quote!(),
        ),
        false => (quote!(), quote!(), quote!(let overrides = ();)),
    };
    let plain = shape.has_defaults.then(|| {
        quote! {
            #[doc = #summary] #errors
            pub fn cpu<#generics>(#params) -> #result {
                cpu_with(#arguments, #default #krate::cpu::Options::new())
            }
            #[doc = "As `cpu`, and also looks for data races."] #errors
            pub fn cpu_checked<#generics>(#params) -> #result {
                cpu_with(#arguments, #default #krate::cpu::Options::new().checked(true))
            }
        }
    });
    quote! {
        #plain
        #[doc = "Runs the shader on the CPU with these settings."] #errors
        pub fn cpu_with<#generics>(#params, #param options: #krate::cpu::Options) -> #result { #unit #body }
    }
}

impl Items {
    /// Adds `CpuBindings`.
    fn bindings(
        &mut self,
        krate: &TokenStream,
        entry: &Entry<'_>,
        params: &[Param<'_>],
        aliases: &mut Aliases<'_>,
    ) {
        let (cpu, module) = (quote!(#krate::__private::cpu), &entry.item.sig.ident);
        let Generics {
            declared,
            bare,
            names,
            conditions: bounds,
            ..
        } = &entry.generics;
        let (mut fields, mut groups, mut conditions) = (Vec::new(), 0, Conditions::default());
        for param in params.iter().filter(|param| param.is_bound()) {
            let ty = if param.supply == Supply::Group {
                let (number, ty) = (
                    Literal::usize_unsuffixed(groups),
                    with_lifetimes(param.ty, "__g"),
                );
                groups += 1;
                let (key, alias) = (quote!(CpuGroups<#names>), quote!(#cpu::GroupAlias<#number>));
                // The result of a function pointer takes its elided lifetimes from the parameter.
                self.beside.extend(quote! {
                    impl<#declared> #alias for #module::#key #bounds {
                        type Type<'__g> = <fn(&'__g ()) -> #ty as #cpu::Returns>::Type;
                    }
                });
                if entry.is_generic() {
                    conditions.require(&key, &alias);
                }
                quote!(<#key as #alias>::Type<'g>)
            } else {
                aliases.name(param.ty, &mut conditions)
            };
            let (name, mutable) = (param.name, param.is_shared().then(|| quote!(mut)));
            fields.push(quote!(#[doc = "The value for the parameter of this name."] pub #name: &'a #mutable #ty));
        }
        let (doc, body) = (bindings_doc(), quote!(#conditions { #(#fields),* }));
        self.inside.extend(match (fields.len(), groups) {
            (0, _) => quote!(#doc pub struct CpuBindings;),
            (_, 0) => quote!(#doc pub struct CpuBindings<'a, #bare> #body),
            _ => {
                let key = entry.generics.marker(&TokenStream::new());
                quote!(pub(super) struct CpuGroups #key #doc pub struct CpuBindings<'a, 'g: 'a, #bare> #body)
            }
        });
    }

    /// Adds the impl from which `Inputs` and `Output` are inferred.
    fn draws(
        &mut self,
        krate: &TokenStream,
        entry: &Entry<'_>,
        params: &[Param<'_>],
        bindings: &TokenStream,
    ) {
        let (cpu, overrides) = (quote!(#krate::__private::cpu), entry.overrides_type());
        let all = quote!((#bindings, [u32; 2], #overrides, #krate::cpu::Options));
        let ((shader, generics), lifetimes) = (entry.shader(), lifetimes(entry.shape()));
        let (inputs, output) = params::stage_types(entry, params);
        let conditions = params::conditions(krate, entry, params);
        self.beside.extend(quote! {
            impl<#lifetimes #generics> #cpu::Draws<#all, #inputs, #output> for #shader #conditions {
                #[inline]
                fn draw(__arguments: #all, __inputs: &dyn ::core::ops::Fn(#krate::cpu::Pixel) -> #inputs)
                    -> #krate::__private::Result<#krate::cpu::Image<#output>, #krate::Error>
                {
                    use #cpu::NotLinked as _;
                    Self::run_on_cpu((__arguments, __inputs))
                }
            }
        });
    }
}
