//! Patterns, and the left sides of destructuring assignments.

use syn::Token;
use syn::punctuated::Punctuated;

use super::{Converter, build};
use crate::ast::*;
use crate::name::intern;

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
                let ident = self.ident(&binding.ident);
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
                match self.expand(&call.mac, syn::Pat::parse_multi, |this, pat| this.pat(&pat)) {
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

    /// `(a, b) = value` as `{ let (x, y) = value; a = x; b = y; }`.
    pub(super) fn destructuring(&mut self, assignment: &syn::ExprAssign) -> Expr {
        let mut stmts = Vec::new();
        let pat = self.assignee(&assignment.left, &mut stmts);
        let value = self.expr(&assignment.right);
        let span = pat.span.to(value.span);
        stmts.insert(
            0,
            Stmt::Let {
                pat,
                ty: None,
                value: Some(value),
                otherwise: None,
            },
        );
        Expr {
            kind: ExprKind::Block {
                label: None,
                items: None,
                stmts,
                tail: None,
            },
            span,
        }
    }

    fn assignee(&mut self, left: &syn::Expr, stmts: &mut Vec<Stmt>) -> Pat {
        let span = self.span_of(left);
        let mut each = |parts: &Punctuated<syn::Expr, Token![,]>| -> Vec<Pat> {
            parts
                .iter()
                .map(|part| self.assignee(part, stmts))
                .collect()
        };
        let kind = match left {
            syn::Expr::Infer(_) => PatKind::Wild,
            syn::Expr::Range(range) if range.start.is_none() && range.end.is_none() => {
                PatKind::Rest
            }
            syn::Expr::Paren(paren) => return self.assignee(&paren.expr, stmts),
            syn::Expr::Tuple(tuple) => PatKind::Tuple {
                fields: each(&tuple.elems),
            },
            syn::Expr::Array(array) => PatKind::Slice {
                elements: each(&array.elems),
            },
            syn::Expr::Call(call) if let syn::Expr::Path(callee) = &*call.func => {
                let fields = each(&call.args);
                PatKind::TupleStruct {
                    path: self.path(callee.qself.as_ref(), &callee.path),
                    fields,
                }
            }
            syn::Expr::Struct(literal) => {
                let path = self.path(literal.qself.as_ref(), &literal.path);
                let field = |field: &syn::FieldValue| {
                    (
                        self.member(&field.member),
                        self.assignee(&field.expr, stmts),
                    )
                };
                PatKind::Struct {
                    path,
                    fields: literal.fields.iter().map(field).collect(),
                }
            }
            _ => {
                let name = intern(&format!("$next_{}", stmts.len()));
                let (place, value) = (self.boxed(left), Box::new(build::value(name, span)));
                let expr = Expr {
                    kind: ExprKind::Assign {
                        op: None,
                        place,
                        value,
                    },
                    span,
                };
                stmts.push(Stmt::Expr { expr });
                return build::binding(build::ident(name, span), false);
            }
        };
        Pat { kind, span }
    }
}
