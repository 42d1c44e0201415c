//! Macro calls: the user's own are expanded, and those of std become what they do on a GPU.

use proc_macro2::{TokenStream, TokenTree};
use syn::Token;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;

use super::{Converter, MacroKind, build, plain_name};
use crate::ast::*;
use crate::macro_rules::{Macro, without_hygiene};
use crate::name::{Name, intern};

/// rustc's default recursion limit.
const MAX_MACRO_DEPTH: u32 = 128;
/// Stops a macro that doubles its calls at each level.
const MAX_EXPANSIONS: u32 = 50_000;
/// Stops a macro that doubles its arguments at each level.
const MAX_TOKENS: u32 = 100_000;

fn is_too_long(tokens: TokenStream, count: &mut u32) -> bool {
    tokens.into_iter().any(|token| {
        *count += 1;
        *count > MAX_TOKENS
            || matches!(token, TokenTree::Group(group) if is_too_long(group.stream(), count))
    })
}

fn macro_name(call: &syn::Macro) -> Name {
    call.path
        .segments
        .last()
        .map_or("", |last| plain_name(&last.ident).0)
}

impl Converter {
    pub(super) fn define_macro(&mut self, name: &syn::Ident, rules: TokenStream) {
        self.macros_defined += 1;
        self.macros.push(Macro::new(
            plain_name(name).0.into(),
            self.macros_defined,
            rules,
        ));
    }

    pub(super) fn find_macro(&self, call: &syn::Macro) -> Option<&Macro> {
        if call.path.segments.len() > 1 && !self.config.is_library {
            return None;
        }
        let name = macro_name(call);
        self.macros.iter().rfind(|known| known.name == name)
    }

    /// Expands a macro of the user's, parses the result and hands it to `convert`.
    pub(super) fn expand<Parsed, T>(
        &mut self,
        call: &syn::Macro,
        parse: fn(ParseStream) -> syn::Result<Parsed>,
        convert: impl FnOnce(&mut Self, Parsed) -> T,
    ) -> Result<T, Name> {
        let name = macro_name(call);
        let fail = |problem: &str| intern(&format!("`{name}!` {problem}"));
        self.expansions += 1;
        let Some(definition) = self.find_macro(call) else {
            return Err(fail(match name {
                "vec" => "needs a heap, which a GPU does not have; use an array",
                "format" | "write" | "writeln" | "concat" | "stringify" => {
                    "makes text, which a GPU does not have; use `println!` to see values on the CPU"
                }
                _ => {
                    "cannot be expanded in a shader; define it with `macro_rules!` inside the `#[shader]` item, or use a function"
                }
            }));
        };
        if self.macro_depth >= MAX_MACRO_DEPTH || self.expansions > MAX_EXPANSIONS {
            return Err(fail(&format!(
                "passes the limit of {MAX_MACRO_DEPTH} nested or {MAX_EXPANSIONS} total macro calls; use a loop or a function"
            )));
        }
        let tokens = definition.expand(&call.tokens, self.expansions);
        let tokens = tokens.ok_or_else(|| fail("has no rule for these arguments"))?;
        if is_too_long(tokens.clone(), &mut 0) {
            return Err(fail(&format!(
                "expands past the limit of {MAX_TOKENS} tokens; use a loop or a function"
            )));
        }
        let parsed = parse
            .parse2(tokens)
            .map_err(|error| fail(&format!("expands to invalid code: {error}")))?;
        let before = self.spans.len();
        self.macro_depth += 1;
        let converted = convert(self, parsed);
        self.macro_depth -= 1;
        self.record_macro(call, MacroKind::User, before);
        Ok(converted)
    }

