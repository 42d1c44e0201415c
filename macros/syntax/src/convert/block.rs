//! Blocks, statements and control flow.

use proc_macro2::{TokenStream, TokenTree};

use super::expr::attributes;
use super::macros::macro_name;
use super::outer_hygiene::context_of;
use super::{Converter, build};
use crate::ast::*;

/// A block while it is being converted.
#[derive(Default)]
struct Contents {
    items: Vec<Item>,
    stmts: Vec<Stmt>,
    /// The latest statement, if it had no semicolon.
    tail: Option<Box<Expr>>,
    /// The position in `stmts` and the id of each `macro_rules!`.
    macros: Vec<(usize, u32)>,
}

impl Contents {
    /// Makes the latest expression a statement.
    fn end_statement(&mut self) {
        self.stmts
            .extend(self.tail.take().map(|tail| Stmt::Expr { expr: *tail }));
    }

    fn push(&mut self, stmt: Stmt) {
        self.end_statement();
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
        let (entered, was_by_hand) = (self.macros.enter(None), self.is_by_hand);
        if self.block_depth == 0 && self.is_own() {
            self.is_by_hand = context_of(block.brace_token.span.join()) == 0;
        }
        let anonymous = self.anonymous.take();
        let mut contents = Contents::default();
        self.block_depth += 1;
        self.statements(&block.stmts, &mut contents);
        self.block_depth -= 1;
        self.macros.leave(entered, false);
        (self.anonymous, self.is_by_hand) = (anonymous, was_by_hand);
        let Contents {
            items,
            mut stmts,
            tail,
            macros,
        } = contents;
        for (position, id) in macros {
            let contexts = self.contexts.made_by(id).into();
            stmts[position] = Stmt::Macro { contexts };
        }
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
        self.survey(stmts.iter().filter_map(|stmt| match stmt {
            syn::Stmt::Item(item) => Some(item),
            _ => None,
        }));
        for stmt in stmts {
            match stmt {
                syn::Stmt::Expr(syn::Expr::Verbatim(none), _) if none.is_empty() => {
                    out.end_statement();
                }
                syn::Stmt::Local(local) if self.config.keeps(&local.attrs) => {
                    out.push(self.local(local))
                }
                syn::Stmt::Expr(expr, semicolon) if self.config.keeps(attributes(expr)) => {
                    out.push_expr(self.expr(expr), semicolon.is_some());
                }
                syn::Stmt::Macro(call) if self.config.keeps(&call.attrs) => {
                    self.macro_statement(&call.mac, call.semi_token.is_some(), out)
                }
                syn::Stmt::Item(item) => {
                    let before = self.macros.latest();
                    out.items.extend(self.items(vec![item.clone()]));
                    if let Some(id) = self.macros.latest().filter(|&id| Some(id) != before) {
                        let contexts = Default::default();
                        out.push(Stmt::Macro { contexts });
                        out.macros.push((out.stmts.len() - 1, id));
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
    fn macro_statement(&mut self, call: &syn::Macro, has_semicolon: bool, out: &mut Contents) {
        if !self.expands(call) {
            out.items.extend(self.instances(call));
            return out.push_expr(self.macro_expr(call), has_semicolon);
        }
        let expanded = self.expand(call, statements, |this, stmts| this.statements(&stmts, out));
        if let Err(message) = expanded {
            out.push_expr(
                Expr {
                    kind: ExprKind::Refused { message },
                    span: self.span_of(call),
                },
                has_semicolon,
            );
        } else if has_semicolon {
            out.end_statement();
        }
    }

    /// A stand-in for a call of `instantiate!` in a file, by which that macro finds its block. It
    /// stands at the call's last word in the file, which is there even if another macro wrote the rest.
    fn instances(&mut self, call: &syn::Macro) -> Option<Item> {
        fn last_word(tokens: TokenStream) -> Option<usize> {
            let start = |token| match token {
                TokenTree::Group(group) => last_word(group.stream()),
                TokenTree::Punct(_) => None,
                word => word.span().byte_range().next(),
            };
            tokens.into_iter().filter_map(start).max()
        }
        let start = self.start.filter(|_| macro_name(call) == "instantiate")?;
        let span = Span::at(start + last_word(call.tokens.clone())? as u32);
        let message =
            "a shader cannot see what `instantiate!` writes; move the item out of the call";
        let mut item = self.unexpanded(call, message);
        (item.span, item.extent, item.is_marked) = (span, span, true);
        Some(item)
    }

    fn label(&mut self, label: &Option<syn::Label>) -> Option<Ident> {
        label.as_ref().map(|label| self.variable(&label.name.ident))
    }

    pub(super) fn control(&mut self, expr: &syn::Expr) -> Expr {
        let (keyword, kind) = match expr {
            syn::Expr::Block(block) => {
                let label = self.label(&block.label);
                return self.block(&block.block, label);
            }
            syn::Expr::Unsafe(block) => return self.block(&block.block, None),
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
                let label = exit.label.as_ref().map(|label| self.variable(&label.ident));
                let value = exit.expr.as_ref().map(|value| self.boxed(value));
                (exit.break_token.span, ExprKind::Break { label, value })
            }
            syn::Expr::Continue(next) => {
                let label = next.label.as_ref().map(|label| self.variable(&label.ident));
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
        let inputs = closure.inputs.iter();
        let inputs: Vec<_> = inputs
            .filter(|input| self.config.keeps(super::pat::attributes(input)))
            .collect();
        let param = |input| {
            let (pat, ty) = self.typed_pat(input);
            Param {
                attrs: Vec::new(),
                ty: ty.unwrap_or(infer(pat.span)),
                pat,
            }
        };
        let params = inputs.into_iter().map(param).collect();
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

/// Parses what a macro in the place of a statement expands to. A call at its end is a statement too.
fn statements(input: syn::parse::ParseStream) -> syn::Result<Vec<syn::Stmt>> {
    let mut stmts = syn::Block::parse_within(input)?;
    let is_call = |last: &mut _| matches!(last, syn::Stmt::Expr(syn::Expr::Macro(_), None));
    if let Some(syn::Stmt::Expr(syn::Expr::Macro(call), _)) = stmts.pop_if(is_call) {
        stmts.push(syn::Stmt::Macro(syn::StmtMacro {
            attrs: call.attrs,
            mac: call.mac,
            semi_token: None,
        }));
    }
    Ok(stmts)
}
