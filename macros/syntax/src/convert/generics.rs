//! Generic parameters and bounds.

use syn::punctuated::Punctuated;
use syn::{Token, TypeParamBound};

use super::{Converter, build, plain_name};
use crate::ast::{GenericParam, Generics, Path};

fn is_relaxed(bounds: &Punctuated<TypeParamBound, Token![+]>) -> bool {
    bounds
        .iter()
        .any(|bound| matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_some()))
}

impl Converter {
    pub(super) fn generics(&mut self, generics: &syn::Generics) -> Generics {
        let mut out = Generics::default();
        for param in &generics.params {
            match param {
                syn::GenericParam::Type(syn::TypeParam { attrs, .. })
                | syn::GenericParam::Const(syn::ConstParam { attrs, .. })
                    if !self.config.keeps(attrs) => {}
                syn::GenericParam::Type(param) => {
                    let ident = self.ident(&param.ident);
                    let default = param.default.as_ref().map(|(_, ty)| self.ty(ty));
                    out.params.push(GenericParam {
                        name: ident.name,
                        ty: None,
                        default,
                        may_be_unsized: is_relaxed(&param.bounds),
                    });
                    let bounds = self.bounds(&param.bounds);
                    if !bounds.is_empty() {
                        out.predicates
                            .push((build::ty(ident.name, ident.span), bounds));
                    }
                }
                syn::GenericParam::Const(param) => out.params.push(GenericParam {
                    name: self.ident(&param.ident).name,
                    ty: Some(self.ty(&param.ty)),
                    may_be_unsized: false,
                    default: param
                        .default
                        .as_ref()
                        .map(|(_, value)| self.constant(value)),
                }),
                syn::GenericParam::Lifetime(_) => {}
            }
        }
        for predicate in generics
            .where_clause
            .iter()
            .flat_map(|clause| &clause.predicates)
        {
            if let syn::WherePredicate::Type(predicate) = predicate {
                if let syn::Type::Path(subject) = &predicate.bounded_ty
                    && is_relaxed(&predicate.bounds)
                {
                    let name = subject.path.get_ident().map(|ident| plain_name(ident).0);
                    out.params
                        .iter_mut()
                        .for_each(|param| param.may_be_unsized |= Some(param.name) == name);
                }
                out.predicates.push((
                    self.ty(&predicate.bounded_ty),
                    self.bounds(&predicate.bounds),
                ));
            }
        }
        out
    }

    pub(super) fn bounds(&mut self, bounds: &Punctuated<TypeParamBound, Token![+]>) -> Vec<Path> {
        let convert = |bound: &TypeParamBound| match bound {
            TypeParamBound::Trait(bound) if bound.maybe.is_none() => {
                Some(self.path(None, &bound.path))
            }
            _ => None,
        };
        bounds.iter().filter_map(convert).collect()
    }
}
