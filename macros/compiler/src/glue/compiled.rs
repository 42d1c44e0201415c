//! What the compiler found out about one entry point.

use std::ops::Range;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::check::Facts;

/// A translated and validated entry point.
#[derive(Default)]
pub struct Compiled {
    /// The shader as native wgpu takes it.
    pub wgsl: String,
    /// The directives that browsers need in front of [`Self::wgsl`].
    pub web_prefix: String,
    /// The name of the entry point in the WGSL.
    pub entry_name: String,
    /// The three workgroup sizes of a compute shader.
    pub workgroup_size: Option<[Extent; 3]>,
    /// For each vertex or instance buffer in order, the location of each field that is not
    /// zero-sized. A matrix, array or nested struct takes consecutive locations from there.
    pub vertex_locations: Vec<Vec<u32>>,
    /// What a vertex shader passes on or a fragment shader receives, built-in values aside.
    pub varyings: Vec<Varying>,
    /// The locations that a fragment shader writes.
    pub target_locations: Vec<u32>,
    /// The WGSL extensions in use: `f16`, `subgroups`, `clip_distances` and so on.
    pub extensions: Vec<&'static str>,
    /// Present if a compute shader sees its place in the dispatch through linear indices alone.
    pub fold: Option<Fold>,
    /// Every `arrayLength(..)` in the WGSL, with the group and index of its binding.
    pub array_lengths: Vec<(Range<usize>, (u32, u32))>,
    /// What validation found.
    pub facts: Facts,
}

/// One dimension of a workgroup.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// A size that is known at build time.
    Fixed(u32),
    /// The overridable constant with this id.
    Override(usize),
}

/// Where a guard can be put that ends the workgroups past the wanted count.
pub struct Fold {
    /// The byte offset of the start of the entry point's body.
    pub body_start: usize,
    /// A `u32` expression for the linear index of the workgroup.
    pub workgroup_index: String,
}

/// A value that is passed from the vertex stage to the fragment stage.
pub struct Varying {
    /// The name of the field or parameter.
    pub name: String,
    /// Its location.
    pub location: u32,
    /// Its type and interpolation, in a spelling that is equal exactly when two stages agree:
    /// `vec2f`, `u32 flat` or `f32 linear centroid`, with WGSL's defaults left out.
    pub signature: String,
}

/// Attaches the compiler's results to the module of an entry point, which `module` names.
///
/// The inherent constant hides the empty one that every type has from the trait `Uncompiled`.
pub fn compiled(krate: &TokenStream, module: &TokenStream, compiled: &Compiled) -> TokenStream {
    let private = quote!(#krate::__private);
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
    let vertex_locations = compiled
        .vertex_locations
        .iter()
        .map(|list| quote!(&[#(#list),*]));
    let (name, workgroup_bytes) = (&compiled.entry_name, compiled.facts.workgroup_bytes);
    let (extensions, targets) = (&compiled.extensions, &compiled.target_locations);
    quote! {
        impl #module::Shader {
            #[doc(hidden)]
            pub const OUTPUT: &'static #private::Compiled = &{
                let __wgsl = #wgsl;
                #private::Compiled {
                    wgsl: __wgsl,
                    wgsl_web: #wgsl_web,
                    name: #name,
                    workgroup_size: #workgroup_size,
                    workgroup_bytes: #workgroup_bytes,
                    extensions: &[#(#extensions),*],
                    vertex_locations: &[#(#vertex_locations),*],
                    target_locations: &[#(#targets),*],
                    varyings: &[#(#varyings),*],
                    fold: #fold,
                    array_lengths: &[#(#array_lengths),*],
                }
            };
        }
    }
}
