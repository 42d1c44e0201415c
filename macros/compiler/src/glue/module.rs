//! The module of an entry point, and the impls beside it.

use std::collections::BTreeMap;

use ferroshade_syntax::marks::Mark;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Expr;
use syn::ext::IdentExt;

use crate::signature::Items;
use crate::signature::alias::Aliases;
use crate::signature::entry::{Entry, Param, Role, Shape};
use crate::signature::syntax::{self, Conditions};

/// Everything that an entry point adds to its scope. `for_cpu` gives the part that runs it there.
pub fn entry_module(
    krate: &TokenStream,
    entry: &Entry,
    for_cpu: impl FnOnce(&mut Aliases) -> Items,
) -> TokenStream {
    let name = &entry.item.sig.ident;
    let mut aliases = Aliases::new(krate, entry);
    let bindings = bindings_struct(krate, entry, &mut aliases);
    let overrides = overrides_struct(entry, &mut aliases);
    let (shader, pipeline) = if entry.is_generic() {
        (super::generic::items(krate, entry), None)
    } else {
        let constants = constants(krate, &quote!(Shader));
        let shader = quote! {
            #[doc = "Stands for this entry point in the types of pipelines."]
            #[derive(Debug)]
            pub struct Shader;
            #constants
        };
        (shader, pipeline_functions(krate, entry.shape()))
    };
    let Items {
        inside: cpu,
        beside: cpu_impls,
    } = for_cpu(&mut aliases);
    let (inside, beside) = (aliases.inside(), aliases.beside());
    let impls = [
        entry_point_impl(krate, entry),
        default_impl(entry),
        mark_used(entry),
        cpu_impls,
    ];
    let visibility = &entry.item.vis;
    let doc = format!("The host side of the shader `{name}`.");
    quote! {
        #[doc = #doc]
        #visibility mod #name {
            #shader
            #inside
            #overrides
            #krate::__private::gpu! { #bindings #pipeline }
            #cpu
        }
        #beside
        #(#impls)*
    }
}

/// The constants of a module, whose type `holder` gets the compiler's results.
pub(super) fn constants(krate: &TokenStream, holder: &TokenStream) -> TokenStream {
    quote! {
        use #krate::__private::Uncompiled as _;
        pub(super) const COMPILED: &#krate::__private::Compiled = #holder::OUTPUT;
        #[doc = "The shader, as native wgpu takes it."]
        pub const WGSL: &str = COMPILED.wgsl;
        #[doc = "The shader, as browsers take it."]
        pub const WGSL_WEB: &str = COMPILED.wgsl_web;
        #[doc = "The handle from which pipelines are built, and which describes the shader."]
        pub const ENTRY: #krate::Entry<Shader> = #krate::Entry::NEW;
    }
}

