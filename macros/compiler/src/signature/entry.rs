//! Reads the signature of an entry point.

use ferroshade_syntax::marks::{self, Mark, Marked};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Expr, FnArg, ItemFn, Pat, PatType, Type};

use super::generics::Generics;
use super::resource::{self, Resource};
use super::syntax;

/// A function marked `#[compute]`, `#[vertex]` or `#[fragment]`.
pub struct Entry<'a> {
    /// The function.
    pub item: &'a ItemFn,
    /// The mark that names its stage, with the workgroup size if it is `#[compute]`.
    pub stage: Marked,
    /// Its parameters, or none if their types cannot be named outside the function.
    pub params: Vec<Param<'a>>,
    /// Whether it takes an `impl Trait`, which the compiler refuses.
    pub is_opaque: bool,
    /// Its type and const parameters.
    pub generics: Generics,
}

ferroshade_syntax::encodable! {
    /// What decides which items the module of an entry point, or of an instance, has.
    #[derive(Clone, Copy)]
    pub struct Shape {
        pub stage: Mark,
        /// Whether `Bindings` has fields.
        pub has_bindings: bool,
        pub has_groups: bool,
        /// Whether it takes what an earlier stage gives, besides built-in parameters.
        pub has_inputs: bool,
        pub has_overrides: bool,
        /// Whether no overridable constant lacks a default.
        pub has_defaults: bool,
    }
}

/// A parameter of an entry point.
pub struct Param<'a> {
    /// Its name, or `argN` if it is a pattern.
    pub name: Ident,
    /// Its type, without the outer reference.
    pub ty: &'a Type,
    /// Where its value comes from.
    pub role: Role<'a>,
}

/// Where the value of a parameter comes from.
pub enum Role<'a> {
    /// A loose buffer, texture or sampler.
    Resource(Resource<'a>),
    /// The bind group with this number.
    Group(u32),
    /// `#[immediate]`
    Immediate,
    /// `#[overridable]`, with its default.
    Override(Option<Box<Expr>>),
    /// `#[vertex_buffer]` or `#[instance_buffer]`
    Vertices {
        /// Which of the two.
        per_instance: bool,
    },
    /// A built-in value, a varying or workgroup memory: nothing that the host supplies.
    Internal {
        /// Whether it is a varying, or a struct of those and built-in values.
        is_input: bool,
    },
}

impl<'a> Entry<'a> {
    /// Reads `item`, if it is an entry point.
    pub fn parse(item: &'a ItemFn) -> Option<Self> {
        let is_stage = |m: &Marked| matches!(m.mark, Mark::Compute | Mark::Vertex | Mark::Fragment);
        let stage = marks::all(&item.attrs).into_iter().find(is_stage);
        let stage = stage.or_else(|| malformed_stage(item))?;
        let is_impl = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "impl");
        let is_opaque = syntax::any_token(item.sig.inputs.to_token_stream(), &is_impl);
        let typed = item
            .sig
            .inputs
            .iter()
            .enumerate()
            .filter_map(|(index, input)| match input {
                FnArg::Typed(typed) if !is_opaque => Some(Param::new(typed, index)),
                _ => None,
            });
        let mut params: Vec<Param> = typed.collect();
        let resources = params.iter_mut().filter_map(|param| match &mut param.role {
            Role::Resource(resource) => Some(resource),
            _ => None,
        });
        resource::number(&mut resources.collect::<Vec<_>>());
        let mut generics = Generics::of(&item.sig.generics);
        for param in &params {
            if matches!(param.role, Role::Override(_)) && generics.are_in(param.ty) {
                let derived = quote!(::core::marker::Copy + ::core::fmt::Debug);
                generics.conditions.require(param.ty, &derived);
            }
        }
        Some(Self {
            item,
            stage,
            params,
            is_opaque,
            generics,
        })
    }

    /// Whether it has type or const parameters.
    pub fn is_generic(&self) -> bool {
        !self.generics.is_empty()
    }

    /// The type that stands for it, and the parameters of an impl for that beside the module.
    pub fn shader(&self) -> (TokenStream, TokenStream) {
        let module = &self.item.sig.ident;
        let Generics {
            declared, names, ..
        } = &self.generics;
        match self.is_generic() {
            true => (
                quote!(#module::Shader<__I, #names>),
                quote!(__I: #module::Instance<#names>, #declared),
            ),
            false => (quote!(#module::Shader), TokenStream::new()),
        }
    }

    /// The type of its overridable constants, beside the module.
    pub fn overrides_type(&self) -> TokenStream {
        let (module, names) = (&self.item.sig.ident, &self.generics.names);
        match self.overrides().next() {
            Some(_) => quote!(#module::Overrides<#names>),
            None => quote!(()),
        }
    }

    /// Which items its module has.
    pub fn shape(&self) -> Shape {
        let has = |test: fn(&Role) -> bool| self.params.iter().any(|param| test(&param.role));
        Shape {
            stage: self.stage.mark,
            has_bindings: has(|it| !matches!(it, Role::Override(_) | Role::Internal { .. })),
            has_groups: has(|it| matches!(it, Role::Group(_))),
            has_inputs: has(|it| matches!(it, Role::Internal { is_input: true })),
            has_overrides: has(|it| matches!(it, Role::Override(_))),
            has_defaults: !has(|it| matches!(it, Role::Override(None))),
        }
    }

    /// The overridable constants, in order of id, each with its default.
    pub fn overrides(&self) -> impl Iterator<Item = (&Param<'a>, Option<&Expr>)> + Clone {
        self.params.iter().filter_map(|param| match &param.role {
            Role::Override(default) => Some((param, default.as_deref())),
            _ => None,
        })
    }
}

/// The stage that a misspelt or incomplete attribute means, so that the module is still there.
fn malformed_stage(item: &ItemFn) -> Option<Marked> {
    let mark = item.attrs.iter().find_map(|attribute| {
        match marks::intended(&attribute.path().get_ident()?.to_string())? {
            "compute" => Some(Mark::Compute),
            "vertex" => Some(Mark::Vertex),
            "fragment" => Some(Mark::Fragment),
            _ => None,
        }
    })?;
    let args = Vec::new();
    Some(Marked { mark, args })
}

impl<'a> Param<'a> {
    fn new(typed: &'a PatType, index: usize) -> Self {
        let name = match &*typed.pat {
            Pat::Ident(pattern) => pattern.ident.clone(),
            _ => format_ident!("arg{index}"),
        };
        let marks = marks::all(&typed.attrs);
        let resource = || {
            let resource = Resource::new(name.clone(), &typed.ty, &marks);
            Role::Resource(Resource {
                dynamic: false,
                ..resource
            })
        };
        let marked = marks.iter().find_map(|marked| {
            Some(match marked.mark {
                Mark::Uniform | Mark::Storage => resource(),
                Mark::Group { group } => Role::Group(group),
                Mark::Immediate => Role::Immediate,
                Mark::Overridable => Role::Override(marked.args.first().cloned().map(Box::new)),
                Mark::VertexBuffer => Role::Vertices {
                    per_instance: false,
                },
                Mark::InstanceBuffer => Role::Vertices { per_instance: true },
                Mark::Builtin { .. } | Mark::Workgroup => Role::Internal { is_input: false },
                Mark::Location { .. } => Role::Internal { is_input: true },
                _ => return None,
            })
        });
        let role = marked.unwrap_or_else(|| match syntax::peel(&typed.ty) {
            Type::Reference(_) => resource(),
            _ => Role::Internal { is_input: true },
        });
        let (ty, _) = resource::referent(&typed.ty);
        Self { name, ty, role }
    }
}
