//! Assignments, which may take their value apart.

use super::{Converter, build};
use crate::ast::*;
use crate::name::{Name, intern};

/// What `_` is converted to. Only the left side of an assignment can make use of it.
pub(super) const UNDERSCORE: Name = "`_` has no value; it can only be assigned to";

impl Converter {
    /// `(a, b) = value` is `{ let (x, y) = value; a = x; b = y; }`. The left side is converted first,
    /// since a macro may be what makes it a tuple.
    pub(super) fn assignment(&mut self, assignment: &syn::ExprAssign) -> Expr {
        let (left, value) = (self.expr(&assignment.left), self.expr(&assignment.right));
        let span = left.span.to(value.span);
        if !is_pattern(&left) {
            return build::assign(left, value, span);
        }
        let mut stmts = Vec::new();
        let first = Stmt::Let {
            pat: self.assignee(left, &mut stmts),
            ty: None,
            value: Some(value),
            otherwise: None,
        };
        stmts.insert(0, first);
        build::block(stmts, None, span)
    }

    fn assignee(&mut self, left: Expr, stmts: &mut Vec<Stmt>) -> Pat {
        let span = left.span;
        if !is_pattern(&left) {
            // The CPU's edits find an expression by its span, so the place keeps its own to itself.
            let (name, span) = (intern(&format!("$next_{}", stmts.len())), self.copy(span));
            let expr = build::assign(left, build::value(name, span), span);
            stmts.push(Stmt::Expr { expr });
            return build::binding(build::ident(name, span), false);
        }
        let mut each = |parts: Vec<Expr>| -> Vec<Pat> {
            let parts = parts.into_iter();
            parts.map(|part| self.assignee(part, stmts)).collect()
        };
        let kind = match left.kind {
            ExprKind::Tuple { fields } => PatKind::Tuple {
                fields: each(fields),
            },
            ExprKind::Array { elements } => PatKind::Slice {
                elements: each(elements),
            },
            ExprKind::Call { callee, args } => match callee.kind {
                ExprKind::Path { path } => PatKind::TupleStruct {
                    path,
                    fields: each(args),
                },
                _ => PatKind::Refused {
                    message: "this cannot be assigned to",
                },
            },
            // `..`, whose span is wider than its path's if it is in parentheses.
            ExprKind::Struct { path, .. } if path.segments[0].ident.name == CORE => {
                let kind = PatKind::Rest;
                match path.span == span {
                    true => kind,
                    false => PatKind::Tuple {
                        fields: vec![Pat { kind, span }],
                    },
                }
            }
            ExprKind::Struct { path, fields, .. } => {
                let (names, parts): (Vec<Ident>, Vec<Expr>) = fields.into_iter().unzip();
                let fields = names.into_iter().zip(each(parts)).collect();
                PatKind::Struct { path, fields }
            }
            _ => PatKind::Wild,
        };
        Pat { kind, span }
    }
}

fn is_pattern(left: &Expr) -> bool {
    use ExprKind::{Array, Call, Refused, Struct, Tuple};
    match left.kind {
        Refused { message } => message == UNDERSCORE,
        _ => matches!(
            left.kind,
            Tuple { .. } | Array { .. } | Struct { .. } | Call { .. }
        ),
    }
}
