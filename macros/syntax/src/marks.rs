//! Ferroshade's own attributes, such as `#[compute(..)]` and `#[storage]`.
//!
//! This module knows how each is spelt. Where each may stand is the compiler's business.

use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, Ident, LitInt, Meta, Result, Token};

use crate::name::Name;
use crate::suggest;
use crate::vocabulary::BuiltinValue;

crate::encodable! {
    /// One of our attributes, without the expressions in it.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Mark {
        /// `#[compute(workgroup_size(x, y, z))]`; the one to three sizes are in [`Marked::args`].
        Compute,
        /// `#[vertex]`
        Vertex,
        /// `#[fragment]`
        Fragment,
        /// `#[bind_group]`
        BindGroup,
        /// `#[cpu_only]`
        CpuOnly,
        /// `#[shader]` inside a shader module, where it adds nothing.
        Shader,
        /// `#[builtin(name)]`
        Builtin {
            /// The value that it names.
            value: BuiltinValue,
        },
        /// `#[uniform]`
        Uniform,
        /// `#[storage]`
        Storage,
        /// `#[dynamic_offset]`, on a buffer in a bind group.
        DynamicOffset,
        /// `#[workgroup]`
        Workgroup,
        /// `#[overridable]`, or `#[overridable(default = ..)]` with that in [`Marked::args`].
        Overridable,
        /// `#[immediate]`
        Immediate,
        /// `#[group(n)]`
        Group {
            /// The number of the bind group.
            group: u32,
        },
        /// `#[vertex_buffer]`
        VertexBuffer,
        /// `#[instance_buffer]`
        InstanceBuffer,
        /// `#[binding(group = g, index = i)]`
        Binding {
            /// Left out on a field of a bind group, and where it is 0.
            group: Option<u32>,
            /// The number of the binding.
            index: u32,
        },
        /// `#[location(n)]`
        Location {
            /// The number of the location.
            location: u32,
        },
        /// `#[blend_src(n)]`
        BlendSrc {
            /// 0 or 1.
            source: u32,
        },
        /// `#[interpolate(kind)]` or `#[interpolate(kind, sampling)]`
        Interpolate {
            /// `perspective`, `linear` or `flat`.
            kind: Name,
            /// Where in the pixel, or from which vertex, the value is taken.
            sampling: Option<Name>,
        },
        /// `#[invariant]`
        Invariant,
        /// `#[format(unorm8x4)]`
        Format {
            /// A vertex format, as WebGPU names it but with `_` for `-`.
            format: Name,
        },
        /// `#[diagnostic_off(rule)]`
        DiagnosticOff {
            /// `derivative_uniformity` or `subgroup_uniformity`.
            rule: Name,
        },
    }
}

/// A mark as it was written.
#[derive(Clone)]
pub struct Marked {
    /// Which attribute it is.
    pub mark: Mark,
    /// The expressions in it.
    pub args: Vec<Expr>,
}

/// The names of all marks.
#[rustfmt::skip]
pub const NAMES: &[Name] = &[
    "bind_group", "binding", "blend_src", "builtin", "compute", "cpu_only", "diagnostic_off",
    "dynamic_offset", "format", "fragment", "group", "immediate", "instance_buffer", "interpolate",
    "invariant", "location", "overridable", "shader", "storage", "uniform", "vertex",
    "vertex_buffer", "workgroup",
];

/// The names of WebGPU's vertex formats.
#[rustfmt::skip]
pub const FORMATS: &[Name] = &[
    "uint8", "uint8x2", "uint8x4", "sint8", "sint8x2", "sint8x4", "unorm8", "unorm8x2", "unorm8x4",
    "snorm8", "snorm8x2", "snorm8x4", "uint16", "uint16x2", "uint16x4", "sint16", "sint16x2",
    "sint16x4", "unorm16", "unorm16x2", "unorm16x4", "snorm16", "snorm16x2", "snorm16x4",
    "float16", "float16x2", "float16x4", "float32", "float32x2", "float32x3", "float32x4",
    "uint32", "uint32x2", "uint32x3", "uint32x4", "sint32", "sint32x2", "sint32x3", "sint32x4",
    "unorm10_10_10_2", "unorm8x4_bgra",
];

