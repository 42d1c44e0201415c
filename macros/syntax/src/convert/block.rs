//! Blocks, statements and control flow.

use super::expr::attributes;
use super::{Converter, build};
use crate::ast::*;

/// A block while it is being converted.
#[derive(Default)]
struct Contents {
    items: Vec<Item>,
    stmts: Vec<Stmt>,
    /// The latest statement, if it had no semicolon.
    tail: Option<Box<Expr>>,
}

impl Contents {
    fn push(&mut self, stmt: Stmt) {
        self.stmts
            .extend(self.tail.take().map(|tail| Stmt::Expr { expr: *tail }));
        self.stmts.push(stmt);
    }

    fn push_expr(&mut self, expr: Expr, has_semicolon: bool) {
        self.push(Stmt::Expr { expr });
        if !has_semicolon && let Some(Stmt::Expr { expr }) = self.stmts.pop() {
            self.tail = Some(Box::new(expr));
        }
    }
}

impl Converter {
    pub(super) fn block(&mut self, block: &syn::Block, label: Option<Ident>) -> Expr {
        let macros = self.macros.len();
        let anonymous = self.anonymous.take();
        let mut contents = Contents::default();
        self.block_depth += 1;
        self.statements(&block.stmts, &mut contents);
        self.block_depth -= 1;
        self.macros.truncate(macros);
        self.anonymous = anonymous;
        let Contents { items, stmts, tail } = contents;
        let items = (!items.is_empty()).then(|| items.into());
        let span = self.span(block.brace_token.span.join());
        self.record_block(block, span);
        Expr {
            kind: ExprKind::Block {
                label,
                items,
                stmts,
                tail,
            },
            span,
        }
    }

    fn statements(&mut self, stmts: &[syn::Stmt], out: &mut Contents) {
        for stmt in stmts {
            match stmt {
                syn::Stmt::Local(local) if self.config.keeps(&local.attrs) => {
                    out.push(self.local(local))
                }
                syn::Stmt::Expr(expr, semicolon) if self.config.keeps(attributes(expr)) => {
                    out.push_expr(self.expr(expr), semicolon.is_some());
                }
                syn::Stmt::Macro(call) if self.config.keeps(&call.attrs) => {
                    self.macro_statement(call, out)
                }
                syn::Stmt::Item(item) => {
                    let defined = self.macros_defined;
                    out.items.extend(self.items(vec![item.clone()]));
                    if self.macros_defined > defined {
                        out.push(Stmt::Macro {
                            id: self.macros_defined,
                        });
                    }
                }
                _ => {}
            }
        }
    }

    fn local(&mut self, local: &syn::Local) -> Stmt {
        let (pat, ty) = self.typed_pat(&local.pat);
        let value = local.init.as_ref().map(|init| self.expr(&init.expr));
        let diverge = local.init.as_ref().and_then(|init| init.diverge.as_ref());
        Stmt::Let {
            pat,
            ty,
            value,
            otherwise: diverge.map(|(_, block)| self.boxed(block)),
        }
    }

    /// A macro of the user's may declare variables for the rest of the block.
    fn macro_statement(&mut self, call: &syn::StmtMacro, out: &mut Contents) {
        let has_semicolon = call.semi_token.is_some();
        if self.find_macro(&call.mac).is_none() {
            return out.push_expr(self.macro_expr(&call.mac), has_semicolon);
        }
        let expanded = self.expand(&call.mac, syn::Block::parse_within, |this, stmts| {
            this.statements(&stmts, out)
        });
        if let Err(message) = expanded {
            out.push_expr(
                Expr {
                    kind: ExprKind::Refused { message },
                    span: self.span_of(&call.mac),
                },
                has_semicolon,
            );
        } else if has_semicolon && let Some(tail) = out.tail.take() {
            out.push_expr(*tail, true);
        }
    }

    fn label(&mut self, label: &Option<syn::Label>) -> Option<Ident> {
        label.as_ref().map(|label| self.ident(&label.name.ident))
    }

