//! What the macros of std do in a shader.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Token;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;

use super::literal::byte_string;
use super::macros::macro_name;
use super::{Converter, Surroundings, build};
use crate::ast::*;
use crate::cfg::Config;
use crate::macro_rules::{flattened, for_parser, for_rustc};
use crate::name::intern;
use crate::text;
use crate::tokens::{is_punct, split_commas};

/// The tokens of the first arm of `cfg_select! { arms }` that holds.
pub fn select(arms: &TokenStream, config: &mut Config) -> TokenStream {
    let arms = Vec::from_iter(arms.clone());
    let mut rest = arms.as_slice();
    while let Some(arrow) = rest.iter().position(|token| is_punct(token, '>')) {
        let predicate = rest[..arrow.saturating_sub(1)].iter().cloned();
        let predicate = for_rustc(predicate.skip_while(|it| is_punct(it, ',')).collect());
        rest = &rest[arrow + 1..];
        let (length, body) = match rest {
            [TokenTree::Group(block), ..] if block.delimiter() == Delimiter::Brace => {
                (1, block.stream())
            }
            _ => {
                let length = rest.iter().take_while(|it| !is_punct(it, ',')).count();
                (length, rest[..length].iter().cloned().collect())
            }
        };
        if predicate.to_string() == "_" || config.holds(&predicate) {
            return body;
        }
        rest = &rest[length..];
    }
    TokenStream::new()
}

/// The text that `tokens` stand for: a literal, or a call of `concat!`, `env!` or `stringify!`.
pub fn string(tokens: TokenStream, around: &dyn Surroundings) -> Option<String> {
    let tokens = flattened(for_rustc(tokens));
    match tokens.as_slice() {
        [.., TokenTree::Ident(name), _, TokenTree::Group(args)] => {
            let mut parts = split_commas(args.stream()).into_iter();
            match name.to_string().as_str() {
                "concat" => parts.map(|part| string(part, around)).collect(),
                "env" => around.variable(&string(parts.next()?, around)?),
                // rustc keeps the spacing of longer code, which tokens do not tell.
                "stringify" if flattened(args.stream()).len() == 1 => {
                    Some(flattened(args.stream())[0].to_string())
                }
                _ => None,
            }
        }
        [only] | [only, TokenTree::Punct(_)] => match syn::parse2(only.clone().into()).ok()? {
            syn::Lit::Str(text) => Some(text.value()),
            syn::Lit::Int(number) => Some(number.base10_digits().into()),
            syn::Lit::Char(character) => Some(character.value().into()),
            syn::Lit::Bool(value) => Some(value.value.to_string()),
            _ => None,
        },
        _ => None,
    }
}

impl Converter {
    /// The contents of the file that `call` names.
    fn included(&self, call: &syn::Macro) -> Result<Vec<u8>, String> {
        let around = (self.surroundings.as_deref())
            .ok_or("cannot be followed from here; move it to a constant of a module")?;
        let path = string(call.tokens.clone(), around).ok_or("names its file in a way that a shader cannot follow; use a literal, `concat!` and `env!`")?;
        around.include(&path)
    }

    /// The tokens that `call`, an `include!`, stands for.
    pub(super) fn included_tokens(&self, call: &syn::Macro) -> Result<TokenStream, String> {
        let (bytes, at) = (self.included(call)?, self.span_for_outside(call));
        let source = text::as_read(String::from_utf8_lossy(&bytes).into());
        text::lex(&source, self.config.edition(), Some(at))
    }

    /// The constant that `call` makes of text or of a file.
    fn constant_text(&self, call: &syn::Macro, span: Span) -> Result<Expr, String> {
        let text = match (macro_name(call), &self.surroundings) {
            ("include_bytes", _) => return Ok(byte_string(&self.included(call)?, span)),
            ("include_str", _) => String::from_utf8(self.included(call)?).ok(),
            (_, around) => (around.as_deref()).and_then(|it| string(quote::quote!(#call), it)),
        };
        let text = text.ok_or("gives text that a shader cannot work out; write it as a literal")?;
        let kind = ExprKind::Str {
            text: intern(&text),
        };
        Ok(Expr { kind, span })
    }

    /// The meaning of one of std's macros, if `call` is one that has a meaning in a shader.
    pub(super) fn standard(&mut self, call: &syn::Macro, span: Span) -> syn::Result<Option<Expr>> {
        let name = macro_name(call);
        let tokens = match self.macro_depth {
            0 if self.is_own() => call.tokens.clone(),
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
            "concat" | "env" | "include_bytes" | "include_str" | "stringify" => {
                let fail = |problem| syn::Error::new_spanned(call, format!("`{name}!` {problem}"));
                self.constant_text(call, span).map_err(fail)?
            }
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
