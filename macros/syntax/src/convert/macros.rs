//! Macro calls: the user's own are expanded, and those of std become what they do on a GPU.

use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};
use syn::Token;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;

use super::{Converter, MacroKind, build, plain_name};
use crate::ast::*;
use crate::macro_rules::{Failure, Macro, for_parser, for_rustc};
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
    pub(super) fn find_macro(&self, call: &syn::Macro) -> Option<Rc<Macro>> {
        if self.config.is_library {
            return self.macros.find(&[macro_name(call)]);
        }
        let names = call
            .path
            .segments
            .iter()
            .map(|segment| plain_name(&segment.ident).0);
        let names: Vec<Name> = names.collect();
        self.macros
            .find(&names)
            .filter(|_| call.path.leading_colon.is_none())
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
        let tokens = definition.expand(&call.tokens, &mut self.contexts);
        let tokens = tokens.map_err(|failure| fail(match failure {
            Failure::Invalid => "has no rule for these arguments",
            Failure::UnknownKind => "picks its rule by the kind of a fragment from the macro around the shader, which cannot be seen; pass that on as `ident` or `tt`, or in parentheses",
        }))?;
        if is_too_long(tokens.clone(), &mut 0) {
            return Err(fail(&format!(
                "expands past the limit of {MAX_TOKENS} tokens; use a loop or a function"
            )));
        }
        let parsed = parse
            .parse2(for_parser(tokens))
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
        let tokens = match self.macro_depth {
            0 => call.tokens.clone(),
            _ => for_parser(call.tokens.clone()),
        };
        let args = || Punctuated::<syn::Expr, Token![,]>::parse_terminated.parse2(tokens.clone());
        Ok(Some(match name {
            "panic" | "unreachable" | "todo" | "unimplemented" => {
                let kind = ExprKind::Panic;
                let (panic, args) = (Expr { kind, span }, args().unwrap_or_default());
                match self.message(call, &Vec::from_iter(&args), false) {
                    Some(expr) => {
                        build::block(vec![Stmt::Expr { expr }], Some(panic), self.copy(span))
                    }
                    None => panic,
                }
            }
            "cfg" => build::boolean(self.config.holds(&for_rustc(tokens)), span),
            "matches" => (|input: ParseStream| self.matches(call, input, span)).parse2(tokens)?,
            "print" | "println" | "eprint" | "eprintln" => {
                let value = |arg: &syn::Expr| match arg {
                    syn::Expr::Assign(named) => build::borrow(self.expr(&named.right)),
                    _ => build::borrow(self.expr(arg)),
                };
                let args = args()?;
                let mut values: Vec<Expr> = args.iter().skip(1).map(value).collect();
                values.extend(self.message(call, &Vec::from_iter(&args), true));
                build::evaluate(values, span)
            }
            "dbg" => {
                let mut values: Vec<Expr> = args()?.iter().map(|arg| self.expr(arg)).collect();
                if values.len() == 1 {
                    build::block(Vec::new(), values.pop(), span)
                } else {
                    build::tuple(values, span)
                }
            }
            "assert" | "assert_eq" | "assert_ne" => self.assertion(call, &args()?, span),
            "debug_assert" | "debug_assert_eq" | "debug_assert_ne" => {
                let condition = Box::new(build::boolean(
                    self.config.holds(&quote::quote!(debug_assertions)),
                    span,
                ));
                let then = Box::new(self.assertion(call, &args()?, span));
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
        call: &syn::Macro,
        args: &Punctuated<syn::Expr, Token![,]>,
        span: Span,
    ) -> Expr {
        let name = macro_name(call);
        let count = if name.ends_with("assert") { 1 } else { 2 };
        let op = if name.ends_with("ne") {
            BinaryOp::Ne
        } else {
            BinaryOp::Eq
        };
        let operands = args.iter().take(count).map(|arg| self.expr(arg));
        let condition = operands.reduce(|left, right| build::binary(op, left, right));
        let message = self.message(call, &Vec::from_iter(args.iter().skip(count)), false);
        build::evaluate(condition.into_iter().chain(message).collect(), span)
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
