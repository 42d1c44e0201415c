//! Patterns.

use syn::Token;
use syn::punctuated::Punctuated;

use super::Converter;
use crate::ast::*;

impl Converter {
    pub(super) fn pat(&mut self, pat: &syn::Pat) -> Pat {
        let value = |value: Expr| {
            (
                value.span,
                PatKind::Value {
                    value: Box::new(value),
                },
            )
        };
        let (span, kind) = match pat {
            syn::Pat::Ident(binding) => {
                let ident = self.variable(&binding.ident);
                let inner = binding
                    .subpat
                    .as_ref()
                    .map(|(_, inner)| Box::new(self.pat(inner)));
                let (by_ref, mutable) = (binding.by_ref.is_some(), binding.mutability.is_some());
                (
                    ident.span,
                    PatKind::Name {
                        ident,
                        by_ref,
                        mutable,
                        inner,
                    },
                )
            }
            syn::Pat::Wild(wild) => (self.span(wild.underscore_token.span), PatKind::Wild),
            syn::Pat::Rest(rest) => (self.span(rest.dot2_token.spans[0]), PatKind::Rest),
            syn::Pat::Paren(paren) => return self.pat(&paren.pat),
            syn::Pat::Lit(literal) if let syn::Lit::ByteStr(bytes) = &literal.lit => {
                let span = self.span(bytes.span());
                let element = |byte| Pat {
                    kind: value(byte).1,
                    span,
                };
                let bytes = bytes.value();
                let elements = super::literal::byte_literals(&bytes, span).map(element);
                let elements = elements.collect();
                (span, PatKind::Slice { elements })
            }
            syn::Pat::Lit(literal) => value(self.literal(&literal.lit)),
            syn::Pat::Path(path) => value(self.path_expr(path)),
            syn::Pat::Range(range) => {
                let start = range.start.as_ref().map(|start| self.boxed(start));
                let end = range.end.as_ref().map(|end| self.boxed(end));
                let inclusive = matches!(range.limits, syn::RangeLimits::Closed(_));
                (
                    self.span_of(pat),
                    PatKind::Range {
                        start,
                        end,
                        inclusive,
                    },
                )
            }
            syn::Pat::Reference(reference) => {
                let inner = Box::new(self.pat(&reference.pat));
                (
                    self.span(reference.and_token.span).to(inner.span),
                    PatKind::Ref { inner },
                )
            }
            syn::Pat::Tuple(tuple) => (
                self.span(tuple.paren_token.span.join()),
                PatKind::Tuple {
                    fields: self.pats(&tuple.elems),
                },
            ),
            syn::Pat::Slice(slice) => (
                self.span(slice.bracket_token.span.join()),
                PatKind::Slice {
                    elements: self.pats(&slice.elems),
                },
            ),
            syn::Pat::TupleStruct(pat) => {
                let path = self.path(pat.qself.as_ref(), &pat.path);
                let span = path.span.to(self.span(pat.paren_token.span.join()));
                (
                    span,
                    PatKind::TupleStruct {
                        path,
                        fields: self.pats(&pat.elems),
                    },
                )
            }
            syn::Pat::Struct(pat) => {
                let path = self.path(pat.qself.as_ref(), &pat.path);
                let mut fields = Vec::new();
                for field in &pat.fields {
                    if self.config.keeps(&field.attrs) {
                        fields.push((self.member(&field.member), self.pat(&field.pat)));
                    }
                }
                (path.span, PatKind::Struct { path, fields })
            }
            syn::Pat::Or(or) => {
                let cases: Vec<Pat> = or.cases.iter().map(|case| self.pat(case)).collect();
                (
                    cases[0].span.to(cases[cases.len() - 1].span),
                    PatKind::Or { cases },
                )
            }
            syn::Pat::Macro(call) => {
                match self.expand(
                    &call.mac,
                    syn::Pat::parse_multi_with_leading_vert,
                    |this, pat| this.pat(&pat),
                ) {
                    Ok(pat) => return pat,
                    Err(message) => (self.span_of(pat), PatKind::Refused { message }),
                }
            }
            _ => {
                let message =
                    "a shader cannot use this kind of pattern; bind a name and test it in a guard";
                (self.span_of(pat), PatKind::Refused { message })
            }
        };
        Pat { kind, span }
    }

    fn pats(&mut self, pats: &Punctuated<syn::Pat, Token![,]>) -> Vec<Pat> {
        pats.iter().map(|pat| self.pat(pat)).collect()
    }

    /// A pattern with an optional type, as in `let` and closures.
    pub(super) fn typed_pat(&mut self, pat: &syn::Pat) -> (Pat, Option<Type>) {
        match pat {
            syn::Pat::Type(typed) => (self.pat(&typed.pat), Some(self.ty(&typed.ty))),
            _ => (self.pat(pat), None),
        }
    }
}

/// The attributes of a closure's parameter.
pub(super) fn attributes(pat: &syn::Pat) -> &[syn::Attribute] {
    macro_rules! of {
        ($($variant:ident)*) => {
            match pat { $(syn::Pat::$variant(inner) => inner.attrs.as_slice(),)* _ => &[] }
        };
    }
    of!(Ident Lit Macro Or Paren Path Range Reference Rest Slice Struct Tuple TupleStruct Type Wild)
}
