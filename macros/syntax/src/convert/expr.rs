//! Expressions.
//!
//! Conversion runs on rustc's own stack, so the functions that long chains recurse through are
//! kept small.

use syn::punctuated::Punctuated;
use syn::{BinOp, Token};

use super::{Converter, MAX_EXPRESSION_DEPTH, build};
use crate::ast::*;
use crate::name::{Name, intern};

impl Converter {
    pub(super) fn expr(&mut self, expr: &syn::Expr) -> Expr {
        if self.expression_depth >= MAX_EXPRESSION_DEPTH {
            return self.too_deep();
        }
        self.expression_depth += 1;
        let converted = match expr {
            syn::Expr::Path(path) => self.path_expr(path),
            syn::Expr::Lit(literal) => self.literal(&literal.lit),
            syn::Expr::Binary(binary) => self.binary(binary),
            syn::Expr::MethodCall(call) => self.method_call(call),
            syn::Expr::If(branch) => self.branch(branch),
            syn::Expr::Paren(paren) => self.parenthesised(paren),
            syn::Expr::Group(group) => self.expr(&group.expr),
            _ => self.operation(expr),
        };
        self.expression_depth -= 1;
        self.record_expr(expr, converted.span);
        converted
    }

    fn too_deep(&mut self) -> Expr {
        let message = intern(&format!(
            "this expression is more than {MAX_EXPRESSION_DEPTH} operations deep, which is the limit; split it with `let`"
        ));
        Expr {
            kind: ExprKind::Refused { message },
            span: self.here(),
        }
    }

