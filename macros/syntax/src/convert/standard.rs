//! What the macros of std do in a shader.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Token;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;

use super::literal::byte_string;
use super::macros::macro_name;
use super::message::{Call, quoted};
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
                let args = args().unwrap_or_default();
                let format = &|text: Option<&str>| {
                    let lead = match name {
                        "panic" => return text.unwrap_or("explicit panic").into(),
                        "unreachable" => "internal error: entered unreachable code",
                        "todo" => "not yet implemented",
                        _ => "not implemented",
                    };
                    text.map_or(lead.into(), |text| format!("{lead}: {text}"))
                };
                let (sink, operands, args) = (Sink::Panic, Vec::new(), &Vec::from_iter(&args));
                self.report(Call {
                    call,
                    sink,
                    operands,
                    args,
                    format,
                    span,
                })
            }
            "checked" if self.config.is_library => {
                let inner = Box::new(self.expr(&syn::parse2(tokens)?));
                let kind = ExprKind::Checked { inner };
                Expr { kind, span }
            }
            "cfg" => build::boolean(self.config.holds(&for_rustc(tokens)), span),
            "concat" | "env" | "include_bytes" | "include_str" | "stringify" => {
                let fail = |problem| syn::Error::new_spanned(call, format!("`{name}!` {problem}"));
                self.constant_text(call, span).map_err(fail)?
            }
            "matches" => (|input: ParseStream| self.matches(call, input, span)).parse2(tokens)?,
            "print" | "println" | "eprint" | "eprintln" | "write" | "writeln" => {
                let args = args()?;
                let (mut operands, mut args) = (Vec::new(), Vec::from_iter(&args));
                let sink = match &name[..1] {
                    "p" => Sink::Stdout,
                    "e" => Sink::Stderr,
                    _ => Sink::Formatter,
                };
                if sink == Sink::Formatter && !args.is_empty() {
                    operands.push(self.expr(args.remove(0)));
                }
                let end = if name.ends_with("ln") { "\n" } else { "" };
                let (args, format) = (&args, &|text: Option<&str>| {
                    [text.unwrap_or(""), end].concat()
                });
                self.report(Call {
                    call,
                    sink,
                    operands,
                    args,
                    format,
                    span,
                })
            }
            "dbg" => {
                let args = args()?;
                if args.len() < 2 {
                    return Ok(Some(self.dump(call, args.first(), span)));
                }
                let each = args.iter().map(|arg| {
                    let span = self.copy(span);
                    self.dump(call, Some(arg), span)
                });
                build::tuple(each.collect(), span)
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

    /// `dbg!` of one value, or of none.
    fn dump(&mut self, call: &syn::Macro, value: Option<&syn::Expr>, span: Span) -> Expr {
        let operands = Vec::from_iter(value.map(|value| self.expr(value)));
        let format = &|_: Option<&str>| match value {
            Some(value) => format!(" {} = {{:#?}}\n", quoted(value)),
            None => "\n".into(),
        };
        let (sink, args) = (Sink::Dump, &[]);
        self.report(Call {
            call,
            sink,
            operands,
            args,
            format,
            span,
        })
    }

    fn assertion(
        &mut self,
        call: &syn::Macro,
        args: &Punctuated<syn::Expr, Token![,]>,
        span: Span,
    ) -> Expr {
        let (sink, sign) = match macro_name(call).rsplit('_').next() {
            Some("eq") => (Sink::Compare { op: BinaryOp::Eq }, "=="),
            Some("ne") => (Sink::Compare { op: BinaryOp::Ne }, "!="),
            _ => (Sink::Assert, ""),
        };
        let args = Vec::from_iter(args);
        let count = if sink == Sink::Assert { 1 } else { 2 };
        let Some((written, args)) = args.split_at_checked(count) else {
            return build::tuple(Vec::new(), span);
        };
        let operands = written.iter().map(|arg| self.expr(arg)).collect();
        let format = &|text: Option<&str>| match (sink, text) {
            (Sink::Assert, Some(text)) => text.into(),
            (Sink::Assert, None) => format!("assertion failed: {}", quoted(written[0])),
            (_, Some(text)) => format!("assertion `left {sign} right` failed: {text}"),
            (_, None) => format!("assertion `left {sign} right` failed"),
        };
        self.report(Call {
            call,
            sink,
            operands,
            args,
            format,
            span,
        })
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
