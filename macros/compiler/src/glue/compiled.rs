//! What the compiler found out about one entry point, as a constant for the runtime.

use std::ops::Range;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::compiled::{Checks, Compiled, Extent};

/// Attaches the compiler's results to `holder`, a type in the module of an entry point or instance.
///
/// The inherent constant hides the empty one that every type has from the trait `Uncompiled`.
pub fn compiled(krate: &TokenStream, holder: &TokenStream, compiled: &Compiled) -> TokenStream {
    let private = quote!(#krate::__private);
    let value = constant(&private, compiled);
    quote! {
        impl #holder {
            #[doc(hidden)]
            pub const OUTPUT: &'static #private::Compiled = #value;
        }
    }
}

/// A reference to the runtime's form of `compiled`.
fn constant(private: &TokenStream, compiled: &Compiled) -> TokenStream {
    let wgsl = Literal::string(&compiled.wgsl);
    let wgsl_web = match compiled.web_prefix.as_str() {
        "" => quote!(__wgsl),
        prefix => quote!(::core::concat!(#prefix, #wgsl)),
    };
    let optional = |value: Option<TokenStream>| match value {
        Some(value) => quote!(#private::Some(#value)),
        None => quote!(#private::None),
    };
    let workgroup_size = optional(compiled.workgroup_size.map(|size| {
        let axes = size.iter().map(|axis| match axis {
            Extent::Fixed(size) => quote!(#private::Extent::Fixed(#size)),
            Extent::Override(id) => quote!(#private::Extent::Override(#id)),
        });
        quote!([#(#axes),*])
    }));
    let fold = optional(compiled.fold.as_ref().map(|fold| {
        let (start, index) = (fold.body_start, &fold.workgroup_index);
        quote!((#start, #index))
    }));
    let varyings = compiled.varyings.iter().map(|varying| {
        let (name, location, signature) = (&varying.name, varying.location, &varying.signature);
        quote!((#name, #location, #signature))
    });
    let array_lengths = compiled.array_lengths.iter();
    let array_lengths = array_lengths
        .map(|(Range { start, end }, (group, index))| quote!((#start, #end, #group, #index)));
    let tables = optional((!compiled.tables.bytes.is_empty()).then(|| {
        let tables = &compiled.tables;
        let (name, declaration, uses) = (&tables.name, &tables.declaration, &tables.uses);
        let cuts = tables
            .cuts
            .iter()
            .map(|Range { start, end }| quote!((#start, #end)));
        let bytes = Literal::byte_string(&tables.bytes);
        quote!(#private::Tables {
            name: #name,
            declaration: #declaration,
            cuts: &[#(#cuts),*],
            uses: &[#(#uses),*],
            bytes: #bytes,
        })
    }));
    let attributes = compiled.attributes.iter().map(|(attribute, location)| {
        let (buffer, first, count) = (attribute.buffer, attribute.first, attribute.count);
        quote!((#buffer, #first, #count, #location))
    });
    let targets = compiled.targets.iter();
    let targets = targets.map(|(location, scalar, count)| quote!((#location, #scalar, #count)));
    let exceeded_limits = &compiled.facts.exceeded_limits;
    let (name, workgroup_bytes) = (&compiled.entry_name, compiled.facts.workgroup_bytes);
    let extensions = &compiled.extensions;
    let native = optional((compiled.native.as_ref()).map(|native| constant(private, native)));
    let checks = match &compiled.checks {
        Checks::Needless => quote!(Needless),
        Checks::Unheard => quote!(Unheard),
        Checks::Failed(cause) => quote!(Failed(#cause)),
        Checks::Text(checked, tokens) => {
            let tokens = tokens.iter().map(|(_, parts)| quote!(&[#(#parts),*]));
            let checked = constant(private, checked);
            quote!(Text(#checked, &[#(#tokens),*]))
        }
    };
    let (key, fingerprint) = (&compiled.key, compiled.fingerprint);
    quote! {
        &{
            let __wgsl = #wgsl;
            #private::Compiled {
                wgsl: __wgsl,
                wgsl_web: #wgsl_web,
                name: #name,
                workgroup_size: #workgroup_size,
                workgroup_bytes: #workgroup_bytes,
                exceeded_limits: &[#(#exceeded_limits),*],
                extensions: &[#(#extensions),*],
                attributes: &[#(#attributes),*],
                targets: &[#(#targets),*],
                varyings: &[#(#varyings),*],
                fold: #fold,
                tables: #tables,
                array_lengths: &[#(#array_lengths),*],
                native: #native,
                checks: #private::Checks::#checks,
                key: #key,
                fingerprint: #fingerprint,
            }
        }
    }
}
