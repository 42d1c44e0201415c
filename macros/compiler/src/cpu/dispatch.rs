//! The function behind `cpu_with`, which hands each invocation its arguments.

use ferroshade_syntax::marks::Mark;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{ItemFn, Type};

use super::module::bindings_type;
use super::params::{self, Param, Supply, tuple};
use super::plan::{Needs, Twin};
use super::structs::strides;
use super::twin::{self, Source};
use crate::signature::entry::Entry;
use crate::signature::syntax::peel;

struct Dispatch<'a> {
    entry: &'a Entry<'a>,
    params: Vec<Param<'a>>,
    /// The twin, if there is one.
    twin: Option<&'a Ident>,
    needs: Needs,
}

/// The dispatch of the entry point `item`, with its twin.
pub fn generate(
    krate: &TokenStream,
    source: &mut Source<'_>,
    item: &mut ItemFn,
    twin: Option<Twin>,
    needs: Needs,
) -> TokenStream {
    let name = format_ident!(
        "__twin_{}",
        item.sig.ident.unraw(),
        span = Span::call_site()
    );
    let twin = twin.map(|twin| twin::for_entry(source, &name, item, twin));
    let Some(entry) = Entry::parse(item).filter(|entry| entry.stage.mark != Mark::Vertex) else {
        return TokenStream::new();
    };
    let dispatch = Dispatch {
        entry: &entry,
        params: params::of(&entry),
        twin: twin.as_ref().map(|_| &name),
        needs,
    };
    // The runtime's stand-in answers for one whose references are behind aliases.
    if dispatch.params.iter().any(|param| {
        param.reference.is_none() && (param.is_bound() || param.supply == Supply::Workgroup)
    }) {
        return TokenStream::new();
    }
    let module = &item.sig.ident;
    let bound = dispatch.params.iter().filter(|param| param.is_bound());
    let fields = bound.map(|param| (param.name, variable(param)));
    let fields = fields.map(|(field, variable)| quote!(#field: #variable));
    let bindings = quote!(#module::CpuBindings { #(#fields),* });
    let (ty, overrides) = (bindings_type(&entry, &quote!()), entry.overrides_type());
    let rest = quote!(#overrides, #krate::cpu::Options);
    let (params, output, body) = if entry.stage.mark == Mark::Compute {
        let params = quote!((#bindings, __count, __overrides, __options): (#ty, impl #krate::Invocations, #rest));
        (params, quote!(()), dispatch.compute())
    } else {
        let (inputs, output) = params::stage_types(&entry, &dispatch.params);
        let params = quote! {
            ((#bindings, __size, __overrides, __options), __inputs):
            ((#ty, [u32; 2], #rest), &dyn ::core::ops::Fn(#krate::cpu::Pixel) -> #inputs)
        };
        (
            params,
            quote!(#krate::cpu::Image<#output>),
            dispatch.fragment(),
        )
    };
    let (shader, generics) = entry.shader();
    let conditions = params::conditions(krate, &entry, &dispatch.params);
    let visibility = entry.is_generic().then(|| quote!(#[doc(hidden)] pub));
    quote! {
        #twin
        impl<#generics> #shader #conditions {
            #[inline]
            #visibility fn run_on_cpu(#params) -> #krate::__private::Result<#output, #krate::Error> { #body }
        }
    }
}

/// The variable for a parameter. Under its own name it could hide the entry point.
fn variable(param: &Param<'_>) -> Ident {
    format_ident!("__p_{}", param.name.unraw(), span = Span::call_site())
}

impl Dispatch<'_> {
    fn compute(&self) -> TokenStream {
        let overrides = self.entry.overrides().map(|(param, _)| &param.name);
        let given = self
            .entry
            .stage
            .args
            .iter()
            .map(|size| quote!((#size) as u32));
        let size = given.chain(std::iter::repeat(quote!(1))).take(3);
        let (mut alone, run) = (TokenStream::new(), self.call(true));
        // One that never waits needs no fibers.
        if (!self.needs.waits || self.entry.is_generic())
            && !self
                .params
                .iter()
                .any(|param| param.supply == Supply::Workgroup)
        {
            let slices = self.params.iter().filter(|param| {
                param.supply == Supply::Binding && matches!(peel(param.ty), Type::Slice(_))
            });
            let slices = slices.map(variable);
            let call = self.call(false);
            alone = quote!(return __run.run_alone([#(#slices.len()),*], #[inline(always)] move |__ids| #call););
            if self.params.iter().any(Param::is_shared) {
                alone = quote!(if !__run.is_checked() { #alone });
            }
            if self.entry.is_generic() {
                let (module, names) = (&self.entry.item.sig.ident, &self.entry.generics.names);
                alone = quote!(if !<__I as #module::Instance<#names>>::WAITS { #alone });
            }
        }
        let (storage, workgroup) = (self.share(false), self.share(true));
        let walks = self.walks();
        let zeroed = self
            .params
            .iter()
            .filter(|param| param.supply == Supply::Workgroup)
            .map(|param| {
                let (variable, ty, name) =
                    (variable(param), param.ty, param.name.unraw().to_string());
                quote!(let #variable = &mut (&__cpu::Zero::<#ty>::NEW).zeroed(#name)?;)
            });
        let together = self.guard(quote! {
            use __cpu::{WithZero as _, WithoutZero as _};
            let __run = __run.together();
            let mut __memory = __run.storage();
            #storage
            for __index in __run.indices() {
                #(#zeroed)*
                let mut __memory = __run.workgroup();
                #workgroup
                __run.run(__index, #walks, &|__ids| #run)?;
            }
            ::core::result::Result::Ok(())
        });
        quote! {
            let __run = __cpu::Compute::new(__count, { #(let #overrides = __overrides.#overrides; let _ = &#overrides;)* [#(#size),*] }, __options)?;
            #alone
            #together
        }
    }

    fn fragment(&self) -> TokenStream {
        let inputs = self
            .params
            .iter()
            .filter(|param| param.supply == Supply::Input);
        let inputs = tuple(inputs.map(variable));
        let (writes, storage) = (self.params.iter().any(Param::is_shared), self.share(false));
        let (call, walks) = (self.call(true), self.walks());
        self.guard(quote! {
            let __run = __cpu::Render::new(__size, #writes, __options)?;
            let mut __memory = __run.storage();
            #storage
            __run.run(#walks, &|__ids| {
                let #inputs = __inputs(__ids.pixel);
                #call
            })
        })
    }

    /// `body`, which runs invocations side by side, unless that takes a twin and there is none.
    fn guard(&self, body: TokenStream) -> TokenStream {
        match self.twin.is_none() && self.params.iter().any(Param::is_shared) {
            true => quote!(__cpu::without_twin()),
            false => body,
        }
    }

    /// Turns each `&mut` to workgroup memory, or else to storage, into memory that is shared.
    fn share(&self, workgroup: bool) -> TokenStream {
        let params = self
            .params
            .iter()
            .filter(|param| param.is_shared() && (param.supply == Supply::Workgroup) == workgroup);
        let shares = params.map(|param| {
            let (variable, name, strides) = (
                variable(param),
                param.name.unraw().to_string(),
                strides(param.ty),
            );
            match param.supply {
                Supply::Group => quote!(let #variable = __memory.share_group(#name, #variable);),
                _ => quote!(let #variable = __memory.share(#name, #variable, #strides);),
            }
        });
        shares.collect()
    }

    /// What shows the shared memory to the runtime, if it has enums that references may lead into.
    fn walks(&self) -> TokenStream {
        if !self.needs.has_payloads {
            return quote!(::core::option::Option::None);
        }
        let shared = self.params.iter().filter(|param| param.is_shared());
        let walks = shared.map(|param| {
            let (variable, name) = (variable(param), param.name.unraw().to_string());
            quote!((&__cpu::Walked(&*#variable.lend(), #name)).walk_or_give_up(__walker);)
        });
        quote!(::core::option::Option::Some(&|__walker| {
            use __cpu::{WithWalk as _, WithoutWalk as _};
            #(#walks)*
        }))
    }

    /// One invocation.
    fn call(&self, is_together: bool) -> TokenStream {
        let arguments = self.params.iter().map(|param| {
            let (name, variable) = (param.name, variable(param));
            match param.supply {
                Supply::Builtin(builtin) => {
                    let builtin = format_ident!("{}", builtin.name());
                    quote!(__cpu::Builtin::convert(__ids.#builtin()))
                }
                Supply::Input if self.entry.stage.mark == Mark::Compute => {
                    quote!(__cpu::Builtins::new(__ids))
                }
                Supply::Override => quote!(__overrides.#name),
                Supply::Group if param.is_shared() => {
                    let lend = is_together.then(|| quote!(.lend()));
                    quote!(&mut *__cpu::own_group(#variable #lend))
                }
                _ if param.is_shared() && is_together => quote!(#variable.lend()),
                _ => variable.into_token_stream(),
            }
        });
        let arguments: Vec<_> = arguments.collect();
        let (function, names) = (&self.entry.item.sig.ident, &self.entry.generics.names);
        match self.twin.filter(|_| is_together) {
            Some(twin) => quote!(__cpu::Deferred::run(#twin::<#names>(#(#arguments),*))),
            None => quote!(#function::<#names>(#(#arguments),*)),
        }
    }
}
