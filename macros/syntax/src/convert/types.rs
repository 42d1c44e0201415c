//! Types and paths.

use std::sync::Arc;

use syn::{GenericArgument, PathArguments};

use super::{Converter, build};
use crate::ast::*;
use crate::name::{Name, intern};

impl Converter {
    pub(super) fn ty(&mut self, ty: &syn::Type) -> Type {
        let (kind, span) = match ty {
            syn::Type::Path(ty) => {
                let path = self.path(ty.qself.as_ref(), &ty.path);
                return Type {
                    span: path.span,
                    kind: TypeKind::Path { path },
                };
            }
            syn::Type::Group(group) => return self.ty(&group.elem),
            syn::Type::Paren(paren) => return self.ty(&paren.elem),
            syn::Type::Reference(reference) => {
                let start = self.span(reference.and_token.span);
                let ty = build::ref_ty(reference.mutability.is_some(), self.ty(&reference.elem));
                (ty.kind, start.to(ty.span))
            }
            syn::Type::Array(array) => {
                let element = Box::new(self.ty(&array.elem));
                let length = Box::new(self.constant(&array.len));
                (
                    TypeKind::Array { element, length },
                    self.span(array.bracket_token.span.join()),
                )
            }
            syn::Type::Slice(slice) => {
                let element = Box::new(self.ty(&slice.elem));
                (
                    TypeKind::Slice { element },
                    self.span(slice.bracket_token.span.join()),
                )
            }
            syn::Type::Tuple(tuple) => {
                let fields = tuple.elems.iter().map(|field| self.ty(field)).collect();
                (
                    TypeKind::Tuple { fields },
                    self.span(tuple.paren_token.span.join()),
                )
            }
            syn::Type::ImplTrait(opaque) => {
                let (bounds, span) = (self.bounds(&opaque.bounds), self.span_of(ty));
                return self.impl_trait(bounds, span);
            }
            syn::Type::FnPtr(pointer) => {
                let span = self.span_of(ty);
                let inputs = pointer.inputs.iter().map(|input| &input.ty);
                let (inputs, output) = self.call_types(inputs, &pointer.output, span);
                let (inputs, output) = (Box::new(inputs), Box::new(output));
                (TypeKind::Pointer { inputs, output }, span)
            }
            syn::Type::Ptr(pointer) => {
                let mutable = matches!(pointer.mutability, syn::PointerMutability::Mut(_));
                let (start, target) = (self.span(pointer.star_token.span), self.ty(&pointer.elem));
                let mut path = build::path(build::raw(mutable), start.to(target.span));
                let span = path.span;
                path.segments[2].args.push(target);
                (TypeKind::Path { path }, span)
            }
            syn::Type::Infer(infer) => (TypeKind::Infer, self.span(infer.underscore_token.span)),
            syn::Type::Never(never) => (TypeKind::Never, self.span(never.bang_token.span)),
            syn::Type::Macro(call) => match self.expand(
                &call.mac,
                <syn::Type as syn::parse::Parse>::parse,
                |this, ty| this.ty(&ty),
            ) {
                Ok(ty) => return ty,
                Err(message) => (TypeKind::Refused { message }, self.span_of(ty)),
            },
            _ => (
                TypeKind::Refused {
                    message: refusal(ty),
                },
                self.span_of(ty),
            ),
        };
        Type { kind, span }
    }

    fn impl_trait(&mut self, bounds: Vec<Path>, span: Span) -> Type {
        let Some(generics) = &mut self.anonymous else {
            return Type {
                kind: TypeKind::Impl { bounds },
                span,
            };
        };
        let name = intern(&format!("impl #{}", generics.params.len()));
        generics.params.push(GenericParam {
            name,
            ty: None,
            default: None,
            may_be_unsized: true,
        });
        generics.predicates.push((build::ty(name, span), bounds));
        build::ty(name, span)
    }

