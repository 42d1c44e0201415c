//! Constructors for the syntax that derives and macros stand for.

#![allow(missing_docs, reason = "each is named for the node that it makes")]

use crate::ast::*;
use crate::codec::Lazy;
use crate::name::Name;

pub fn ident(name: Name, span: Span) -> Ident {
    Ident {
        name,
        hygiene: 0,
        span,
    }
}

/// A path from the names in `text`, which `::` separates.
pub fn path(text: Name, span: Span) -> Path {
    let segment = |name| Segment {
        ident: ident(name, span),
        args: vec![],
        bindings: vec![],
    };
    let segments = text.split("::").map(segment).collect();
    Path {
        qualified: None,
        trait_length: 0,
        is_absolute: false,
        segments,
        span,
    }
}

pub fn ty(text: Name, span: Span) -> Type {
    Type {
        kind: TypeKind::Path {
            path: path(text, span),
        },
        span,
    }
}

pub fn ref_ty(mutable: bool, target: Type) -> Type {
    Type {
        span: target.span,
        kind: TypeKind::Ref {
            mutable,
            target: Box::new(target),
        },
    }
}

pub fn value(text: Name, span: Span) -> Expr {
    Expr {
        kind: ExprKind::Path {
            path: path(text, span),
        },
        span,
    }
}

pub fn boolean(value: bool, span: Span) -> Expr {
    Expr {
        kind: ExprKind::Bool { value },
        span,
    }
}

pub fn call(function: Name, args: Vec<Expr>, span: Span) -> Expr {
    Expr {
        kind: ExprKind::Call {
            callee: Box::new(value(function, span)),
            args,
        },
        span,
    }
}

pub fn unary(op: UnaryOp, operand: Expr) -> Expr {
    Expr {
        span: operand.span,
        kind: ExprKind::Unary {
            op,
            operand: Box::new(operand),
        },
    }
}

pub fn borrow(place: Expr) -> Expr {
    Expr {
        span: place.span,
        kind: ExprKind::Borrow {
            mutable: false,
            place: Box::new(place),
        },
    }
}

pub fn binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr {
        kind: ExprKind::Binary {
            op,
            left: Box::new(left),
            right: Box::new(right),
        },
        span,
    }
}

pub fn tuple(fields: Vec<Expr>, span: Span) -> Expr {
    Expr {
        kind: ExprKind::Tuple { fields },
        span,
    }
}

/// A block that evaluates `exprs` for their effects.
pub fn evaluate(exprs: Vec<Expr>, span: Span) -> Expr {
    let stmts = exprs.into_iter().map(|expr| Stmt::Expr { expr });
    block(stmts.collect(), None, span)
}

pub fn block(stmts: Vec<Stmt>, tail: Option<Expr>, span: Span) -> Expr {
    Expr {
        kind: ExprKind::Block {
            label: None,
            items: None,
            stmts,
            tail: tail.map(Box::new),
        },
        span,
    }
}

pub fn assign(place: Expr, value: Expr, span: Span) -> Expr {
    Expr {
        kind: ExprKind::Assign {
            op: None,
            place: Box::new(place),
            value: Box::new(value),
        },
        span,
    }
}

pub fn matching(scrutinee: Expr, arms: Vec<Arm>) -> Expr {
    Expr {
        span: scrutinee.span,
        kind: ExprKind::Match {
            scrutinee: Box::new(scrutinee),
            arms,
        },
    }
}

pub fn arm(pat: Pat, body: Expr) -> Arm {
    Arm {
        pat,
        guard: None,
        body,
    }
}

pub fn wild(span: Span) -> Pat {
    Pat {
        kind: PatKind::Wild,
        span,
    }
}

pub fn binding(ident: Ident, mutable: bool) -> Pat {
    Pat {
        kind: PatKind::Name {
            ident,
            by_ref: false,
            mutable,
            inner: None,
        },
        span: ident.span,
    }
}

pub fn item(ident: Ident, vis: Vis, tag: Tag, kind: ItemKind) -> Item {
    Item {
        name: ident.name,
        span: ident.span,
        extent: ident.span,
        vis,
        tag,
        is_marked: false,
        has_inner_impls: false,
        kind: Lazy::new(kind),
    }
}

/// The path of the struct that stands for `*mut T` or `*const T`.
pub fn raw(mutable: bool) -> Name {
    match mutable {
        true => "$core::ptr::MutPointer",
        false => "$core::ptr::ConstPointer",
    }
}

/// An item that gives `message` to a shader that uses it.
pub fn refused(ident: Ident, vis: Vis, tag: Tag, message: Name) -> Item {
    item(ident, vis, tag, ItemKind::Refused { message })
}