/// Whether the attribute with this `path` is known to leave its item as it is written.
pub fn is_inert(path: &[Name]) -> bool {
    #[rustfmt::skip]
    const BUILT_IN: &[Name] = &[
        "inline", "must_use", "allow", "automatically_derived", "cfg", "cfg_attr", "cold",
        "collapse_debuginfo", "debugger_visualizer", "deny", "deprecated", "derive", "doc", "expect",
        "export_name", "forbid", "global_allocator", "ignore", "instruction_set", "link",
        "link_name", "link_section", "macro_export", "macro_use", "no_implicit_prelude", "no_link",
        "no_mangle", "non_exhaustive", "panic_handler", "path", "repr", "should_panic",
        "target_feature", "test", "track_caller", "unsafe", "used", "warn",
    ];
    match path {
        [name] => BUILT_IN.contains(name) || NAMES.contains(name),
        [tool, ..] => ["clippy", "diagnostic", "miri", "rust_analyzer", "rustfmt"].contains(tool),
        [] => true,
    }
}

/// The well-formed marks among `attributes`, for passes that leave errors to the compiler.
pub fn all(attributes: &[Attribute]) -> Vec<Marked> {
    attributes
        .iter()
        .filter_map(|attribute| parse(attribute)?.ok())
        .collect()
}

/// Whether `attributes` hold `mark`.
pub fn has(attributes: &[Attribute], mark: Mark) -> bool {
    all(attributes).iter().any(|marked| marked.mark == mark)
}

/// The mark that an attribute named `name` is, or is a misspelling of.
pub fn intended(name: &str) -> Option<Name> {
    // Attributes of Rust's own that are near to one of ours, or too common to spend time on.
    const RUST: &[&str] = &[
        "doc", "derive", "allow", "inline", "must_use", "cfg", "forbid",
    ];
    if RUST.contains(&name) {
        return None;
    }
    let exact = NAMES.iter().copied().find(|&known| known == name);
    exact.or_else(|| suggest::closest(name, NAMES.iter().copied()))
}

/// Parses `attribute`, or gives `None` if it is not one of ours.
pub fn parse(attribute: &Attribute) -> Option<Result<Marked>> {
    let ident = attribute.path().get_ident()?;
    let name = intended(&ident.to_string())?;
    if ident != name {
        let message = format!("there is no attribute `{ident}`; did you mean `{name}`?");
        return Some(Err(Error::new(ident.span(), message)));
    }
    let tokens = match &attribute.meta {
        Meta::Path(_) => proc_macro2::TokenStream::new(),
        Meta::List(list) => list.tokens.clone(),
        Meta::NameValue(_) => return Some(Err(usage(name, attribute))),
    };
    let mut misspelt = None;
    let parser = |input: ParseStream| arguments(name, input, &mut misspelt);
    let parsed = parser.parse2(tokens);
    Some(parsed.map_err(|_| misspelt.unwrap_or_else(|| usage(name, attribute))))
}

fn usage(name: Name, attribute: &Attribute) -> Error {
    let form = match name {
        "compute" => "compute(workgroup_size(x))]`, with one to three sizes",
        "builtin" => "builtin(name)]`, with the WGSL name of a built-in value",
        "overridable" => "overridable]` or `#[overridable(default = value)]`",
        "binding" => "binding(group = 0, index = 0)]`, with integer literals",
        "interpolate" => "interpolate(kind)]` or `#[interpolate(kind, sampling)]`",
        "format" => "format(name)]`, with a vertex format such as `unorm8x4`",
        "diagnostic_off" => "diagnostic_off(rule)]`, with a rule such as `derivative_uniformity`",
        "group" | "location" | "blend_src" => &format!("{name}(0)]`, with an integer literal"),
        _ => &format!("{name}]`, with no arguments"),
    };
    Error::new_spanned(attribute, format!("write this attribute as `#[{form}"))
}

