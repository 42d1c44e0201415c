//! Where each parameter of an entry point gets its value on the CPU.

use ferroshade_syntax::marks::{self, Mark};
use ferroshade_syntax::vocabulary::{BuiltinValue, ValueType};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, FnArg, ReturnType, Type};

use crate::signature::entry::{Entry, Role};
use crate::signature::syntax::{Conditions, is_never_data, peel};

/// A parameter of an entry point.
pub struct Param<'a> {
    /// Its name, as in `Bindings`.
    pub name: &'a Ident,
    /// Its type, without the outer reference.
    pub ty: &'a Type,
    /// Whether it is a reference, and then whether a mutable one.
    pub reference: Option<bool>,
    /// Where its value comes from.
    pub supply: Supply,
}

/// Where the value of a parameter comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Supply {
    /// `CpuBindings` has it.
    Binding,
    /// `CpuBindings` has this bind group.
    Group,
    /// `Overrides` has it.
    Override,
    /// It is workgroup memory.
    Workgroup,
    /// It is this built-in value.
    Builtin(BuiltinValue),
    /// It is a varying, or a struct of those and built-in values.
    Input,
}

/// The built-in value that `attributes` ask for.
pub fn builtin(attributes: &[Attribute]) -> Option<BuiltinValue> {
    marks::all(attributes)
        .into_iter()
        .find_map(|marked| match marked.mark {
            Mark::Builtin { value } => Some(value),
            _ => None,
        })
}

/// The parameters of `entry`, in order.
pub fn of<'a>(entry: &'a Entry<'_>) -> Vec<Param<'a>> {
    let written = entry
        .item
        .sig
        .inputs
        .iter()
        .filter_map(|input| match input {
            FnArg::Typed(typed) => Some(typed),
            FnArg::Receiver(_) => None,
        });
    let params = entry
        .params
        .iter()
        .zip(written)
        .map(|(param, written)| Param {
            name: &param.name,
            ty: param.ty,
            reference: match peel(&written.ty) {
                Type::Reference(reference) => Some(reference.mutability.is_some()),
                _ => None,
            },
            supply: match param.role {
                Role::Resource(_) | Role::Immediate => Supply::Binding,
                Role::Group(_) => Supply::Group,
                Role::Override(_) => Supply::Override,
                _ if marks::has(&written.attrs, Mark::Workgroup) => Supply::Workgroup,
                _ => builtin(&written.attrs).map_or(Supply::Input, Supply::Builtin),
            },
        });
    params.collect()
}

/// The types of what a fragment shader is given for each pixel, and of what it returns.
pub fn stage_types(entry: &Entry<'_>, params: &[Param<'_>]) -> (TokenStream, TokenStream) {
    // The compiler refuses a type that an impl could not repeat.
    let spell = |ty: &Type| match entry.is_opaque || is_never_data(ty) {
        true => quote!(()),
        false => ty.to_token_stream(),
    };
    let inputs = params.iter().filter(|param| param.supply == Supply::Input);
    let output = match &entry.item.sig.output {
        ReturnType::Type(_, ty) => spell(ty),
        ReturnType::Default => quote!(()),
    };
    (tuple(inputs.map(|param| spell(param.ty))), output)
}

/// What the impls that run `entry` require. Generic code cannot find out whether a type has a byte layout,
/// as the dispatch of any other entry point does.
pub fn conditions(krate: &TokenStream, entry: &Entry<'_>, params: &[Param<'_>]) -> Conditions {
    let mut conditions = entry.generics.conditions.clone();
    for param in params.iter().filter(|it| entry.generics.are_in(it.ty)) {
        match param.supply {
            Supply::Workgroup => conditions.require(param.ty, &quote!(#krate::Data)),
            Supply::Binding if param.is_shared() => {
                conditions.require(param.ty, &quote!(#krate::__private::cpu::Walk));
            }
            Supply::Input if entry.stage.mark == Mark::Compute => {
                conditions.require(param.ty, &quote!(#krate::__private::cpu::Builtins));
            }
            Supply::Builtin(value) => conditions.require(param.ty, &builtin_bound(krate, value)),
            _ => {}
        }
    }
    conditions
}

/// The trait of the types that can take the built-in `value`.
pub fn builtin_bound(krate: &TokenStream, value: BuiltinValue) -> TokenStream {
    let given = match value.facts().ty {
        ValueType::Vec3u => quote!(#krate::prelude::Vec3u),
        ValueType::Vec4f => quote!(#krate::prelude::Vec4f),
        ValueType::Bool => quote!(bool),
        _ => quote!(usize),
    };
    quote!(#krate::__private::cpu::Builtin<#given>)
}

/// One thing as it is, and any other number as a tuple.
pub fn tuple(parts: impl Iterator<Item = impl ToTokens>) -> TokenStream {
    match &parts.collect::<Vec<_>>()[..] {
        [only] => only.to_token_stream(),
        parts => quote!((#(#parts),*)),
    }
}

impl Param<'_> {
    /// Whether it is a field of `CpuBindings`.
    pub fn is_bound(&self) -> bool {
        matches!(self.supply, Supply::Binding | Supply::Group)
    }

    /// Whether invocations take turns with it.
    pub fn is_shared(&self) -> bool {
        self.reference == Some(true)
    }
}