    pub(super) fn macro_expr(&mut self, call: &syn::Macro) -> Expr {
        let span = self
            .span_of(&call.path)
            .to(self.span(call.delimiter.span().join()));
        let root = call
            .path
            .segments
            .first()
            .map(|first| plain_name(&first.ident).0);
        let may_be_std = call.path.segments.len() == 1 || matches!(root, Some("std" | "core"));
        let before = self.spans.len();
        let standard =
            (may_be_std && self.find_macro(call).is_none()).then(|| self.standard(call, span));
        let expr_then_semicolon = |input: ParseStream| {
            let expr = syn::Expr::parse(input)?;
            input.parse::<Option<Token![;]>>()?;
            Ok(expr)
        };
        let converted = match standard {
            Some(Ok(Some(expr))) => {
                let kind = match macro_name(call) {
                    "dbg" | "matches" => MacroKind::Value,
                    _ => MacroKind::Report,
                };
                self.record_macro(call, kind, before);
                Ok(expr)
            }
            Some(Err(error)) => Err(intern(&error.to_string())),
            _ => self.expand(call, expr_then_semicolon, |this, expr| this.expr(&expr)),
        };
        converted.unwrap_or_else(|message| Expr {
            kind: ExprKind::Refused { message },
            span,
        })
    }

    /// The meaning of one of std's macros, if `call` is one that has a meaning in a shader.
    fn standard(&mut self, call: &syn::Macro, span: Span) -> syn::Result<Option<Expr>> {
        let name = macro_name(call);
        let args = || call.parse_body_with(Punctuated::<syn::Expr, Token![,]>::parse_terminated);
        Ok(Some(match name {
            "panic" | "unreachable" | "todo" | "unimplemented" => Expr {
                kind: ExprKind::Panic,
                span,
            },
            "cfg" => build::boolean(
                self.config.holds(&without_hygiene(call.tokens.clone())),
                span,
            ),
            "matches" => {
                call.parse_body_with(|input: ParseStream| self.matches(call, input, span))?
            }
            "print" | "println" | "eprint" | "eprintln" => {
                let value = |arg: &syn::Expr| match arg {
                    syn::Expr::Assign(named) => build::borrow(self.expr(&named.right)),
                    _ => build::borrow(self.expr(arg)),
                };
                build::evaluate(args()?.iter().skip(1).map(value).collect(), span)
            }
            "dbg" => {
                let mut values: Vec<Expr> = args()?.iter().map(|arg| self.expr(arg)).collect();
                if values.len() == 1 {
                    values.remove(0)
                } else {
                    build::tuple(values, span)
                }
            }
            "assert" | "assert_eq" | "assert_ne" => self.assertion(name, &args()?, span),
            "debug_assert" | "debug_assert_eq" | "debug_assert_ne" => {
                let condition = Box::new(build::boolean(
                    self.config.holds(&quote::quote!(debug_assertions)),
                    span,
                ));
                let then = Box::new(self.assertion(name, &args()?, span));
                Expr {
                    kind: ExprKind::If {
                        condition,
                        then,
                        otherwise: None,
                    },
                    span,
                }
            }
            _ => return Ok(None),
        }))
    }

    /// Evaluates the condition alone: the message is evaluated only by a panic.
    fn assertion(
        &mut self,
        name: Name,
        args: &Punctuated<syn::Expr, Token![,]>,
        span: Span,
    ) -> Expr {
        let count = if name.ends_with("assert") { 1 } else { 2 };
        let op = if name.ends_with("ne") {
            BinaryOp::Ne
        } else {
            BinaryOp::Eq
        };
        let operands = args.iter().take(count).map(|arg| self.expr(arg));
        let condition = operands.reduce(|left, right| build::binary(op, left, right));
        build::evaluate(condition.into_iter().collect(), span)
    }

    fn matches(&mut self, call: &syn::Macro, input: ParseStream, span: Span) -> syn::Result<Expr> {
        let written: Box<syn::Expr> = input.parse()?;
        let scrutinee = self.expr(&written);
        self.record_scrutinee(call, written);
        input.parse::<Token![,]>()?;
        let pat = self.pat(&syn::Pat::parse_multi_with_leading_vert(input)?);
        let guard = match input.parse::<Option<Token![if]>>()? {
            Some(_) => Some(self.expr(&input.parse()?)),
            None => None,
        };
        input.parse::<Option<Token![,]>>()?;
        let yes = Arm {
            pat,
            guard,
            body: build::boolean(true, span),
        };
        let no = build::arm(build::wild(span), build::boolean(false, span));
        Ok(Expr {
            span,
            ..build::matching(scrutinee, vec![yes, no])
        })
    }
}