    /// An array length or another constant in a type.
    pub(super) fn constant(&mut self, value: &syn::Expr) -> Type {
        if let syn::Expr::Group(group) = value {
            return self.constant(&group.expr);
        }
        if let syn::Expr::Infer(infer) = value {
            return Type {
                kind: TypeKind::Infer,
                span: self.span(infer.underscore_token.span),
            };
        }
        let value = self.expr(value);
        Type {
            span: value.span,
            kind: TypeKind::Const {
                value: Arc::new(value),
            },
        }
    }

    pub(super) fn path(&mut self, qself: Option<&syn::QSelf>, path: &syn::Path) -> Path {
        let start = qself.map(|qself| self.span(qself.lt_token.span));
        let mut segments = Vec::with_capacity(path.segments.len());
        let mut span = Span::NONE;
        for segment in &path.segments {
            let mut converted = self.segment(&segment.ident, None);
            span = if segments.is_empty() {
                converted.ident.span
            } else {
                span.to(converted.ident.span)
            };
            match &segment.arguments {
                PathArguments::None => {}
                PathArguments::AngleBracketed(args) => {
                    self.arguments(&mut converted, args);
                    span = span.to(self.span(args.gt_token.span));
                }
                PathArguments::Parenthesized(args) => {
                    let inputs = args.inputs.iter().map(|input| &input.ty);
                    let at = converted.ident.span;
                    let (inputs, output) = self.call_types(inputs, &args.output, at);
                    converted.args.push(inputs);
                    converted
                        .bindings
                        .push((build::ident("Output", at), output));
                }
            }
            segments.push(converted);
        }
        let trait_length = qself.map_or(0, |qself| qself.position as u32);
        Path {
            qualified: qself.map(|qself| Box::new(self.ty(&qself.ty))),
            trait_length,
            is_absolute: path.leading_colon.is_some() && (qself.is_none() || trait_length > 0),
            segments,
            span: start.map_or(span, |start| start.to(span)),
        }
    }

    pub(super) fn segment(
        &mut self,
        ident: &syn::Ident,
        args: Option<&syn::AngleBracketedGenericArguments>,
    ) -> Segment {
        let mut segment = Segment {
            ident: self.ident(ident),
            args: Vec::new(),
            bindings: Vec::new(),
        };
        if let Some(args) = args {
            self.arguments(&mut segment, args);
        }
        segment
    }

    fn arguments(&mut self, segment: &mut Segment, args: &syn::AngleBracketedGenericArguments) {
        for arg in &args.args {
            match arg {
                GenericArgument::Type(ty) => segment.args.push(self.ty(ty)),
                GenericArgument::Const(value) => segment.args.push(self.constant(value)),
                GenericArgument::AssocType(binding) => {
                    segment
                        .bindings
                        .push((self.ident(&binding.ident), self.ty(&binding.ty)));
                }
                GenericArgument::Constraint(constraint) => {
                    let ident = self.ident(&constraint.ident);
                    let kind = TypeKind::Impl {
                        bounds: self.bounds(&constraint.bounds),
                    };
                    segment.bindings.push((
                        ident,
                        Type {
                            kind,
                            span: ident.span,
                        },
                    ));
                }
                _ => {}
            }
        }
    }

    /// The inputs as a tuple, and the output, of `Fn(..)` or `fn(..)`.
    fn call_types<'a>(
        &mut self,
        inputs: impl Iterator<Item = &'a syn::Type>,
        output: &syn::ReturnType,
        span: Span,
    ) -> (Type, Type) {
        let tuple = |fields| Type {
            kind: TypeKind::Tuple { fields },
            span,
        };
        let inputs = tuple(inputs.map(|input| self.ty(input)).collect());
        (
            inputs,
            self.output(output).unwrap_or_else(|| tuple(Vec::new())),
        )
    }

    pub(super) fn output(&mut self, output: &syn::ReturnType) -> Option<Type> {
        match output {
            syn::ReturnType::Default => None,
            syn::ReturnType::Type(_, ty) => Some(self.ty(ty)),
        }
    }
}

fn refusal(ty: &syn::Type) -> Name {
    match ty {
        syn::Type::TraitObject(_) => {
            "a shader cannot use `dyn`: a GPU has no indirect calls; use `impl Trait`, a type parameter or an enum"
        }
        _ => "a shader cannot use this kind of type; write the type's name",
    }
}