    pub(super) fn boxed(&mut self, expr: &syn::Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn exprs(&mut self, exprs: &Punctuated<syn::Expr, Token![,]>) -> Vec<Expr> {
        let mut converted = Vec::with_capacity(exprs.len());
        for expr in exprs {
            if self.config.keeps(attributes(expr)) {
                converted.push(self.expr(expr));
            }
        }
        converted
    }

    fn parenthesised(&mut self, paren: &syn::ExprParen) -> Expr {
        Expr {
            kind: self.expr(&paren.expr).kind,
            span: self.span(paren.paren_token.span.join()),
        }
    }

    pub(super) fn path_expr(&mut self, path: &syn::ExprPath) -> Expr {
        let written = path.path.get_ident();
        let mut path = self.path(path.qself.as_ref(), &path.path);
        if let Some(written) = written {
            let ident = &mut path.segments[0].ident;
            ident.hygiene |= self.outer_hygiene(ident.name, written.span());
        }
        Expr {
            span: path.span,
            kind: ExprKind::Path { path },
        }
    }

    fn binary(&mut self, binary: &syn::ExprBinary) -> Expr {
        let (left, right) = (self.boxed(&binary.left), self.boxed(&binary.right));
        let span = left.span.to(right.span);
        let kind = match operator(binary.op) {
            (op, true) => ExprKind::Assign {
                op: Some(op),
                place: left,
                value: right,
            },
            (op, false) => ExprKind::Binary { op, left, right },
        };
        Expr { kind, span }
    }

    fn method_call(&mut self, call: &syn::ExprMethodCall) -> Expr {
        let receiver = self.boxed(&call.receiver);
        let method = Box::new(self.segment(&call.method, call.turbofish.as_ref()));
        let args = self.exprs(&call.args);
        let span = receiver.span.to(self.span(call.paren_token.span.join()));
        Expr {
            kind: ExprKind::Method {
                receiver,
                method,
                args,
            },
            span,
        }
    }

    fn branch(&mut self, branch: &syn::ExprIf) -> Expr {
        let condition = self.boxed(&branch.cond);
        let then = Box::new(self.block(&branch.then_branch, None));
        let otherwise = branch
            .else_branch
            .as_ref()
            .map(|(_, other)| self.boxed(other));
        let span = self.span(branch.if_token.span).to(condition.span);
        Expr {
            kind: ExprKind::If {
                condition,
                then,
                otherwise,
            },
            span,
        }
    }

    fn operation(&mut self, expr: &syn::Expr) -> Expr {
        let (span, kind) = match expr {
            syn::Expr::Field(access) => {
                let (base, field) = (self.boxed(&access.base), self.member(&access.member));
                (base.span.to(field.span), ExprKind::Field { base, field })
            }
            syn::Expr::Call(call) => {
                let (callee, args) = (self.boxed(&call.func), self.exprs(&call.args));
                (
                    callee.span.to(self.span(call.paren_token.span.join())),
                    ExprKind::Call { callee, args },
                )
            }
            syn::Expr::Index(access) => {
                let (base, index) = (self.boxed(&access.expr), self.boxed(&access.index));
                (
                    base.span.to(self.span(access.bracket_token.span.join())),
                    ExprKind::Index { base, index },
                )
            }
            syn::Expr::Unary(unary) => {
                let (op, start) = match unary.op {
                    syn::UnOp::Neg(token) => (UnaryOp::Neg, token.span),
                    syn::UnOp::Not(token) => (UnaryOp::Not, token.span),
                    syn::UnOp::Deref(token) => (UnaryOp::Deref, token.span),
                    _ => return self.refused(expr),
                };
                let operand = self.boxed(&unary.expr);
                (
                    self.span(start).to(operand.span),
                    ExprKind::Unary { op, operand },
                )
            }
            syn::Expr::Reference(borrow) => {
                let (mutable, place) = (borrow.mutability.is_some(), self.boxed(&borrow.expr));
                (
                    self.span(borrow.and_token.span).to(place.span),
                    ExprKind::Borrow { mutable, place },
                )
            }
            syn::Expr::RawAddr(borrow) => {
                let mutable = matches!(borrow.mutability, syn::PointerMutability::Mut(_));
                let place = self.boxed(&borrow.expr);
                let span = self.span(borrow.and_token.span).to(place.span);
                let kind = ExprKind::Borrow { mutable, place };
                return build::call(build::raw(mutable), vec![Expr { kind, span }], span);
            }
            syn::Expr::Assign(assignment) => return self.assignment(assignment),
            syn::Expr::Cast(cast) => {
                let (value, ty) = (self.boxed(&cast.expr), Box::new(self.ty(&cast.ty)));
                (value.span.to(ty.span), ExprKind::Cast { value, ty })
            }
            syn::Expr::Try(attempt) => {
                let operand = self.boxed(&attempt.expr);
                (
                    operand.span.to(self.span(attempt.question_token.span)),
                    ExprKind::Try { operand },
                )
            }
            _ => return self.aggregate(expr),
        };
        Expr { kind, span }
    }

    fn aggregate(&mut self, expr: &syn::Expr) -> Expr {
        let (span, kind) = match expr {
            syn::Expr::Tuple(tuple) => (
                self.span(tuple.paren_token.span.join()),
                ExprKind::Tuple {
                    fields: self.exprs(&tuple.elems),
                },
            ),
            syn::Expr::Array(array) => (
                self.span(array.bracket_token.span.join()),
                ExprKind::Array {
                    elements: self.exprs(&array.elems),
                },
            ),
            syn::Expr::Repeat(repeat) => {
                let (element, length) = (
                    self.boxed(&repeat.expr),
                    Box::new(self.constant(&repeat.len)),
                );
                (
                    self.span(repeat.bracket_token.span.join()),
                    ExprKind::Repeat { element, length },
                )
            }
            syn::Expr::Struct(literal) => {
                let path = self.path(literal.qself.as_ref(), &literal.path);
                let mut fields = Vec::new();
                for field in &literal.fields {
                    if self.config.keeps(&field.attrs) {
                        fields.push((self.member(&field.member), self.expr(&field.expr)));
                    }
                }
                let base = literal.rest.as_ref().map(|base| self.boxed(base));
                (
                    path.span.to(self.span(literal.brace_token.span.join())),
                    ExprKind::Struct { path, fields, base },
                )
            }
            syn::Expr::Range(range) => return self.range(range),
            syn::Expr::Macro(call) => return self.macro_expr(&call.mac),
            _ => return self.control(expr),
        };
        Expr { kind, span }
    }

    fn range(&mut self, range: &syn::ExprRange) -> Expr {
        let start = range.start.as_ref().map(|start| self.expr(start));
        let (inclusive, dots) = match range.limits {
            syn::RangeLimits::Closed(dots) => (true, self.span(dots.spans[0])),
            syn::RangeLimits::HalfOpen(dots) => (false, self.span(dots.spans[0])),
        };
        let end = range.end.as_ref().map(|end| self.expr(end));
        let side = |side: &Option<Expr>| side.as_ref().map_or(dots, |side| side.span);
        let span = side(&start).to(side(&end));
        let name = match (start.is_some(), end.is_some(), inclusive) {
            (true, true, true) => {
                return build::call(
                    "$core::ops::RangeInclusive::new",
                    start.into_iter().chain(end).collect(),
                    span,
                );
            }
            (true, true, false) => "$core::ops::Range",
            (true, false, _) => "$core::ops::RangeFrom",
            (false, true, false) => "$core::ops::RangeTo",
            (false, true, true) => "$core::ops::RangeToInclusive",
            (false, false, _) => "$core::ops::RangeFull",
        };
        let field = |name, value: Option<Expr>| Some((build::ident(name, span), value?));
        let fields = field("start", start)
            .into_iter()
            .chain(field("end", end))
            .collect();
        Expr {
            kind: ExprKind::Struct {
                path: build::path(name, span),
                fields,
                base: None,
            },
            span,
        }
    }

    pub(super) fn refused(&mut self, expr: &syn::Expr) -> Expr {
        let (message, span): (Name, _) = match expr {
            syn::Expr::Async(block) => (super::item::ASYNC, self.span(block.async_token.span)),
            syn::Expr::Await(wait) => (super::item::ASYNC, self.span(wait.await_token.span)),
            syn::Expr::Infer(infer) => (
                super::assign::UNDERSCORE,
                self.span(infer.underscore_token.span),
            ),
            _ => (
                "a shader cannot use this kind of expression; move it to the host",
                self.span_of(expr),
            ),
        };
        Expr {
            kind: ExprKind::Refused { message },
            span,
        }
    }
}

/// The attributes in front of `expr`, which syn may have put on its leftmost part.
pub(super) fn attributes(mut expr: &syn::Expr) -> &[syn::Attribute] {
    macro_rules! of {
        ($($variant:ident)*) => {
            match expr { $(syn::Expr::$variant(inner) => inner.attrs.as_slice(),)* _ => &[] }
        };
    }
    loop {
        let own = of!(Array Assign Binary Block Break Call Cast Closure Const Continue Field ForLoop
            Group If Index Infer Lit Loop Macro Match MethodCall Paren Path Range Reference Repeat Return
            Struct Try Tuple Unary Unsafe While);
        expr = match expr {
            _ if !own.is_empty() => return own,
            syn::Expr::Assign(inner) => &inner.left,
            syn::Expr::Binary(inner) => &inner.left,
            syn::Expr::Cast(inner) => &inner.expr,
            _ => return own,
        };
    }
}

/// The operator, and whether it also assigns.
fn operator(op: BinOp) -> (BinaryOp, bool) {
    macro_rules! table {
        ($($same:ident)*; $($assign:ident $op:ident)*) => {
            match op {
                $(BinOp::$same(_) => (BinaryOp::$same, false),)*
                $(BinOp::$assign(_) => (BinaryOp::$op, true),)*
                _ => (BinaryOp::Or, false),
            }
        };
    }
    table!(Add Sub Mul Div Rem BitAnd BitOr BitXor Shl Shr Eq Ne Lt Le Gt Ge And;
        AddAssign Add SubAssign Sub MulAssign Mul DivAssign Div RemAssign Rem BitAndAssign BitAnd
        BitOrAssign BitOr BitXorAssign BitXor ShlAssign Shl ShrAssign Shr)
}