    pub(super) fn control(&mut self, expr: &syn::Expr) -> Expr {
        let (keyword, kind) = match expr {
            syn::Expr::Block(block) => {
                let label = self.label(&block.label);
                return self.block(&block.block, label);
            }
            syn::Expr::Const(block) => (
                block.const_token.span,
                ExprKind::Const {
                    block: Box::new(self.block(&block.block, None)),
                },
            ),
            syn::Expr::Closure(closure) if closure.asyncness.is_none() => {
                return self.closure(closure);
            }
            syn::Expr::Let(test) => {
                let (pat, value) = (Box::new(self.pat(&test.pat)), self.boxed(&test.expr));
                let span = self.span(test.let_token.span).to(value.span);
                return Expr {
                    kind: ExprKind::Let { pat, value },
                    span,
                };
            }
            syn::Expr::Match(choice) => {
                let scrutinee = self.boxed(&choice.expr);
                let mut arms = Vec::new();
                for arm in &choice.arms {
                    if self.config.keeps(&arm.attrs) {
                        arms.push(self.arm(arm));
                    }
                }
                (choice.match_token.span, ExprKind::Match { scrutinee, arms })
            }
            syn::Expr::Loop(repeat) => {
                let (label, body) = (
                    self.label(&repeat.label),
                    Box::new(self.block(&repeat.body, None)),
                );
                (
                    repeat.loop_token.span,
                    ExprKind::Loop {
                        label,
                        condition: None,
                        body,
                    },
                )
            }
            syn::Expr::While(repeat) => {
                let (label, condition) =
                    (self.label(&repeat.label), Some(self.boxed(&repeat.cond)));
                let body = Box::new(self.block(&repeat.body, None));
                (
                    repeat.while_token.span,
                    ExprKind::Loop {
                        label,
                        condition,
                        body,
                    },
                )
            }
            syn::Expr::ForLoop(repeat) => {
                let (label, pat) = (self.label(&repeat.label), Box::new(self.pat(&repeat.pat)));
                let (source, body) = (
                    self.boxed(&repeat.expr),
                    Box::new(self.block(&repeat.body, None)),
                );
                (
                    repeat.for_token.span,
                    ExprKind::For {
                        label,
                        pat,
                        source,
                        body,
                    },
                )
            }
            syn::Expr::Break(exit) => {
                let label = exit.label.as_ref().map(|label| self.ident(&label.ident));
                let value = exit.expr.as_ref().map(|value| self.boxed(value));
                (exit.break_token.span, ExprKind::Break { label, value })
            }
            syn::Expr::Continue(next) => {
                let label = next.label.as_ref().map(|label| self.ident(&label.ident));
                (next.continue_token.span, ExprKind::Continue { label })
            }
            syn::Expr::Return(exit) => {
                let value = exit.expr.as_ref().map(|value| self.boxed(value));
                (exit.return_token.span, ExprKind::Return { value })
            }
            _ => return self.refused(expr),
        };
        Expr {
            kind,
            span: self.span(keyword),
        }
    }

    fn arm(&mut self, arm: &syn::Arm) -> Arm {
        let (pat, guard) = match &arm.pat {
            syn::Pat::Guard(guarded) => (self.pat(&guarded.pat), Some(self.expr(&guarded.guard))),
            pat => (self.pat(pat), None),
        };
        Arm {
            guard,
            ..build::arm(pat, self.expr(&arm.body))
        }
    }

    fn closure(&mut self, closure: &syn::ExprClosure) -> Expr {
        let start = self.span(closure.inputs_begin.span);
        let infer = |span| Type {
            kind: TypeKind::Infer,
            span,
        };
        let param = |input| {
            let (pat, ty) = self.typed_pat(input);
            Param {
                attrs: Vec::new(),
                ty: ty.unwrap_or(infer(pat.span)),
                pat,
            }
        };
        let params = closure.inputs.iter().map(param).collect();
        let output = Box::new(self.output(&closure.output).unwrap_or(infer(start)));
        let body = self.boxed(&closure.body);
        let span = start.to(body.span);
        Expr {
            kind: ExprKind::Closure {
                moves: closure.capture.is_some(),
                params,
                output,
                body,
            },
            span,
        }
    }
}