fn arguments(name: Name, input: ParseStream, misspelt: &mut Option<Error>) -> Result<Marked> {
    let mut word = |what: &str, choices: &[Name]| -> Result<Name> {
        let ident: Ident = input.parse()?;
        choices
            .iter()
            .copied()
            .find(|&choice| ident == choice)
            .ok_or_else(|| {
                let offer = suggest::offer(&ident.to_string(), choices);
                let error = Error::new(
                    ident.span(),
                    format!("there is no {what} `{ident}`; {offer}"),
                );
                misspelt.insert(error).clone()
            })
    };
    let number = || input.parse::<LitInt>()?.base10_parse::<u32>();
    let more = || input.parse::<Token![,]>().is_ok() && !input.is_empty();
    let mut args = Vec::new();
    let mark = match name {
        "compute" => {
            word("setting", &["workgroup_size"])?;
            let sizes;
            syn::parenthesized!(sizes in input);
            args.extend(Punctuated::<Expr, Token![,]>::parse_terminated(&sizes)?);
            if !(1..=3).contains(&args.len()) {
                return Err(input.error("sizes"));
            }
            Mark::Compute
        }
        "overridable" => {
            if !input.is_empty() {
                word("setting", &["default"])?;
                input.parse::<Token![=]>()?;
                args.push(input.parse()?);
            }
            Mark::Overridable
        }
        "binding" => {
            let (mut group, mut index) = (None, None);
            loop {
                let is_group = word("setting", &["group", "index"])? == "group";
                input.parse::<Token![=]>()?;
                let slot = if is_group { &mut group } else { &mut index };
                if slot.replace(number()?).is_some() {
                    return Err(input.error("twice"));
                }
                if !more() {
                    break;
                }
            }
            Mark::Binding {
                group,
                index: index.ok_or_else(|| input.error("index"))?,
            }
        }
        "interpolate" => {
            let kind = word("interpolation", &["perspective", "linear", "flat"])?;
            let samplings: &[Name] = match kind {
                "flat" => &["first", "either"],
                _ => &["center", "centroid", "sample"],
            };
            let what = format!("`{kind}` sampling");
            let sampling = if more() {
                Some(word(&what, samplings)?)
            } else {
                None
            };
            Mark::Interpolate { kind, sampling }
        }
        "diagnostic_off" => Mark::DiagnosticOff {
            rule: word("rule", &["derivative_uniformity", "subgroup_uniformity"])?,
        },
        "builtin" => {
            let name = word("built-in value", BuiltinValue::NAMES)?;
            let value = BuiltinValue::named(name).ok_or_else(|| input.error(name))?;
            Mark::Builtin { value }
        }
        "format" => Mark::Format {
            format: word("vertex format", FORMATS)?,
        },
        "group" => Mark::Group { group: number()? },
        "location" => Mark::Location {
            location: number()?,
        },
        "blend_src" => Mark::BlendSrc { source: number()? },
        "vertex" => Mark::Vertex,
        "fragment" => Mark::Fragment,
        "bind_group" => Mark::BindGroup,
        "cpu_only" => Mark::CpuOnly,
        "uniform" => Mark::Uniform,
        "storage" => Mark::Storage,
        "dynamic_offset" => Mark::DynamicOffset,
        "workgroup" => Mark::Workgroup,
        "immediate" => Mark::Immediate,
        "vertex_buffer" => Mark::VertexBuffer,
        "instance_buffer" => Mark::InstanceBuffer,
        "invariant" => Mark::Invariant,
        _ => Mark::Shader,
    };
    more();
    Ok(Marked { mark, args })
}