fn bindings_struct(krate: &TokenStream, entry: &Entry, aliases: &mut Aliases) -> TokenStream {
    let (bare, mut conditions) = (&entry.generics.bare, Conditions::default());
    let fields = entry.params.iter().filter_map(|param| {
        let (doc, ty) = match &param.role {
            Role::Resource(resource) => {
                let ty = aliases.name(param.ty, &mut conditions);
                (
                    resource.doc(),
                    resource.host_type(krate, &ty, &mut conditions),
                )
            }
            Role::Group(number) => {
                let ty = aliases.bounded(param.ty, &quote!(::core::marker::Sized), &mut conditions);
                (
                    format!("Bind group {number}."),
                    quote!(&'a #krate::BindGroup<#ty>),
                )
            }
            Role::Immediate => {
                let ty = aliases.name(param.ty, &mut conditions);
                ("The immediate value.".to_owned(), quote!(&'a #ty))
            }
            Role::Vertices { .. } => {
                let ty = aliases.name(param.ty, &mut conditions);
                let doc = "A vertex or storage buffer.".to_owned();
                (doc, quote!(&'a dyn #krate::VertexSource<#ty>))
            }
            Role::Override(_) | Role::Internal { .. } => return None,
        };
        let name = &param.name;
        Some(quote!(#[doc = #doc] pub #name: #ty))
    });
    let fields: Vec<_> = fields.collect();
    let doc = quote!(#[doc = "The resources that one dispatch or draw gives to the shader."]);
    if fields.is_empty() {
        return quote!(#doc pub struct Bindings;);
    }
    quote!(#doc pub struct Bindings<'a, #bare> #conditions { #(#fields),* })
}

fn overrides_struct(entry: &Entry, aliases: &mut Aliases) -> Option<TokenStream> {
    entry.overrides().next()?;
    let (bare, mut conditions) = (&entry.generics.bare, Conditions::default());
    let derived = quote!(::core::marker::Copy + ::core::fmt::Debug);
    let fields = Vec::from_iter(entry.overrides().map(|(param, _)| {
        let (name, ty) = (
            &param.name,
            aliases.bounded(param.ty, &derived, &mut conditions),
        );
        quote!(#[doc = "The value for the parameter of this name."] pub #name: #ty)
    }));
    Some(quote! {
        #[doc = "The shader's overridable constants."]
        #[derive(Clone, Copy, Debug)]
        pub struct Overrides<#bare> #conditions { #(#fields),* }
    })
}

fn default_impl(entry: &Entry) -> TokenStream {
    let shape = entry.shape();
    if !shape.has_overrides || !shape.has_defaults {
        return TokenStream::new();
    }
    let (ty, generics) = (entry.overrides_type(), &entry.generics);
    let (declared, conditions) = (&generics.declared, &generics.conditions);
    let fields = entry.overrides().map(|(param, default)| {
        let name = &param.name;
        quote!(#name: #default)
    });
    quote! {
        impl<#declared> ::core::default::Default for #ty #conditions {
            #[inline]
            fn default() -> Self {
                Self { #(#fields),* }
            }
        }
    }
}

/// What the module of a compute shader has besides.
pub(super) fn pipeline_functions(krate: &TokenStream, shape: Shape) -> Option<TokenStream> {
    (shape.stage == Mark::Compute).then_some(())?;
    let errors =
        "If the device lacks a feature that the shader needs, or the shader is over a limit.";
    let docs = quote!(#[doc = ""] #[doc = "# Errors"] #[doc = #errors] #[inline]);
    let result = quote!(#krate::__private::Result<Pipeline, #krate::Error>);
    let plain = shape.has_defaults.then(|| {
        quote! {
            #[doc = "The compute pipeline. `gpu` keeps it, so asking again is cheap."] #docs
            pub fn pipeline(gpu: &#krate::Gpu) -> #result
            where for<'__> Shader: #krate::ComputeShader {
                gpu.compute_pipeline(&ENTRY)
            }
        }
    });
    let with = shape.has_overrides.then(|| {
        quote! {
            #[doc = "The compute pipeline with these overridable constants."] #docs
            pub fn pipeline_with(gpu: &#krate::Gpu, overrides: Overrides) -> #result
            where for<'__> Shader: #krate::ComputeShader<Overrides = Overrides> {
                gpu.compute_pipeline(&ENTRY.with(overrides))
            }
        }
    });
    Some(quote! {
        #[doc = "The type of this shader's compute pipeline."]
        pub type Pipeline = #krate::ComputePipeline<Shader>;
        #plain
        #with
    })
}

/// Each part of the interface as a constant for reflection, and as an argument of one dispatch.
#[derive(Default)]
struct Parts {
    described: Vec<TokenStream>,
    arguments: Vec<TokenStream>,
}

fn groups(krate: &TokenStream, entry: &Entry, conditions: &mut Conditions) -> Parts {
    let private = quote!(#krate::__private);
    let mut loose: BTreeMap<u32, Parts> = BTreeMap::new();
    let mut groups = BTreeMap::new();
    for param in &entry.params {
        let name = &param.name;
        match &param.role {
            Role::Resource(resource) => {
                let group = loose.entry(resource.group).or_default();
                group.described.push(resource.describe(krate, conditions));
                group.arguments.push(quote!(__b.#name.resource()));
            }
            &Role::Group(number) => {
                let ty = syntax::standalone(krate, param.ty);
                conditions.require(&ty, &quote!(#private::GroupType));
                let described = quote!(#krate::reflect::Group::of::<#ty>(#number));
                groups.insert(number, (described, quote!(__b.#name.argument())));
            }
            _ => {}
        }
    }
    for (
        number,
        Parts {
            described,
            arguments,
        },
    ) in loose
    {
        let described = quote!(#krate::reflect::Group::loose(#number, &[#(#described),*]));
        let argument = quote!(#private::Argument::Loose(&[#(#arguments),*]));
        groups.insert(number, (described, argument));
    }
    let (described, arguments) = groups.into_values().unzip();
    Parts {
        described,
        arguments,
    }
}

fn entry_point_impl(krate: &TokenStream, entry: &Entry) -> TokenStream {
    let (module, private) = (&entry.item.sig.ident, quote!(#krate::__private));
    let mut conditions = entry.generics.conditions.clone();
    let Parts {
        described: groups,
        arguments: group_arguments,
    } = groups(krate, entry, &mut conditions);
    let mut vertices = Parts::default();
    let (mut immediate_bytes, mut immediate) = (quote!(0), quote!(&[]));
    for Param { name, ty, role } in &entry.params {
        let ty = syntax::standalone(krate, ty);
        match role {
            Role::Vertices { per_instance } => {
                let text = name.unraw().to_string();
                vertices.described.push(quote! {
                    #private::VertexInput {
                        name: #text,
                        per_instance: #per_instance,
                        layout: <#ty as #krate::Data>::LAYOUT,
                    }
                });
                vertices.arguments.push(quote!(__b.#name.vertices()));
            }
            Role::Immediate => {
                immediate_bytes = quote!(#krate::reflect::size_of::<#ty>());
                immediate = quote!(&#private::Immediate::new(__b.#name)?);
            }
            _ => continue,
        }
        conditions.require(&ty, &quote!(#krate::Data));
    }
    let Parts {
        described: vertex_inputs,
        arguments: vertex_arguments,
    } = vertices;
    let overrides = override_items(krate, entry, &mut conditions);
    let override_names = entry
        .overrides()
        .map(|(param, _)| param.name.unraw().to_string());
    let ((shader, params), names) = (entry.shader(), &entry.generics.names);
    let arguments = entry.shape().has_bindings.then(|| quote!(<'__a, #names>));
    let (stage, marker) = match entry.stage.mark {
        Mark::Vertex => (quote!(Vertex), quote!(VertexShader)),
        Mark::Fragment => (quote!(Fragment), quote!(FragmentShader)),
        _ => (quote!(Compute), quote!(ComputeShader)),
    };
    let (name, compiled) = if entry.is_generic() {
        let instance = quote!(<__I as #module::Instance<#names>>);
        (quote!(#instance::NAME), quote!(#instance::COMPILED))
    } else {
        let name = module.unraw().to_string();
        (quote!(#name), quote!(#module::COMPILED))
    };
    let result = quote!(#private::Result<(), #krate::Error>);
    quote! {
        impl<#params> #krate::EntryPoint for #shader #conditions {
            const INTERFACE: &'static #private::Interface = &#private::Interface {
                name: #name,
                stage: #krate::reflect::Stage::#stage,
                groups: &[#(#groups),*],
                vertex_buffers: &[#(#vertex_inputs),*],
                immediate_bytes: #immediate_bytes,
                overrides: &[#(#override_names),*],
            };
            const COMPILED: &'static #private::Compiled = #compiled;
            #overrides
            #private::gpu! {
                type Bindings<'__a> = #module::Bindings #arguments;
                #[inline]
                fn arguments(
                    __b: &Self::Bindings<'_>,
                    __then: impl ::core::ops::FnOnce(&#private::Arguments<'_>) -> #result,
                ) -> #result {
                    __then(&#private::Arguments {
                        groups: &[#(#group_arguments),*],
                        vertices: &[#(#vertex_arguments),*],
                        immediate: #immediate,
                    })
                }
            }
        }
        impl<#params> #krate::#marker for #shader #conditions {}
    }
}

fn override_items(krate: &TokenStream, entry: &Entry, conditions: &mut Conditions) -> TokenStream {
    if entry.overrides().next().is_none() {
        return quote!(
            type Overrides = ();
        );
    }
    let (ty, private) = (entry.overrides_type(), quote!(#krate::__private));
    for (param, _) in entry.overrides() {
        conditions.require(param.ty, &quote!(#private::Override));
    }
    let names = entry.overrides().map(|(param, _)| &param.name);
    let values = if entry.shape().has_defaults {
        quote!(__o.unwrap_or_default())
    } else {
        quote!(__o?)
    };
    quote! {
        type Overrides = #ty;
        #[inline]
        fn constants(__o: #private::Option<Self::Overrides>) -> #private::Option<#private::Vec<f64>> {
            let __o = #values;
            #private::Some(#private::Vec::from([#(#private::Override::constant(__o.#names)),*]))
        }
    }
}

/// Tells rustc that the function, and the constants in its workgroup size, are used: by the GPU.
fn mark_used(entry: &Entry) -> TokenStream {
    if entry.is_opaque {
        return TokenStream::new();
    }
    let is_param = |name: &Ident| entry.params.iter().any(|param| param.name == *name);
    let names_param = |token: &TokenTree| matches!(token, TokenTree::Ident(name) if is_param(name));
    let constants = entry.stage.args.iter().filter(|size| {
        !matches!(size, Expr::Lit(_)) && !syntax::any_token(size.to_token_stream(), &names_param)
    });
    let function = &entry.item.sig.ident;
    let (declared, conditions) = (&entry.generics.declared, &entry.generics.conditions);
    match entry.is_generic() {
        // Its instances use the function.
        true => quote! {
            const _: () = { #[allow(dead_code)] fn __sizes<#declared>() #conditions { let _ = (#(#constants,)*); } };
        },
        false => quote!(const _: () = { let _ = (#function, #(#constants),*); };),
    }
}
